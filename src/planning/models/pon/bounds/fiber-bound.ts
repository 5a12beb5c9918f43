// See "Fiber" in docs/models/mathematics.md.
import { getOrAdd, maxOf, range } from '../../../collections.js';
import { PathFinder } from '../../../ducts/path-finder.js';
import { Digraph, DualAscent } from '../../../search/dual-ascent.js';
import { FlowRelaxation } from '../../../search/flow-relaxation.js';
import { granuleOf, roundedUp } from '../../../search/granule.js';
import type { FiberProblem, FiberTask } from '../fiber-problem.js';
import type { Ducts } from '../routing/forest-metric.js';
import { straightMetric, type LinkMetric } from '../tree/link-metric.js';
import { leastPorts } from './port-count.js';
import { isLayerable, treeBound, type BoundEffort } from './tree-bound.js';

/** Arcs times terminals. */
const MOST_POLISHED_SIZE = 200_000;

/** The shortest that each link can be. Along ducts, a hub's row is worked out when first asked for. */
export function shortestLinks(problem: FiberProblem): LinkMetric['lengthM'] {
  if (!problem.ducts) return straightMetric(problem).lengthM;
  const { graph, graphNode } = problem.ducts;
  const finder = new PathFinder(graph);
  const rows = new Map<number, number[]>();
  return (hub, node) =>
    getOrAdd(rows, hub, () => {
      finder.startFrom([graphNode[hub]]).search(graph.lengthM);
      return graphNode.map((other) => finder.distanceTo(other));
    })[node];
}

/** By node: the shortest path from any OLT. */
export function distancesFromOlts(problem: FiberProblem): number[] {
  const olts = range(problem.oltCount);
  if (!problem.ducts)
    return problem.sites.map((_, node) => -maxOf(olts, (olt) => -problem.straightM(olt, node)));
  const { graph, graphNode } = problem.ducts;
  const finder = new PathFinder(graph).startFrom(olts.map((olt) => graphNode[olt]));
  finder.search(graph.lengthM);
  return graphNode.map((node) => finder.distanceTo(node));
}

/** Each edge e as the arcs 2e and 2e + 1, between graph nodes shifted up by one. The root feeds every OLT. */
export function trenchDigraph(problem: FiberProblem, { graph, graphNode }: Ducts, costPerM = 0): Digraph {
  const digraph = new Digraph();
  digraph.nodeCount += graph.nodeCount;
  graph.from.forEach((from, edge) => {
    const cost = graph.cost[edge] + costPerM * graph.lengthM[edge];
    digraph.addArc(from + 1, graph.to[edge] + 1, cost);
    digraph.addArc(graph.to[edge] + 1, from + 1, cost);
  });
  for (const olt of range(problem.oltCount)) digraph.addArc(0, graphNode[olt] + 1, 0);
  return digraph;
}

export interface TrenchBound {
  bound: number;
  /** By edge: how far the bound is from paying for it. Good trees mostly use edges where this is zero. */
  slack: (edge: number) => number;
}

/** A lower bound on civil works, with `costPerM` more on every metre that carries fiber. */
export function trenchBound(
  problem: FiberProblem,
  ducts: Ducts,
  task: FiberTask,
  costPerM: number,
  effort: BoundEffort,
): TrenchBound {
  const digraph = trenchDigraph(problem, ducts, costPerM);
  const terminals = [
    ...new Set([...task.stations, ...problem.forcedSplitters].map((node) => ducts.graphNode[node] + 1)),
  ];
  const granule = granuleOf(digraph.cost);
  const ascent = new DualAscent(digraph).run(digraph.cost, terminals, effort.deadline);
  let { bound } = ascent;
  if (
    effort.steps > 0 &&
    bound < effort.target &&
    digraph.cost.length * terminals.length <= MOST_POLISHED_SIZE
  ) {
    const terminalCost = bound / terminals.length;
    const relaxation = new FlowRelaxation(digraph, terminals, effort.deadline);
    relaxation.improve(
      effort.steps,
      [0.01 * terminalCost, 0.0003 * terminalCost],
      effort.target - 0.99 * granule,
      effort.deadline,
    );
    bound = Math.max(bound, relaxation.bound);
  }
  const { reducedCost } = ascent;
  return {
    bound: roundedUp(bound, granule),
    slack: (edge) => Math.min(reducedCost[2 * edge], reducedCost[2 * edge + 1]) || 0,
  };
}

/** Lower bounds on the cost of connecting a task's stations. Infinity proves that it cannot be done. */
export class FiberBounder {
  private readonly lengthM: LinkMetric['lengthM'];

  constructor(private readonly problem: FiberProblem) {
    this.lengthM = shortestLinks(problem);
  }

  /** Civil works and the splitter tree are bounded apart, each at its own best, and added. */
  bound(task: FiberTask, effort: BoundEffort): number {
    const { problem } = this;
    const { ducts, pon, prices } = problem;
    const ports = leastPorts(problem, task);
    if (ports > problem.oltCount * pon.oltPorts) return Infinity;
    const portsCost = problem.fixedCost + ports * prices.oltPort;
    if (!isLayerable(problem, task.stations.length)) {
      // Every metre of trench holds at least a metre of fiber.
      if (ducts) return portsCost + trenchBound(problem, ducts, task, prices.fiberPerM, effort).bound;
      const distancesM = distancesFromOlts(problem);
      return (
        portsCost +
        prices.fiberPerM *
          Math.max(
            0,
            maxOf(task.stations, (node) => distancesM[node]),
          )
      );
    }
    const tree = Math.max(portsCost, treeBound(problem, task, this.lengthM, effort));
    if (!ducts || tree >= effort.target) return tree;
    return tree + trenchBound(problem, ducts, task, 0, { ...effort, target: effort.target - tree }).bound;
  }
}
