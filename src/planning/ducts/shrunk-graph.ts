import { range } from '../collections.js';
import { graphOf, type Edges, type Graph } from './graph.js';
import { PathFinder } from './path-finder.js';

/** Each pass opens the way for the next, and the fourth finds next to nothing on real streets. */
const PASSES = 4;

export interface ShrunkGraph {
  /** Its `cost` is the weight that it was shrunk by. */
  graph: Graph;
  /** The new number of each kept node, in the order given. */
  nodes: number[];
  /** By new number, in rising order: the node of the whole graph. */
  formerNodes: number[];
}

type Neighbours = Map<number, number>[];

function join(neighbours: Neighbours, one: number, other: number, weight: number): void {
  if (one === other || weight >= (neighbours[one].get(other) ?? Infinity)) return;
  neighbours[one].set(other, weight);
  neighbours[other].set(one, weight);
}

/** Drops dead ends, and turns each chain into one edge. */
function bypassPlainNodes(neighbours: Neighbours, isKept: ReadonlySet<number>): void {
  const waiting = range(neighbours.length);
  for (const node of waiting) {
    if (isKept.has(node) || neighbours[node].size > 2) continue;
    const ends = [...neighbours[node]];
    neighbours[node].clear();
    for (const [end] of ends) neighbours[end].delete(node);
    if (ends.length === 2) join(neighbours, ends[0][0], ends[1][0], ends[0][1] + ends[1][1]);
    waiting.push(...ends.map(([end]) => end));
  }
}

function graphOfNeighbours(neighbours: Neighbours, numberOf: (node: number) => number, count: number): Graph {
  const edges: Edges = { from: [], to: [], lengthM: [], cost: [] };
  neighbours.forEach((own, node) => {
    for (const [other, weight] of own) {
      if (other < node) continue;
      edges.from.push(numberOf(node));
      edges.to.push(numberOf(other));
      edges.cost.push(weight);
    }
  });
  return graphOf(count, edges);
}

/** An edge with a strictly lighter way round is in no lightest tree. */
function dropDetours(neighbours: Neighbours): void {
  const graph = graphOfNeighbours(neighbours, (node) => node, neighbours.length);
  const finder = new PathFinder(graph);
  neighbours.forEach((own, node) => {
    if (own.size < 2) return;
    finder.startFrom([node]).search(graph.cost, undefined, Math.max(...own.values()));
    for (const [other, weight] of own) {
      if (finder.distanceTo(other) >= weight) continue;
      own.delete(other);
      neighbours[other].delete(node);
    }
  });
}

/** A smaller graph in which the lightest tree through any of the kept nodes weighs the same. */
export function shrunkGraph(graph: Graph, weight: ArrayLike<number>, kept: readonly number[]): ShrunkGraph {
  const neighbours: Neighbours = range(graph.nodeCount).map(() => new Map<number, number>());
  graph.from.forEach((from, edge) => join(neighbours, from, graph.to[edge], weight[edge]));
  const isKept = new Set(kept);
  bypassPlainNodes(neighbours, isKept);
  for (let pass = 0; pass < PASSES; pass++) {
    dropDetours(neighbours);
    bypassPlainNodes(neighbours, isKept);
  }
  const left = range(graph.nodeCount).filter((node) => isKept.has(node) || neighbours[node].size > 0);
  const numbers = new Map(left.map((node, index) => [node, index]));
  const numberOf = (node: number): number => numbers.get(node) as number;
  return {
    graph: graphOfNeighbours(neighbours, numberOf, left.length),
    nodes: kept.map(numberOf),
    formerNodes: left,
  };
}
