import type { Deadline } from './deadline.js';
import { DualAscent, type Digraph } from './dual-ascent.js';

const STEPS_PER_SURVEY = 25;
const MOMENTUM = 0.95;
const SETTLING_SHARE = 0.15;
/** Arcs within this many step lengths of being paid for are watched between surveys. */
const WATCH_STEPS = 5;

export interface SidePrices {
  /** What the prices add to the bound. */
  readonly offset: number;
  /** Moves the prices toward what the arcs' recent `use` calls for, and writes the arcs' new costs. */
  adjust(use: Float64Array, progress: number, cost: Float64Array): void;
}

/**
 * Lifts the dual ascent's bound on a Steiner arborescence toward that of the multi-commodity flow LP. Each terminal
 * has a depth at each node, and pays an arc what it gains along it. For any depths, the terminals' total gain from
 * the root, less what the arcs are overpaid, is a lower bound. Subgradient steps improve the depths, looking only at
 * the arcs that are nearly paid for; a bound is taken only from a survey of all arcs.
 */
export class FlowRelaxation {
  bound: number;
  /** By arc: the recent share of steps in which it was paid for. */
  readonly use: Float64Array;
  readonly cost: Float64Array;
  /** By arc, after `improve`: its cost less what the terminals pay it. */
  readonly slack: Float64Array;
  private readonly depth: Float64Array;
  private readonly drift: Float64Array;
  /** The entries of `drift` that are not at rest. */
  private readonly moving: number[] = [];
  private readonly isMoving: Uint8Array;
  private readonly count: number;
  private readonly groupOf: Int32Array;
  private readonly mustEnter: Uint8Array;
  private readonly bestArc: Int32Array;
  private readonly bestSlack: Float64Array;
  private readonly tail: Int32Array;
  private readonly head: Int32Array;
  /** By node, from `firstServed`: the terminals that can be reached from it. Only they pay for arcs into it. */
  private readonly served: Int32Array;
  private readonly firstServed: Int32Array;

  /** A tree enters at most one node of a group. `groups` gives each node's group as one of its nodes. */
  constructor(
    graph: Digraph,
    private readonly terminals: readonly number[],
    deadline: Deadline,
    groups?: readonly number[],
    private readonly prices?: SidePrices,
  ) {
    const { nodeCount } = graph;
    this.count = terminals.length;
    this.tail = Int32Array.from(graph.tail);
    this.head = Int32Array.from(graph.head);
    this.cost = Float64Array.from(graph.cost);
    this.use = new Float64Array(this.cost.length);
    this.slack = new Float64Array(this.cost.length);
    this.depth = new Float64Array(nodeCount * this.count);
    this.drift = new Float64Array(this.depth.length);
    this.isMoving = new Uint8Array(this.depth.length);
    this.groupOf = new Int32Array(nodeCount).map((_, node) => groups?.[node] ?? node);
    this.mustEnter = new Uint8Array(nodeCount);
    for (const terminal of terminals) this.mustEnter[terminal] = 1;
    this.bestArc = new Int32Array(nodeCount);
    this.bestSlack = new Float64Array(nodeCount);
    const ascent = new DualAscent(graph);
    const { bound } = ascent.run(
      this.cost.map((cost) => Math.max(0, cost)),
      terminals,
      deadline,
      this.depth,
    );
    this.bound = this.cost.reduce((sum, cost) => sum + Math.min(0, cost), bound + (prices?.offset ?? 0));
    const reaching = terminals.map((terminal) => ascent.nodesReaching(terminal));
    const served: number[] = [];
    this.firstServed = new Int32Array(nodeCount + 1);
    for (let node = 0; node < nodeCount; node++) {
      reaching.forEach((reaches, index) => reaches[node] && served.push(index));
      this.firstServed[node + 1] = served.length;
    }
    this.served = Int32Array.from(served);
  }

  /** Step lengths are in units of cost. Stops once the bound reaches `target`. */
  improve(steps: number, [longStep, shortStep]: [number, number], target: number, deadline: Deadline): void {
    const allArcs = new Int32Array(this.cost.length).map((_, arc) => arc);
    const watchedUntil = new Int32Array(allArcs.length);
    const depthSum = new Float64Array(this.depth.length);
    let samples = 0;
    const remember = (): void => {
      for (let index = 0; index < depthSum.length; index++) depthSum[index] += this.depth[index];
      samples++;
    };
    for (let step = 0; longStep > 0 && this.bound < Infinity; step += STEPS_PER_SURVEY) {
      this.bound = Math.max(this.bound, this.choose(allArcs) + (this.prices?.offset ?? 0));
      if (step >= steps || this.bound >= target || deadline.hasPassed()) break;
      const isSettling = step >= (1 - SETTLING_SHARE) * steps;
      const length = longStep * (shortStep / longStep) ** (step / steps);
      const active = allArcs.filter((arc) => {
        const lead = this.slack[arc] - Math.max(0, this.bestSlack[this.groupOf[this.head[arc]]]);
        // Depths drift toward whatever is not watched, so an arc that was once overpaid stays watched for a while.
        if (lead <= 0) watchedUntil[arc] = step + 8 * STEPS_PER_SURVEY;
        return lead < WATCH_STEPS * length || watchedUntil[arc] > step;
      });
      this.use.forEach((use, arc) => (this.use[arc] = use * 0.5));
      for (let inner = 0; inner < STEPS_PER_SURVEY; inner++) {
        this.choose(active);
        this.step(length);
        if (isSettling && inner % 4 === 0) remember();
      }
      if (!isSettling) this.prices?.adjust(this.use, step / steps, this.cost);
    }
    if (samples === 0) return;
    // The bound is concave in the depths, so their mean over the last steps has lost the steps' noise.
    depthSum.forEach((sum, index) => (this.depth[index] = sum / samples));
    this.bound = Math.max(this.bound, this.choose(allArcs) + (this.prices?.offset ?? 0));
  }

  /** Picks the most overpaid arc into each group. Returns the bound, which is valid if `arcs` are all of them. */
  private choose(arcs: Int32Array): number {
    const { depth, count, tail, head, cost, bestArc, bestSlack, groupOf, mustEnter, served, firstServed } =
      this;
    bestArc.fill(-1);
    for (let node = 0; node < bestSlack.length; node++) bestSlack[node] = mustEnter[node] ? Infinity : 0;
    for (const arc of arcs) {
      const from = tail[arc] * count;
      const to = head[arc] * count;
      let slack = cost[arc];
      for (let slot = firstServed[head[arc]], end = firstServed[head[arc] + 1]; slot < end; slot++) {
        const gain = depth[to + served[slot]] - depth[from + served[slot]];
        if (gain > 0) slack -= gain;
      }
      this.slack[arc] = slack;
      const group = groupOf[head[arc]];
      if (slack >= bestSlack[group]) continue;
      bestSlack[group] = slack;
      bestArc[group] = arc;
    }
    let bound = 0;
    for (const slack of bestSlack) bound += slack;
    this.terminals.forEach((terminal, index) => (bound += depth[terminal * count + index] - depth[index]));
    return bound;
  }

  private step(length: number): void {
    const { depth, drift, count, tail, head, served, firstServed } = this;
    this.terminals.forEach((terminal, index) => {
      this.push(terminal * count + index, 1);
      this.push(index, -1);
    });
    for (const arc of this.bestArc) {
      if (arc < 0) continue;
      this.use[arc] += 0.5 / STEPS_PER_SURVEY;
      const from = tail[arc] * count;
      const to = head[arc] * count;
      for (let slot = firstServed[head[arc]]; slot < firstServed[head[arc] + 1]; slot++) {
        const index = served[slot];
        if (!(depth[to + index] > depth[from + index])) continue;
        this.push(to + index, -1);
        this.push(from + index, 1);
      }
    }
    const pace = length * (1 - MOMENTUM);
    let kept = 0;
    for (const entry of this.moving) {
      depth[entry] += pace * drift[entry];
      drift[entry] *= MOMENTUM;
      if (Math.abs(drift[entry]) > 0.02) this.moving[kept++] = entry;
      else drift[entry] = this.isMoving[entry] = 0;
    }
    this.moving.length = kept;
  }

  private push(entry: number, direction: number): void {
    this.drift[entry] += direction;
    if (!this.isMoving[entry]) this.moving.push(entry);
    this.isMoving[entry] = 1;
  }
}
