import { range, removeFrom, sumOf } from '../../collections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import type { CoverageProblem } from './coverage-problem.js';

const PERIOD = 200;

export interface Selection {
  open: number[];
  cost: number;
  missedWeight: number;
}

/** Simulated annealing over the open nodes. With a budget it minimises the weight missed, and without one the cost. */
export class CoverageSearch {
  best: Selection | null = null;
  /** The valid selection that missed least, which explains a failure. */
  closest: Selection | null = null;
  private readonly open: number[] = [];
  private readonly isOpen: Uint8Array;
  private readonly servers: Int32Array;
  private readonly openParents: Int32Array;
  private readonly children: number[][];
  private readonly siteOf: CoverageProblem['sites'] = [];
  private cost = 0;
  private missedWeight: number;
  private missedGroups: number;
  /** Relays with no station, and forced sites with nothing. */
  private faults: number;

  constructor(
    private readonly problem: CoverageProblem,
    private readonly budget: number | null,
    private readonly random: Random,
  ) {
    const { nodes, groups, sites } = problem;
    this.isOpen = new Uint8Array(nodes.length);
    this.openParents = new Int32Array(nodes.length);
    this.servers = new Int32Array(groups.length);
    this.children = nodes.map(() => []);
    nodes.forEach(({ parents }, relay) => parents.forEach((parent) => this.children[parent].push(relay)));
    for (const site of sites) for (const node of site.nodes) this.siteOf[node] = site;
    this.missedWeight = sumOf(groups, ({ weight }) => weight);
    this.missedGroups = groups.length;
    this.faults = sites.filter(({ isForced }) => isForced).length;
    this.note();
  }

  anneal(moves: number, deadline: Deadline): void {
    const { problem, budget, random } = this;
    const { nodes, groups } = problem;
    if (nodes.length === 0) return;
    const unitCost = sumOf(nodes, ({ cost }) => cost) / nodes.length || 1;
    const unitWeight = sumOf(groups, (group) => group.weight * group.nodes.length) / nodes.length || 1;
    let [costPerWeight, faultCost, overspendFactor] = [(30 * unitCost) / unitWeight, 3 * unitCost, 2];
    const energy = (): number =>
      faultCost * this.faults +
      (budget === null
        ? this.cost + costPerWeight * this.missedWeight
        : (unitCost * this.missedWeight) / unitWeight +
          overspendFactor * (this.cost > budget ? this.cost - budget + 0.1 * unitCost : 0) +
          1e-7 * this.cost);
    for (let move = 0; move < moves; move++) {
      if (move % PERIOD === 0) {
        if (deadline.hasPassed()) return;
        const adapted = (value: number, isBroken: boolean, least: number): number =>
          Math.min(1e7 * least, Math.max(least, value * (isBroken ? 1.03 : 0.9)));
        costPerWeight = adapted(costPerWeight, this.missedGroups > 0, unitCost / unitWeight);
        faultCost = adapted(faultCost, this.faults > 0, 0.05 * unitCost);
        overspendFactor = adapted(overspendFactor, this.cost > (budget ?? Infinity), 1e-3);
      }
      const allowed =
        energy() +
        random.allowance(
          unitCost * (budget === null ? 0.15 * 0.1 ** (move / moves) : 0.04 * 0.02 ** (move / moves)),
        );
      const flipped = this.propose();
      for (const node of flipped) this.flip(node);
      if (energy() <= allowed) this.note();
      else for (const node of flipped.reverse()) this.flip(node);
    }
  }

  /** Closes a node, opens one, or both, mostly one that serves some of the same points. */
  private propose(): number[] {
    const { random, open } = this;
    const { nodes, groups } = this.problem;
    const kind = open.length === 0 ? 0 : random.next();
    const closed = kind < 0.15 ? [] : [random.pick(open)];
    if (kind > 0.85) return closed;
    const own = kind > 0.3 ? nodes[closed[0]].groups : [];
    const opened = own.length > 0 ? random.pick(groups[random.pick(own)].nodes) : random.below(nodes.length);
    if (this.isOpen[opened]) return [];
    return [
      ...new Set([...closed, ...this.siteOf[opened].nodes.filter((node) => this.isOpen[node])]),
      opened,
    ];
  }

  private flip(node: number): void {
    const { isOpen, servers, openParents } = this;
    const { nodes, groups } = this.problem;
    isOpen[node] ^= 1;
    const sign = isOpen[node] ? 1 : -1;
    const edge = sign > 0 ? 1 : 0;
    if (sign > 0) this.open.push(node);
    else removeFrom(this.open, node);
    this.cost += sign * nodes[node].cost;
    if (this.siteOf[node].isForced) this.faults -= sign;
    if (nodes[node].isRelay && openParents[node] === 0) this.faults += sign;
    for (const relay of this.children[node])
      if ((openParents[relay] += sign) === edge && isOpen[relay]) this.faults -= sign;
    for (const group of nodes[node].groups) {
      if ((servers[group] += sign) !== edge) continue;
      this.missedWeight -= sign * groups[group].weight;
      this.missedGroups -= sign;
    }
  }

  private note(): void {
    const { best, closest, cost, missedWeight } = this;
    if (this.faults > 0 || cost > (this.budget ?? Infinity) + 1e-6) return;
    const isBetter = (other: Selection | null): boolean =>
      !other ||
      missedWeight < other.missedWeight - 1e-7 ||
      (missedWeight < other.missedWeight + 1e-7 && cost < other.cost - 1e-6);
    if (isBetter(closest)) this.closest = { open: [...this.open], cost, missedWeight };
    if (isBetter(best) && (this.budget !== null || this.missedGroups === 0)) this.best = this.closest;
  }
}

export function selectionOf({ nodes, groups }: CoverageProblem, open: number[]): Selection {
  const served = new Set(open.flatMap((node) => nodes[node].groups));
  const missed = range(groups.length).filter((group) => !served.has(group));
  return {
    open,
    cost: sumOf(open, (node) => nodes[node].cost),
    missedWeight: sumOf(missed, (group) => groups[group].weight),
  };
}
