// See "Ports" in docs/models/mathematics.md.
import { range } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { fiberTask } from '../../pon/fiber-problem.js';
import { FiberSolver } from '../../pon/fiber-solver.js';
import { OPTIMALITY_GAP } from '../../solve-run.js';
import type { Ports } from '../../stations/site-choice.js';
import type { JointSearch } from './joint-search.js';

/** Steps of the fiber's bound, before its exact solve. */
const FIBER_BOUND_STEPS = 300;
/** Six stations can share ports in 203 ways, and seven in 877. */
const MOST_GROUPED_STATIONS = 6;
/** A set whose first tree is within this factor of the best plan gets a longer search. */
const PROMISING = 1.02;
const FIBER_PATIENCE = 3;

/** A plan must cost less than this to be worth finding. */
export const worthwhileCost = (joint: JointSearch): number => joint.cost * (1 - OPTIMALITY_GAP / 2);

/** Every way to put the open stations on at most `mostPorts` ports. Each port is named by its first station. */
function* groupingsOf(
  open: readonly number[],
  stationCount: number,
  mostPorts: number,
): Generator<Ports, void, void> {
  if (open.length === 0) return yield range(stationCount);
  const [others, last] = [open.slice(0, -1), open[open.length - 1]];
  for (const ports of groupingsOf(others, stationCount, mostPorts)) {
    const names = new Set(others.map((station) => ports[station]));
    for (const name of names) yield ports.with(last, name);
    if (names.size < mostPorts) yield ports;
  }
}

function prove(fiber: FiberSolver, enough: () => number, deadline: Deadline): number {
  fiber.raiseBound(FIBER_BOUND_STEPS, deadline, enough());
  if (fiber.bound < enough()) fiber.prove(deadline, enough());
  return fiber.bound;
}

/** Any plan's ports are one of the groupings, so the least bound over those that can carry the traffic holds. */
function leastOverGroupings(
  joint: JointSearch,
  open: number[],
  floor: number,
  enough: () => number,
  deadline: Deadline,
): number {
  const { oltCount, pon } = joint.tools.problem;
  let least = Infinity;
  for (const ports of groupingsOf(open, joint.nodeOf.length, oltCount * pon.oltPorts)) {
    if (floor >= enough() || deadline.hasPassed()) return floor;
    const allocation = joint.placer.allocator.onPorts(open, ports, deadline);
    if (allocation === 'IMPOSSIBLE') continue;
    const design =
      allocation === 'UNDECIDED' ? null : joint.groupedDesign({ open, allocation }, ports, deadline);
    least = Math.min(least, design ? prove(design.fiber, enough, deadline) : floor);
  }
  return Math.max(floor, least);
}

/**
 * Designs the fiber for a set of stations, and keeps the plan if it is the best. Returns a bound on any plan with just
 * these stations, or null if they are proven not to be enough.
 */
export function settleSet(
  joint: JointSearch,
  stations: readonly number[],
  deadline: Deadline,
): number | null {
  const { placer, tools, nodeOf } = joint;
  const open = [...stations];
  const allocation = placer.allocator.decide(open, deadline);
  if (allocation === 'IMPOSSIBLE') return null;
  const stationsCost = placer.costOf(open);
  const enough = (): number => worthwhileCost(joint) - stationsCost;
  const design = allocation === 'UNDECIDED' ? null : joint.designFor({ open, allocation }, deadline);
  if (design && stationsCost + design.fiber.cost < PROMISING * joint.cost)
    design.fiber.improve(FIBER_PATIENCE, deadline);
  const canFill = placer.problem.maxStationMbps < Infinity;
  // Other power shares could load the ports differently, so the bound must leave traffic out.
  const lean =
    design && !canFill
      ? design.fiber
      : new FiberSolver(
          tools,
          fiberTask(
            tools.problem,
            open.map((station) => nodeOf[station]),
          ),
        );
  const floor = prove(lean, enough, deadline);
  if (!canFill || floor >= enough()) return stationsCost + floor;
  if (open.length <= MOST_GROUPED_STATIONS)
    return stationsCost + leastOverGroupings(joint, open, floor, enough, deadline);
  design?.fiber.prove(deadline, enough());
  return stationsCost + floor;
}
