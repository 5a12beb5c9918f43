import { range, sumOf } from '../../collections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { bothWaysMbps, freeChannel, type MeshLayout, type MeshProblem } from './mesh-problem.js';
import { assignAccess, routeBackbone } from './mesh-routing.js';

const PERIOD = 100;

/** Simulated annealing over open nodes with valid channels. Traffic that quick routing leaves unserved is a penalty. */
export class MeshSearch {
  /** The channels that left least traffic unserved. Null if the forced nodes were given none. */
  closest: number[] | null;
  private leastUnservedMbps = Infinity;
  private bestCost = Infinity;

  constructor(
    private readonly problem: MeshProblem,
    private readonly random: Random,
    private readonly onLayout: (layout: MeshLayout) => void,
  ) {
    const channel = problem.nodes.map(() => 0);
    const forced = range(channel.length).filter((node) => problem.isForced[node]);
    for (const node of forced) channel[node] = freeChannel(problem, channel, node);
    this.closest = forced.every((node) => channel[node] > 0) ? channel : null;
  }

  anneal(moves: number, leastCost: number, deadline: Deadline): void {
    const { problem, random } = this;
    if (!this.closest) return;
    const unitCost = sumOf(problem.cost, Number) / (problem.cost.length - 1) || 1;
    const leastWeight =
      (0.3 * unitCost * problem.traffic.length) / (sumOf(problem.traffic, bothWaysMbps) || 1);
    let [channel, weight] = [this.closest, 3 * leastWeight];
    let unservedMbps = this.unservedMbps(channel, Infinity);
    for (let move = 0; move < moves && this.bestCost > leastCost; move++) {
      if (move % PERIOD === 0) {
        if (deadline.hasPassed()) return;
        weight = Math.min(1e4 * leastWeight, Math.max(leastWeight, weight * (unservedMbps > 0 ? 1.02 : 0.9)));
      }
      const next = this.varied(channel);
      if (!next) continue;
      const allowance = random.allowance(unitCost * 0.2 * 0.3 ** (move / moves));
      const allowedMbps = unservedMbps + (this.costOf(channel) - this.costOf(next) + allowance) / weight;
      const nextMbps = allowedMbps < 0 ? Infinity : this.unservedMbps(next, allowedMbps);
      if (nextMbps <= allowedMbps) [channel, unservedMbps] = [next, nextMbps];
    }
  }

  private costOf(channel: readonly number[]): number {
    return channel.reduce((sum, own, node) => sum + (own > 0 ? this.problem.cost[node] : 0), 0);
  }

  /** Closes a node, opens one, moves one nearby, or changes a channel. An opened node evicts those on its channel. */
  private varied(current: readonly number[]): number[] | null {
    const { problem, random } = this;
    const channel = [...current];
    const chosen = random.pick(range(channel.length).filter((node) => channel[node] > 0));
    const kind = random.next();
    let opened = kind < 0.1 ? chosen : random.below(channel.length);
    if (kind > 0.3) {
      if (problem.isForced[chosen]) return null;
      channel[chosen] = 0;
      if (kind < 0.4) return channel;
      if (problem.interferers[chosen].length > 0) opened = random.pick(problem.interferers[chosen]);
    }
    channel[opened] =
      (opened === chosen ? 0 : freeChannel(problem, channel, opened)) || 1 + random.below(problem.channels);
    for (const other of problem.interferers[opened]) {
      if (channel[other] !== channel[opened]) continue;
      channel[other] = freeChannel(problem, channel, other);
      if (channel[other] === 0 && problem.isForced[other]) return null;
    }
    return channel;
  }

  private unservedMbps(channel: number[], giveUpMbps: number): number {
    const access = assignAccess(this.problem, channel);
    if (access.unservedMbps > giveUpMbps) return access.unservedMbps;
    const backbone = routeBackbone(this.problem, channel, access.part);
    const unservedMbps = access.unservedMbps + backbone.unservedMbps;
    if (unservedMbps < this.leastUnservedMbps)
      [this.closest, this.leastUnservedMbps] = [channel, unservedMbps];
    if (unservedMbps === 0 && this.costOf(channel) < this.bestCost) {
      [this.closest, this.bestCost] = [channel, this.costOf(channel)];
      this.onLayout({ channel, access: access.part, backbone: backbone.part });
    }
    return unservedMbps;
  }
}
