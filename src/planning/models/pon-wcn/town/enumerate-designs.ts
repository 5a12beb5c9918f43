import { minOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { fiberTask } from '../../pon/fiber-problem.js';
import { exploreStationSets, type TreeSearch } from '../../band/placement/station-tree.js';
import type { JointSearch } from './joint-search.js';
import { settleSet, worthwhileCost } from './settle-set.js';

/** What pricing one set's fiber in full counts for, in nodes of the search. */
const NODES_PER_DESIGN = 25;

/**
 * Branch and bound over the stations, with each feasible set's fiber solved in turn. Taking a station out of a tree
 * leaves a valid tree that costs no more, so a set's bound holds for its supersets too. Returns a bound on the whole
 * cost, which is 0 if the search ran out of nodes. `leastFiberCost` holds for every feasible set.
 */
export function enumerateDesigns(
  joint: JointSearch,
  leastFiberCost: number,
  nodes: number,
  deadline: Deadline,
): number {
  const { placer, tools, nodeOf } = joint;
  if (!placer.relaxed) return 0;
  const { relaxation, root } = placer.relaxed;
  const cheapestStation = minOf(relaxation.root.undecided, (station) => relaxation.costs[station]);
  const nodesOf = (open: readonly number[]): number[] => open.map((station) => nodeOf[station]);
  const worthwhile = (): number => worthwhileCost(joint);
  let leastOpen = Infinity;

  const isHopeless = (open: readonly number[]): boolean => {
    const missing = placer.leastCount - open.length;
    const target =
      worthwhile() -
      Math.max(placer.bound, placer.costOf(open) + (missing > 0 ? missing * cheapestStation : 0));
    const task = fiberTask(tools.problem, nodesOf(open), null, nodeOf);
    return open.length > 0 && tools.bounder.bound(task, { steps: 0, target, deadline }) >= target;
  };

  const visit = (open: readonly number[]): boolean => {
    if (placer.allocator.decide(open, deadline) === 'IMPOSSIBLE') return false;
    if (isHopeless(open)) return true;
    search.nodesLeft -= NODES_PER_DESIGN;
    leastOpen = Math.min(leastOpen, settleSet(joint, open, deadline) ?? Infinity);
    // Where ports can fill, a further station may let the traffic fit fewer of them.
    return placer.problem.maxStationMbps === Infinity;
  };

  const search: TreeSearch = {
    nodesLeft: nodes,
    deadline,
    limit: () => worthwhile() - leastFiberCost,
    visit,
    isHopeless,
  };
  return exploreStationSets(relaxation, root.multipliers, search) ? Math.min(leastOpen, worthwhile()) : 0;
}
