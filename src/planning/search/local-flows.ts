// For each customer, the part of a graph near its stations, and a flow in it from anywhere further away.
// See "The flow relaxation" in docs/models/mathematics.md.
import { sumOf } from '../collections.js';
import type { Graph } from '../ducts/graph.js';
import { PathFinder } from '../ducts/path-finder.js';

/** The number, among a customer's own nodes, of the root and of all that is further away. */
export const OUTSIDE = 0;
/** Steps are one over the entries in a variable's column or a price's row (Pock and Chambolle). */
const [FLOW_STEP, MULTIPLIER_STEP] = [1 / 3, 1 / 2];

export interface Part {
  /** The part has the `size` nodes nearest to these, at most 65,535. */
  around: readonly number[];
  size: number;
  /** The customer's usual price for a unit of flow, which sets its steps. */
  scale: number;
}

/**
 * Arc a is slot a of the graph, taken toward the slot's own node. An entry is one arc in one customer's part, with a
 * flow, and a multiplier on carrying more than the arc is built.
 */
export class LocalFlows {
  private readonly flow: Float32Array;
  private readonly multiplier: Float32Array;
  /** By customer's node: the price of flow there. */
  readonly potential: Float32Array;
  /** By arc: its multipliers together, and the scales of the customers that can use it. */
  readonly multiplierSum: Float64Array;
  readonly scaleSum: Float64Array;
  /** By customer, for each of the nodes that it was built around: its number there. */
  readonly numbers: number[][] = [];
  readonly firstNode: Int32Array;
  /** By the current customer's node: the flow that leaves it, less what enters. */
  readonly outflow: Float64Array;
  private readonly firstEntry: Int32Array;
  private readonly arc: Int32Array;
  private readonly tail: Uint16Array;
  private readonly distance: Float64Array;

  constructor(
    graph: Graph,
    root: number,
    private readonly parts: readonly Part[],
  ) {
    const finder = new PathFinder(graph);
    const nodesOf = parts.map(({ around, size }) => {
      const nodes: number[] = [];
      finder
        .startFrom(new Set(around))
        .search(graph.cost, (node) => node !== root && nodes.push(node) >= size);
      return Int32Array.from(nodes);
    });
    const { firstSlot, neighbourAt } = graph;
    const entries = sumOf(nodesOf, (nodes) => sumOf(nodes, (node) => firstSlot[node + 1] - firstSlot[node]));
    const nodeCount = sumOf(nodesOf, ({ length }) => length + 1);
    [this.flow, this.multiplier] = [new Float32Array(entries), new Float32Array(entries)];
    [this.arc, this.tail] = [new Int32Array(entries), new Uint16Array(entries)];
    [this.potential, this.firstEntry] = [new Float32Array(nodeCount), new Int32Array(nodeCount + 1)];
    this.multiplierSum = new Float64Array(neighbourAt.length);
    this.scaleSum = new Float64Array(neighbourAt.length);
    this.firstNode = new Int32Array(parts.length + 1);
    this.outflow = new Float64Array(graph.nodeCount + 1);
    this.distance = new Float64Array(graph.nodeCount + 1);
    const numberOf = new Uint16Array(graph.nodeCount);
    let entry = 0;
    nodesOf.forEach((nodes, customer) => {
      const first = this.firstNode[customer];
      this.firstNode[customer + 1] = first + nodes.length + 1;
      nodes.forEach((node, index) => (numberOf[node] = index + 1));
      this.firstEntry[first + 1] = entry;
      nodes.forEach((node, index) => {
        for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++, entry++) {
          this.arc[entry] = slot;
          this.scaleSum[slot] += parts[customer].scale;
          this.tail[entry] = numberOf[neighbourAt[slot]];
        }
        this.firstEntry[first + index + 2] = entry;
      });
      this.numbers.push(parts[customer].around.map((node) => numberOf[node]));
      for (const node of nodes) numberOf[node] = OUTSIDE;
    });
  }

  /** Moves one customer's flows and multipliers, and sets `outflow`. `built` is by arc. */
  moveFlows(customer: number, built: Float64Array): void {
    const { flow, multiplier, potential, multiplierSum, outflow, firstEntry, arc, tail } = this;
    const first = this.firstNode[customer];
    const end = this.firstNode[customer + 1];
    const flowStep = FLOW_STEP / this.parts[customer].scale;
    const multiplierStep = MULTIPLIER_STEP * this.parts[customer].scale;
    outflow.fill(0, 0, end - first);
    for (let node = first + 1; node < end; node++) {
      const here = potential[node];
      let inflow = 0;
      for (let entry = firstEntry[node], last = firstEntry[node + 1]; entry < last; entry++) {
        const before = flow[entry];
        const gain = here - potential[first + tail[entry]] - multiplier[entry];
        if (before === 0 && gain <= 0 && multiplier[entry] === 0) continue;
        let now = before + flowStep * gain;
        if (now < 0) now = 0;
        flow[entry] = now;
        const ahead = 2 * now - before;
        inflow += ahead;
        outflow[tail[entry]] += ahead;
        const next = multiplier[entry] + multiplierStep * (ahead - built[arc[entry]]);
        multiplier[entry] = next > 0 ? next : 0;
        multiplierSum[arc[entry]] += multiplier[entry];
      }
      outflow[node - first] -= inflow;
    }
  }

  /** After `moveFlows`, once what the customer draws at its stations is in `outflow` too. */
  movePotentials(customer: number): void {
    const { scale } = this.parts[customer];
    const { potential, outflow, firstEntry } = this;
    const first = this.firstNode[customer];
    for (let node = first + 1, end = this.firstNode[customer + 1]; node < end; node++) {
      if (outflow[node - first] === 0) continue;
      const next =
        potential[node] +
        (scale * outflow[node - first]) / (2 * (firstEntry[node + 1] - firstEntry[node]) + 1);
      potential[node] = next > 0 ? next : 0;
    }
  }

  /** By the customer's node: the least multiplier from outside, with each arc's multipliers times its `factor`. */
  distances(customer: number, factor: Float64Array): Float64Array {
    const { distance, firstEntry, tail, multiplier, arc } = this;
    const first = this.firstNode[customer];
    const count = this.firstNode[customer + 1] - first;
    distance.fill(Infinity, 0, count)[OUTSIDE] = 0;
    // Nodes are in order of distance from the stations, so sweeps from the far end and back settle in a few.
    for (let isSettled = false, inward = true; !isSettled; inward = !inward) {
      isSettled = true;
      for (let step = 1; step < count; step++) {
        const node = inward ? count - step : step;
        for (let entry = firstEntry[first + node]; entry < firstEntry[first + node + 1]; entry++) {
          const further = distance[tail[entry]] + multiplier[entry] * factor[arc[entry]];
          if (!(further < distance[node])) continue;
          distance[node] = further;
          isSettled = false;
        }
      }
    }
    return distance;
  }
}
