// Dreyfus and Wagner's table, grown one terminal at a time. For a set X of terminals, row X holds the weight of the
// lightest tree through X and each node v: two smaller rows that meet at a node, and then a shortest path to v.
// See "Enumeration on streets" in docs/models/mathematics.md.
import { MinHeap } from '../search/min-heap.js';
import type { Graph } from './graph.js';

interface Row {
  /** By node; Infinity where the entry can be in no lightest tree. */
  weight: Float64Array;
  /** The nodes with a finite weight. */
  nodes: number[];
}

export class SteinerTable {
  /** By set of terminals, as a bit mask. */
  private readonly rows: Row[] = [];
  private readonly terminals: number[] = [];
  /** By node: the bits of the terminals on it. */
  private readonly bitsAt: Int32Array;
  private readonly weightAt: Float64Array;
  private readonly heap = new MinHeap();

  constructor(private readonly graph: Graph) {
    this.bitsAt = new Int32Array(graph.nodeCount);
    this.weightAt = Float64Array.from(graph.edgeAt, (edge) => graph.cost[edge]);
  }

  get size(): number {
    return this.terminals.length;
  }

  /** The lightest tree through the terminals and `node`, or Infinity if that is above the last `limit`. */
  weightWith(node: number): number {
    return this.rows[(1 << this.size) - 1].weight[node];
  }

  /** `limit` may not rise from one terminal to the next. */
  push(terminal: number, limit = Infinity): void {
    const bit = 1 << this.size;
    this.terminals.push(terminal);
    this.bitsAt[terminal] |= bit;
    for (let others = 0; others < bit; others++) {
      const row = this.emptied(bit | others);
      if (others === 0) row.weight[row.nodes[row.nodes.push(terminal) - 1]] = 0;
      for (let part = others; part > 0; part = (part - 1) & others)
        this.meet(row, this.rows[part], this.rows[bit | (others ^ part)], limit);
      if (row.nodes.length > 0) this.spread(row, bit | others, limit);
    }
  }

  pop(): void {
    this.bitsAt[this.terminals.pop() as number] &= ~(1 << this.size);
  }

  private emptied(set: number): Row {
    const row = (this.rows[set] ??= {
      weight: new Float64Array(this.graph.nodeCount).fill(Infinity),
      nodes: [],
    });
    for (const node of row.nodes) row.weight[node] = Infinity;
    row.nodes.length = 0;
    return row;
  }

  private meet({ weight, nodes }: Row, one: Row, other: Row, limit: number): void {
    for (const node of (one.nodes.length < other.nodes.length ? one : other).nodes) {
      const sum = one.weight[node] + other.weight[node];
      if (sum > limit || sum >= weight[node]) continue;
      if (weight[node] === Infinity) nodes.push(node);
      weight[node] = sum;
    }
  }

  /** Dijkstra's method. A branch heavier than the one that joins the set to another terminal is never needed. */
  private spread({ weight, nodes }: Row, set: number, limit: number): void {
    const { heap, bitsAt, weightAt } = this;
    const { firstSlot, neighbourAt } = this.graph;
    heap.size = 0;
    for (const node of nodes) heap.push(node, weight[node]);
    while (heap.size > 0 && heap.leastKey <= limit) {
      const reach = heap.leastKey;
      const node = heap.pop();
      if (reach > weight[node]) continue;
      if (bitsAt[node] & ~set) limit = reach;
      for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
        const next = neighbourAt[slot];
        const further = reach + weightAt[slot];
        if (further > limit || further >= weight[next]) continue;
        if (weight[next] === Infinity) nodes.push(next);
        weight[next] = further;
        heap.push(next, further);
      }
    }
    let kept = 0;
    for (const node of nodes) {
      if (weight[node] <= limit) nodes[kept++] = node;
      else weight[node] = Infinity;
    }
    nodes.length = kept;
  }
}
