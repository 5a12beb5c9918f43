import { MinHeap } from '../search/min-heap.js';
import { otherEnd, type Graph } from './graph.js';

/** Dijkstra's method. It reuses its arrays, so a short search costs nothing for the size of the graph. */
export class PathFinder {
  /** The edge by which each reached node was entered; -1 at a source. */
  readonly via: Int32Array;
  private readonly distance: Float64Array;
  private readonly reachedIn: Int32Array;
  private readonly heap = new MinHeap();
  private searchNumber = 0;

  constructor(private readonly graph: Graph) {
    this.via = new Int32Array(graph.nodeCount);
    this.distance = new Float64Array(graph.nodeCount);
    this.reachedIn = new Int32Array(graph.nodeCount);
  }

  /** Forgets the last search. */
  startFrom(sources: Iterable<number>): this {
    this.searchNumber++;
    this.heap.size = 0;
    for (const node of sources) this.addSource(node);
    return this;
  }

  addSource(node: number, distance = 0): void {
    this.reachedIn[node] = this.searchNumber;
    this.distance[node] = distance;
    this.via[node] = -1;
    this.heap.push(node, distance);
  }

  distanceTo(node: number): number {
    return this.reachedIn[node] === this.searchNumber ? this.distance[node] : Infinity;
  }

  /** Goes on to the nearest target closer than `limit`, and returns it, or -1. */
  search(weight: ArrayLike<number>, isTarget?: (node: number) => boolean, limit = Infinity): number {
    const { heap, distance, reachedIn, via, searchNumber } = this;
    const { firstSlot, edgeAt, neighbourAt } = this.graph;
    while (heap.size > 0) {
      const reach = heap.leastKey;
      const node = heap.pop();
      if (reach > distance[node]) continue;
      if (isTarget?.(node)) return node;
      for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
        const next = neighbourAt[slot];
        const further = reach + weight[edgeAt[slot]];
        if (!(further < limit)) continue;
        if (reachedIn[next] === searchNumber && (distance[next] <= further || via[next] < 0)) continue;
        reachedIn[next] = searchNumber;
        distance[next] = further;
        via[next] = edgeAt[slot];
        heap.push(next, further);
      }
    }
    return -1;
  }

  /** The edges from `node` back to its source. */
  pathFrom(node: number): number[] {
    const edges: number[] = [];
    for (let at = node; this.via[at] >= 0; at = otherEnd(this.graph, this.via[at], at))
      edges.push(this.via[at]);
    return edges;
  }
}
