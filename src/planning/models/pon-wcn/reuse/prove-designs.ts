import { sortedBy } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { fiberTask } from '../../pon/fiber-problem.js';
import { FiberSolver } from '../../pon/fiber-solver.js';
import { isValid, type Assignment } from '../../reuse/exact/exact-loads.js';
import { ServerEnumeration } from '../../reuse/exact/server-enumeration.js';
import { enumerateStationSets, type Verdict } from '../../stations/station-enumeration.js';
import { totalMbps } from '../../reuse/reuse-problem.js';
import type { ReuseSearch } from '../../reuse/reuse-search.js';
import { OPTIMALITY_GAP } from '../../solve-run.js';
import type { ReuseDesigns } from './reuse-designs.js';

/** What a quick bound on one set's fiber, and an exact solve of it, count for in steps of the allowance. */
const STEPS_FOR_A_BOUND = 20_000;
const STEPS_FOR_A_TREE = 300_000;

/**
 * Goes through the sets of stations, their servers and their fiber, in a small case. Returns a bound on the whole
 * cost. `leastFiberCost` holds for every plan.
 */
export function proveDesigns(
  search: ReuseSearch,
  designs: ReuseDesigns,
  leastFiberCost: number,
  deadline: Deadline,
): number {
  const { joint, tools } = designs;
  const { radio, nodeOf } = joint;
  const allowance = search.allowance(deadline);
  const worthwhile = (): number => designs.cost * (1 - OPTIMALITY_GAP / 2);
  const nodesOf = (open: readonly number[]): number[] => open.map((station) => nodeOf[station]);
  let leastUnsettled = Infinity;

  /** The least that the set can cost with this fiber, or Infinity if that is no gain. */
  const solved = (fiber: FiberSolver, stationsCost: number): number => {
    const enough = (): number => worthwhile() - stationsCost;
    allowance.steps -= STEPS_FOR_A_TREE;
    fiber.begin(deadline);
    fiber.raiseBound(300, deadline, enough());
    if (fiber.bound < enough()) fiber.prove(deadline, enough());
    return fiber.bound < enough() ? stationsCost + fiber.bound : Infinity;
  };

  /** Only which stations serve which demands matters to the ports. */
  const withEveryTraffic = (open: number[], stationsCost: number, least: number): number => {
    const seen = new Set<string>();
    let unsettled = Infinity;
    const keyOf = ({ servers }: Assignment): string =>
      servers
        .map((own) => sortedBy(new Set(own.map((cell) => radio.stationOf[cell])), Number).join())
        .join(' ');
    const isFinished = new ServerEnumeration(radio, open, allowance, (assignment) => {
      if (seen.has(keyOf(assignment)) || !isValid(radio, assignment)) return false;
      seen.add(keyOf(assignment));
      unsettled = Math.min(unsettled, solved(designs.newDesign(assignment).fiber, stationsCost));
      return least >= worthwhile();
    }).run();
    return isFinished ? Math.max(least, unsettled) : least;
  };

  const visit = (open: number[]): Verdict => {
    const stationsCost = joint.stationsCost(open);
    const target = worthwhile() - stationsCost;
    allowance.steps -= STEPS_FOR_A_BOUND;
    // Taking a station out of a tree leaves a valid tree that costs no more, so this bound holds for supersets too.
    const lean = fiberTask(tools.problem, nodesOf(open), null, nodeOf);
    if (open.length > 0 && tools.bounder.bound(lean, { steps: 0, target, deadline }) >= target)
      return 'HOPELESS';
    const servers = search.serversOn(open, allowance);
    if (typeof servers === 'string') return servers === 'IMPOSSIBLE' ? 'SETTLED' : servers;
    const canFill = totalMbps(radio) > radio.portMbps;
    const fiber = canFill
      ? new FiberSolver(tools, fiberTask(tools.problem, nodesOf(open)))
      : designs.newDesign(servers).fiber;
    const least = solved(fiber, stationsCost);
    leastUnsettled = Math.min(
      leastUnsettled,
      canFill && least < Infinity ? withEveryTraffic(open, stationsCost, least) : least,
    );
    return 'SETTLED';
  };

  const limit = (): number => worthwhile() - leastFiberCost;
  const settledBelow = enumerateStationSets(radio, {
    leastCount: search.bounds.leastCount,
    allowance,
    limit,
    visit,
  });
  return Math.min(settledBelow + leastFiberCost, leastUnsettled, worthwhile());
}
