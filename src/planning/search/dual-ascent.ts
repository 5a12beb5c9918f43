import type { Deadline } from './deadline.js';
import { MinHeap } from './min-heap.js';

/** A moat grows by this share of its nodes at a time. Less gives a slightly better bound, more slowly. */
const STRIDE = 0.1;

/** A directed graph whose node 0 is the root. */
export class Digraph {
  nodeCount = 1;
  readonly tail: number[] = [];
  readonly head: number[] = [];
  readonly cost: number[] = [];

  addNode(): number {
    return this.nodeCount++;
  }

  addArc(tail: number, head: number, cost: number): number {
    this.tail.push(tail);
    this.head.push(head);
    return this.cost.push(cost) - 1;
  }
}

export interface Ascent {
  /** No tree from the root to all terminals costs less. Infinity if one is out of reach. */
  bound: number;
  /** By arc: a tree that uses it costs at least this more than the bound. */
  reducedCost: Float64Array;
}

/**
 * Wong's dual ascent for the Steiner arborescence. Around each terminal grows a moat of nodes that reach it for
 * free; any tree must enter the moat, so its width is added to the bound and taken off the arcs into it. The moat
 * with the fewest arcs into it grows first, by Dijkstra's method, for a share of its size at a time.
 */
export class DualAscent {
  private readonly firstSlot: Int32Array;
  private readonly arcAt: Int32Array;
  private readonly tailAt: Int32Array;
  private readonly distance: Float64Array;
  private readonly reachedIn: Int32Array;
  private readonly settledIn: Int32Array;
  private readonly heap = new MinHeap();
  private growth = 0;
  private slack = new Float64Array();

  constructor({ nodeCount, tail, head }: Digraph) {
    this.firstSlot = new Int32Array(nodeCount + 1);
    for (const node of head) this.firstSlot[node + 1]++;
    for (let node = 0; node < nodeCount; node++) this.firstSlot[node + 1] += this.firstSlot[node];
    const nextSlot = this.firstSlot.slice();
    this.arcAt = new Int32Array(head.length);
    head.forEach((node, arc) => (this.arcAt[nextSlot[node]++] = arc));
    this.tailAt = this.arcAt.map((arc) => tail[arc]);
    this.distance = new Float64Array(nodeCount);
    this.reachedIn = new Int32Array(nodeCount);
    this.settledIn = new Int32Array(nodeCount);
  }

  /**
   * The bound holds even if the deadline cuts it short. `moatDepth`, by node and then terminal, is filled with how
   * far inside each terminal's moats the node lies.
   */
  run(
    cost: ArrayLike<number>,
    terminals: readonly number[],
    deadline: Deadline,
    moatDepth?: Float64Array,
  ): Ascent {
    this.slack = Float64Array.from(this.arcAt, (arc) => cost[arc]);
    const queue = new MinHeap();
    for (const index of terminals.keys()) queue.push(index, 0);
    let bound = 0;
    while (queue.size > 0 && bound < Infinity && !deadline.hasPassed()) {
      const index = queue.pop();
      const { width, arcsIn, moat } = this.grow(terminals[index]);
      bound += width;
      if (arcsIn > 0) queue.push(index, arcsIn);
      if (moatDepth)
        for (const node of moat) moatDepth[node * terminals.length + index] += width - this.distance[node];
    }
    const reducedCost = new Float64Array(this.slack.length);
    this.arcAt.forEach((arc, slot) => (reducedCost[arc] = this.slack[slot]));
    return { bound, reducedCost };
  }

  nodesReaching(terminal: number): Uint8Array {
    const reaches = new Uint8Array(this.distance.length);
    const found = [terminal];
    reaches[terminal] = 1;
    for (const node of found) {
      for (let slot = this.firstSlot[node]; slot < this.firstSlot[node + 1]; slot++) {
        if (!reaches[this.tailAt[slot]]) found.push(this.tailAt[slot]);
        reaches[this.tailAt[slot]] = 1;
      }
    }
    return reaches;
  }

  /** `arcsIn` is 0 once the moat holds the root. */
  private grow(terminal: number): { width: number; arcsIn: number; moat: number[] } {
    const { firstSlot, tailAt, slack, distance, reachedIn, settledIn, heap } = this;
    const growth = ++this.growth;
    const moat: number[] = [];
    const free = [terminal];
    heap.size = 0;
    distance[terminal] = 0;
    reachedIn[terminal] = growth;
    let [width, quota, hasRoot] = [0, Infinity, false];
    while (!hasRoot) {
      if (free.length === 0) {
        while (heap.size > 0 && free.length === 0) {
          const nearest = heap.pop();
          if (settledIn[nearest] !== growth) free.push(nearest);
        }
        if (free.length === 0) return { width: Infinity, arcsIn: 0, moat };
        quota = Math.min(quota, moat.length * (1 + STRIDE));
        width = distance[free[0]];
        if (moat.length + 1 > quota && free[0] !== 0) break;
      }
      const node = free.pop() as number;
      hasRoot = node === 0;
      settledIn[node] = growth;
      moat.push(node);
      for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
        const tail = tailAt[slot];
        const further = width + slack[slot];
        if (reachedIn[tail] === growth && distance[tail] <= further) continue;
        reachedIn[tail] = growth;
        distance[tail] = further;
        if (further === width) free.push(tail);
        else heap.push(tail, further);
      }
    }
    let arcsIn = 0;
    for (const node of moat) {
      for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
        const isInside = settledIn[tailAt[slot]] === growth;
        const crossed = (isInside ? distance[tailAt[slot]] : width) - distance[node];
        if (crossed > 0) slack[slot] = slack[slot] - crossed > 1e-12 * width ? slack[slot] - crossed : 0;
        if (!isInside) arcsIn++;
      }
    }
    return { width, arcsIn: hasRoot ? 0 : Math.max(1, arcsIn), moat };
  }
}
