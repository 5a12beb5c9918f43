import { minOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { fiberTask } from '../../pon/fiber-problem.js';
import { FiberSolver } from '../../pon/fiber-solver.js';
import { OPTIMALITY_GAP } from '../../solve-run.js';
import { exploreStationSets, type TreeSearch } from '../../wcn/placement/station-tree.js';
import type { JointSearch } from '../joint-search.js';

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
  const worthwhile = (): number => joint.cost * (1 - OPTIMALITY_GAP / 2);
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
    const allocation = placer.allocator.decide(open, deadline);
    if (allocation === 'IMPOSSIBLE') return false;
    if (isHopeless(open)) return true;
    search.nodesLeft -= NODES_PER_DESIGN;
    const stationsCost = placer.costOf(open);
    const design =
      allocation === 'UNDECIDED' ? null : joint.designFor({ open: [...open], allocation }, deadline);
    // Other power shares could load the ports differently, so the bound must leave traffic out.
    const fiber =
      design && !design.fiber.task.traffic
        ? design.fiber
        : new FiberSolver(tools, fiberTask(tools.problem, nodesOf(open)));
    const enough = (): number => worthwhile() - stationsCost;
    fiber.raiseBound(300, deadline, enough());
    if (fiber.bound < enough()) fiber.prove(deadline, enough());
    if (design && fiber !== design.fiber && fiber.bound < enough()) design.fiber.prove(deadline, enough());
    if (fiber.bound < enough()) leastOpen = Math.min(leastOpen, stationsCost + fiber.bound);
    return true;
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
