import { range, sortedBy, sumOf } from '../../collections.js';
import { MinHeap } from '../../search/min-heap.js';
import { Coverage } from './coverage.js';
import type { SetVisitor } from './radio-model.js';
import type { SiteChoice } from './site-choice.js';
import type { Deadline } from '../../search/deadline.js';

/** What listing one set counts for, in steps, besides its coverage. It also bounds the memory of the list. */
const STEPS_FOR_A_SET = 400;

/** Work left, counted in shares worked out. Each takes about 50 ns. */
export interface Allowance {
  steps: number;
  deadline: Deadline;
}

/**
 * Goes through the sets of stations, cheapest first. Each set leads on to two more: with the next dearer station
 * added, and with it in place of the last. Returns the cost below which every set is settled.
 */
export function enumerateStationSets(
  sites: SiteChoice,
  leastCount: number,
  visitor: SetVisitor,
  allowance: Allowance,
): number {
  const { stationCost, isForced, pointCount } = sites;
  const all = range(stationCost.length);
  const forced = all.filter((station) => isForced[station]);
  const free = sortedBy(
    all.filter((station) => !isForced[station]),
    (station) => stationCost[station],
  );
  const stationsOf = (ranks: number[]): number[] => [...forced, ...ranks.map((rank) => free[rank])];
  const sets = [] as number[][];
  const queue = new MinHeap();
  const add = (ranks: number[]): void =>
    queue.push(
      sets.push(ranks) - 1,
      sumOf(stationsOf(ranks), (station) => stationCost[station]),
    );
  for (add([]); queue.size > 0 && queue.leastKey < visitor.limit();) {
    const cost = queue.leastKey;
    if (allowance.steps < 0 || allowance.deadline.hasPassed()) return cost;
    const ranks = sets[queue.pop()];
    const open = stationsOf(ranks);
    allowance.steps -= STEPS_FOR_A_SET + (open.length * pointCount) / 8;
    const isPossible = open.length >= leastCount && new Coverage(sites, open).shortfall() === 0;
    const canPrune = isPossible && visitor.canPrune(open);
    if (isPossible && !canPrune) visitor.settle(open);
    const next = (ranks.at(-1) ?? -1) + 1;
    if (next === free.length) continue;
    if (!canPrune) add([...ranks, next]);
    if (ranks.length > 0) add(ranks.with(-1, next));
  }
  return queue.size > 0 ? queue.leastKey : Infinity;
}
