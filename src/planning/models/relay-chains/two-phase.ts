import type { FeasibleSets } from './feasible-sets.js';

/**
 * The paper's algorithm. Phase I keeps only each subscriber's shortest chains. Phase II takes the relay that is in
 * fewest of them, and drops it unless some subscriber would be left with none. It is not optimal.
 */
export function twoPhaseRelays(sets: FeasibleSets, forced: readonly number[]): number[] {
  let table = sets.map((own) => own.filter((set) => set.length === own[0].length));
  const kept = new Set(forced);
  for (;;) {
    const uses = new Map<number, number>();
    for (const own of table)
      for (const set of own) for (const relay of set) uses.set(relay, (uses.get(relay) ?? 0) + 1);
    const undecided = [...uses]
      .filter(([relay]) => !kept.has(relay))
      .sort(([one, oneUses], [other, otherUses]) => oneUses - otherUses || one - other);
    if (undecided.length === 0) return [...kept];
    const [[relay]] = undecided;
    const without = table.map((own) => own.filter((set) => !set.includes(relay)));
    if (without.every((own) => own.length > 0)) table = without;
    else kept.add(relay);
  }
}
