import { minOf, range } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { FiberProblem } from '../../pon/fiber-problem.js';
import type { SiteChoice } from '../../stations/site-choice.js';
import { coverageFiberBound, coverageGroups } from './coverage-bound.js';

/** Prices tried for skipping a test point, each twice the last. */
const PRICES_TRIED = 5;

/** Stations × test points. Ranking more takes over a second. */
const MOST_PILOTS = 1_500_000;

interface KnownPlan {
  cost: number;
  fiberCost: number;
}

/** A quick bound on the fiber of any plan that is no dearer than `known`. */
export function fiberFloor(
  problem: FiberProblem,
  {
    sites,
    hasPilots,
    nodeOf,
    leastCount,
  }: { sites: SiteChoice; hasPilots: boolean; nodeOf: number[]; leastCount: number },
  known: KnownPlan,
  deadline: Deadline,
): number {
  const { isForced, stationCost } = sites;
  const forced = nodeOf.filter((_, station) => isForced[station]);
  const cheapest = minOf(range(nodeOf.length), (station) =>
    isForced[station] ? Infinity : stationCost[station],
  );
  const mostCount = Math.min(
    nodeOf.length,
    forced.length + (Math.floor(known.cost / cheapest) || nodeOf.length),
  );
  const isAffordable = hasPilots && nodeOf.length * sites.pointCount <= MOST_PILOTS && !deadline.hasPassed();
  const groups = isAffordable ? [coverageGroups(sites, nodeOf, mostCount)] : [];
  const effort = { knownFiberCost: known.fiberCost, tries: PRICES_TRIED };
  return coverageFiberBound(problem, { stations: nodeOf, forced, leastCount }, groups, effort, deadline);
}
