import { minOf } from '../../../collections.js';
import type { Digraph } from '../../../search/dual-ascent.js';
import { shortestLinks, trenchDigraph } from '../../pon/bounds/fiber-bound.js';
import { layeredGraph, type LayeredGraph } from '../../pon/bounds/layered-graph.js';
import { mostStationsPerPort } from '../../pon/bounds/port-count.js';
import { isLayerable } from '../../pon/bounds/tree-bound.js';
import { fiberTask, type FiberProblem } from '../../pon/fiber-problem.js';

/** A graph in which reaching any set of stations from the root, plus `offset`, costs no more than their fiber does. */
export interface AccessGraph {
  graph: Digraph;
  /** By position in the list of stations: a node of its own. */
  stationNodes: number[];
  /** Nodes that every plan reaches. */
  forcedNodes: number[];
  offset: number;
  /** Null along ducts, where the graph is that of the trenches. */
  layered: LayeredGraph | null;
}

/** The least that ports and splitters cost for this many stations: each adds one outlet less than its ratio. */
export function equipmentBound(problem: FiberProblem, stationCount: number): number {
  const { prices } = problem;
  if (stationCount === 0) return problem.fixedCost;
  const ports = Math.max(1, Math.ceil(stationCount / mostStationsPerPort(problem)));
  const perOutlet = minOf(problem.types, (types) => minOf(types, ({ cost, ratio }) => cost / (ratio - 1)));
  return (
    problem.fixedCost + ports * prices.oltPort + (stationCount - ports) * Math.min(prices.oltPort, perOutlet)
  );
}

/** Null if the case is too large for one. At least `leastCount` of the stations are built. */
export function accessGraph(
  problem: FiberProblem,
  stations: number[],
  leastCount: number,
): AccessGraph | null {
  const { ducts } = problem;
  if (ducts) {
    const graph = trenchDigraph(problem, ducts, problem.prices.fiberPerM);
    const stationNodes = stations.map((station) => {
      const node = graph.addNode();
      graph.addArc(ducts.graphNode[station] + 1, node, 0);
      return node;
    });
    const forcedNodes = [...new Set(problem.forcedSplitters.map((node) => ducts.graphNode[node] + 1))];
    return { graph, stationNodes, forcedNodes, offset: equipmentBound(problem, leastCount), layered: null };
  }
  if (!isLayerable(problem, stations.length)) return null;
  const layered = layeredGraph(problem, fiberTask(problem, stations), shortestLinks(problem));
  const { graph, terminals } = layered;
  return {
    graph,
    stationNodes: terminals.slice(0, stations.length),
    forcedNodes: terminals.slice(stations.length),
    offset: problem.fixedCost,
    layered,
  };
}
