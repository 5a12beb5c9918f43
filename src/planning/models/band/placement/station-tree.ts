import { sortedBy, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { SetVisitor } from '../../stations/radio-model.js';
import type { StationPlacer } from './place-stations.js';
import type { Decisions, Multipliers, StationRelaxation } from './station-relaxation.js';

const NODE_STEPS = 24;
const NODE_STEP_LENGTHS: [number, number] = [0.12, 0.02];
/** Nodes for a visitor's search, a few seconds' worth, and what settling one set counts for. */
const VISITED_NODES = 12_000;
const NODES_FOR_A_SET = 25;

export interface TreeSearch {
  /** Sets that cost more than this are of no interest. It may fall while the search runs. */
  limit(): number;
  /** Gets each set that may be feasible. Returns true if its supersets are of no interest. */
  visit(open: readonly number[]): boolean;
  /** True if no superset is of interest, whether or not this set is feasible. */
  canPrune?(open: readonly number[]): boolean;
  /** Counted down as nodes are explored. */
  nodesLeft: number;
  deadline: Deadline;
}

/**
 * Branch and bound over the stations, depth first. Returns true if it finished: then every feasible set within the
 * limit contains a set that `visit` accepted, or was itself visited.
 */
export function exploreStationSets(
  relaxation: StationRelaxation,
  start: Multipliers,
  search: TreeSearch,
): boolean {
  const { costs } = relaxation;

  const explore = (decisions: Decisions, multipliers: Multipliers, isNewSet: boolean): boolean => {
    const { open } = decisions;
    const spare = search.limit() - sumOf(open, (station) => costs[station]);
    if (spare < 0) return true;
    const undecided = decisions.undecided.filter((station) => costs[station] <= spare);
    if (undecided.length === 0) {
      if (isNewSet) search.visit(open);
      return true;
    }
    if (search.nodesLeft-- <= 0 || search.deadline.hasPassed()) return false;
    const relaxed = relaxation.solve(
      { open, undecided },
      multipliers,
      search.limit(),
      NODE_STEPS,
      NODE_STEP_LENGTHS,
    );
    if (relaxed.bound > search.limit() || relaxed.bound === Infinity) return true;
    if (isNewSet && search.canPrune?.(open)) return true;
    if (isNewSet && !relaxed.needsMore && search.visit(open)) return true;

    const slack = search.limit() - relaxed.bound;
    const forced = undecided.filter((station) => -relaxed.reducedCost[station] > slack);
    const free = undecided.filter((station) => Math.abs(relaxed.reducedCost[station]) <= slack);
    if (forced.length > 0)
      return explore({ open: [...open, ...forced], undecided: free }, relaxed.multipliers, true);
    if (free.length === 0) return true;
    const [chosen, ...rest] = sortedBy(free, (station) => Math.abs(relaxed.usage[station] - 0.7));
    return (
      explore({ open: [...open, chosen], undecided: rest }, relaxed.multipliers, true) &&
      explore({ open, undecided: rest }, relaxed.multipliers, false)
    );
  };
  return explore(relaxation.root, start, true);
}

/** Shows the visitor each feasible set within its limit. Returns Infinity, or 0 if it ran out of nodes or time. */
export function visitStationSets(
  { relaxed, allocator, problem }: StationPlacer,
  visitor: SetVisitor,
  deadline: Deadline,
): number {
  const search: TreeSearch = {
    nodesLeft: VISITED_NODES,
    deadline,
    limit: () => visitor.limit(),
    canPrune: (open) => visitor.canPrune(open),
    visit(open) {
      if (allocator.decide(open, deadline) === 'IMPOSSIBLE') return false;
      if (visitor.canPrune(open)) return true;
      search.nodesLeft -= NODES_FOR_A_SET;
      visitor.settle(open);
      // Where ports can fill, a further station may let the traffic fit fewer of them.
      return problem.maxStationMbps === Infinity;
    },
  };
  return relaxed && exploreStationSets(relaxed.relaxation, relaxed.root.multipliers, search) ? Infinity : 0;
}
