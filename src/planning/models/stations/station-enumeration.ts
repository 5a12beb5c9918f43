import { range, sortedBy, sumOf } from '../../collections.js';
import { MinHeap } from '../../search/min-heap.js';
import { Coverage } from './coverage.js';
import type { SiteChoice } from './site-choice.js';
import type { Deadline } from '../../search/deadline.js';

/** What listing one set counts for, in steps, besides its coverage. It also bounds the memory of the list. */
const STEPS_FOR_A_SET = 400;

/** Work left, counted in shares worked out. Each takes about 50 ns. */
export interface Allowance {
  steps: number;
  deadline: Deadline;
}

/** HOPELESS holds for the set's supersets too. UNDECIDED ends the enumeration. */
export type Verdict = 'SETTLED' | 'HOPELESS' | 'UNDECIDED';

export interface SetSearch {
  leastCount: number;
  allowance: Allowance;
  /** Sets whose stations cost this much or more are of no interest. It may fall. */
  limit(): number;
  /** Gets each set that covers enough test points. */
  visit(open: number[]): Verdict;
}

/**
 * Goes through the sets of stations, cheapest first. Each set leads on to two more: with the next dearer station
 * added, and with it in place of the last. Returns the cost below which every set is settled.
 */
export function enumerateStationSets(sites: SiteChoice, search: SetSearch): number {
  const { stationCost, isForced, pointCount } = sites;
  const { allowance } = search;
  const all = range(stationCost.length);
  const forced = all.filter((station) => isForced[station]);
  const free = sortedBy(
    all.filter((station) => !isForced[station]),
    (station) => stationCost[station],
  );
  const stationsOf = (ranks: number[]): number[] => [...forced, ...ranks.map((rank) => free[rank])];
  const [sets, queue] = [[] as number[][], new MinHeap()];
  const add = (ranks: number[]): void =>
    queue.push(
      sets.push(ranks) - 1,
      sumOf(stationsOf(ranks), (station) => stationCost[station]),
    );
  for (add([]); queue.size > 0 && queue.leastKey < search.limit();) {
    const cost = queue.leastKey;
    if (allowance.steps < 0 || allowance.deadline.hasPassed()) return cost;
    const ranks = sets[queue.pop()];
    const open = stationsOf(ranks);
    allowance.steps -= STEPS_FOR_A_SET + (open.length * pointCount) / 8;
    const isPossible = open.length >= search.leastCount && new Coverage(sites, open).shortfall() === 0;
    const verdict = isPossible ? search.visit(open) : 'SETTLED';
    if (verdict === 'UNDECIDED') return cost;
    const next = (ranks.at(-1) ?? -1) + 1;
    if (next === free.length) continue;
    if (verdict !== 'HOPELESS') add([...ranks, next]);
    if (ranks.length > 0) add(ranks.with(-1, next));
  }
  return queue.size > 0 ? queue.leastKey : Infinity;
}
