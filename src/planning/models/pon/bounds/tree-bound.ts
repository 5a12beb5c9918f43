import { sortedBy, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { DualAscent } from '../../../search/dual-ascent.js';
import { FlowRelaxation, type SidePrices } from '../../../search/flow-relaxation.js';
import type { FiberProblem, FiberTask, TreeLink } from '../fiber-problem.js';
import type { LinkMetric } from '../tree/link-metric.js';
import { layeredGraph, usableStages, type LayeredGraph } from './layered-graph.js';
import { ANY_LENGTH, windowCases, type WindowCase } from './length-windows.js';
import { leastPorts } from './port-count.js';
import { relaxedTree } from './relaxed-tree.js';

const MOST_LAYERED_ARCS = 400_000;
/** Arcs times terminals. */
const MOST_POLISHED_SIZE = 8_000_000;

export interface BoundEffort {
  /** Subgradient steps; 0 for the dual ascent alone. */
  steps: number;
  /** A bound this high is enough. */
  target: number;
  deadline: Deadline;
  /** Gets the tree that each relaxation leans to. */
  onHint?: (links: TreeLink[]) => void;
}

export function isLayerable(problem: FiberProblem, stationCount: number): boolean {
  return (
    Math.min(4, usableStages(problem)) * problem.hubCount * (problem.hubCount + stationCount) <=
    MOST_LAYERED_ARCS
  );
}

/** A price on OLT ports that stands in for the least and the most that a tree may use. */
export class PortPrice implements SidePrices {
  private price = 0;
  private readonly portArcs: number[];
  private readonly baseCosts: number[];

  constructor(
    { portArcs, graph }: LayeredGraph,
    private readonly range: { least: number; most: number },
    private readonly stepCost: number,
  ) {
    this.portArcs = portArcs;
    this.baseCosts = portArcs.map((arc) => graph.cost[arc]);
  }

  get offset(): number {
    return -this.price * (this.price > 0 ? this.range.most : this.range.least);
  }

  adjust(use: Float64Array, progress: number, cost: Float64Array): void {
    const { portArcs } = this;
    const used = sumOf(portArcs, (arc) => use[arc]);
    const pace = progress < 0.05 ? 0 : this.stepCost * 0.03 ** progress;
    const stepped = (limit: number): number => this.price + pace * Math.max(-1, Math.min(1, used - limit));
    this.price = Math.max(0, stepped(this.range.most)) + Math.min(0, stepped(this.range.least));
    portArcs.forEach((arc, index) => (cost[arc] = this.baseCosts[index] + this.price));
  }
}

export function hubGroups({ hubOf }: LayeredGraph): number[] {
  const firstNode = new Map<number, number>();
  hubOf.forEach((hub, node) => firstNode.has(hub) || firstNode.set(hub, node));
  return hubOf.map((hub, node) => (hub < 0 ? node : (firstNode.get(hub) ?? node)));
}

/** A lower bound on everything but civil works. Infinity proves that no tree exists. */
export function treeBound(
  problem: FiberProblem,
  task: FiberTask,
  lengthM: LinkMetric['lengthM'],
  { steps, target, deadline, onHint }: BoundEffort,
): number {
  const ports = { least: leastPorts(problem, task), most: problem.oltCount * problem.pon.oltPorts };
  if (ports.least > ports.most) return Infinity;
  const ascended = (window: WindowCase): { window: WindowCase; bound: number } => {
    const { graph, terminals } = layeredGraph(problem, task, lengthM, window);
    return { window, bound: new DualAscent(graph).run(graph.cost, terminals, deadline).bound };
  };
  const floor = ascended(ANY_LENGTH);
  let least = target - problem.fixedCost;
  if (floor.bound >= least) return problem.fixedCost + floor.bound;
  const windows = windowCases(problem, task, lengthM).map((window) =>
    window === ANY_LENGTH ? floor : ascended(window),
  );
  for (const { window, bound } of sortedBy(windows, (ascent) => ascent.bound)) {
    if (bound >= least) break;
    const layered = layeredGraph(problem, task, lengthM, window);
    const { graph, terminals } = layered;
    let polished = 0;
    if (steps > 0 && graph.cost.length * terminals.length <= MOST_POLISHED_SIZE && !deadline.hasPassed()) {
      const terminalCost = bound / terminals.length;
      const price = new PortPrice(layered, ports, 0.5 * terminalCost);
      const relaxation = new FlowRelaxation(graph, terminals, deadline, hubGroups(layered), price);
      relaxation.improve(steps, [0.15 * terminalCost, 0.006 * terminalCost], least, deadline);
      polished = relaxation.bound;
      onHint?.(relaxedTree(problem, task, layered, relaxation.use));
    }
    least = Math.min(least, Math.max(floor.bound, bound, polished));
  }
  return problem.fixedCost + least;
}
