import { range, sortedBy, sumOf } from '../../../collections.js';
import { coolingOf } from '../../../search/cooling.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Random } from '../../../search/random.js';
import type { FiberLayout } from '../fiber-problem.js';
import { NO_PARENT, type SplitterTree } from './splitter-tree.js';
import { TreeMoves } from './tree-moves.js';

/** Moves at one temperature and one weight. */
const PERIOD = 400;
/** The weight on broken limits, in units of a typical link's cost. */
const PENALTY = {
  /** It rises by this factor after a period with more than `faultyShare` of its moves beyond the limits, and else falls. */
  rise: 1.06,
  fall: 0.97,
  faultyShare: 0.6,
  /** Lower, and faults would pay for themselves. Higher, and rounding would hide the costs. */
  least: 0.2,
  most: 1e5,
  /** A link beyond a duct's capacity stands for a long way round. */
  crowding: 20,
};
/** With no valid tree yet: how often to try again, the factor on the weight each time, and the temperatures. */
const RETRY = { times: 3, weightFactor: 10, temperatures: [1, 0.05] as [number, number] };

/** Simulated annealing over a splitter tree, with broken limits as a penalty whose weight adapts. */
export class TreeSearch {
  /** The cheapest tree seen that broke no limit. Crowding is in its cost. */
  best: FiberLayout | null = null;
  readonly moves: TreeMoves;
  /** What a typical link costs. Temperatures and penalties are in this unit. */
  readonly scale: number;
  /** What a link beyond a duct's capacity is taken to cost, as it may yet be routed round. */
  crowdingCost: number;
  private faultCost: number;

  /** Any of the task's stations and forced splitters that the tree lacks are hung from their nearest OLT, and idle splitters go. */
  constructor(
    readonly tree: SplitterTree,
    private readonly random: Random,
  ) {
    const { problem, task, metric } = tree;
    const { prices } = problem;
    this.moves = new TreeMoves(tree, random);
    const needed = [...problem.forcedSplitters, ...task.stations];
    const nearestOlt = (node: number): number =>
      sortedBy(range(problem.oltCount), (olt) => metric.lengthM(olt, node))[0];
    for (const node of needed) if (tree.parent[node] === NO_PARENT) tree.setParent(node, nearestOlt(node));
    this.moves.removeIdle();
    tree.update();
    tree.keep();
    const lengthsM = needed.map((node) => metric.lengthM(nearestOlt(node), node)).filter(Number.isFinite);
    const typicalM = sumOf(lengthsM, Number) / Math.max(1, lengthsM.length) ** 1.5;
    const equipment = (prices.splitters.at(0)?.cost ?? 0) + prices.oltPort / 4 + prices.attenuator / 4;
    this.scale = typicalM * prices.fiberPerM + equipment || 1;
    this.faultCost = this.scale;
    this.crowdingCost = PENALTY.crowding * this.scale;
    this.noteIfBest();
  }

  get energy(): number {
    const { tree } = this;
    return tree.cost + this.faultCost * tree.fault + this.crowdingCost * tree.crowding;
  }

  /** Temperatures are multiples of `scale`. */
  anneal(moves: number, temperatures: [number, number], deadline: Deadline): void {
    const { problem, stations, splitters } = this.tree;
    if (problem.hubCount === 1 || stations.length + splitters.length === 0) return;
    const temperatureAt = coolingOf(temperatures, deadline);
    for (let done = 0; done < moves && !deadline.hasPassed(); done += PERIOD) {
      this.walk(PERIOD, this.scale * temperatureAt(done / moves));
    }
  }

  walk(moves: number, temperature: number): void {
    const { tree, random } = this;
    if (tree.stations.length + tree.splitters.length === 0) return;
    let faultyMoves = 0;
    for (let move = 0; move < moves; move++) {
      const allowed = this.energy + random.allowance(temperature);
      if (tree.fault > 0) faultyMoves++;
      if (!this.moves.any()) continue;
      tree.update();
      if (tree.movesBuiltLink || this.energy > allowed) tree.undo();
      else {
        tree.keep();
        this.noteIfBest();
      }
    }
    // Spending part of the time beyond the limits lets the search pass between trees that no valid move joins.
    const factor =
      (faultyMoves > PENALTY.faultyShare * moves ? PENALTY.rise : PENALTY.fall) ** (moves / PERIOD);
    this.faultCost = Math.min(
      PENALTY.most * this.scale,
      Math.max(PENALTY.least * this.scale, this.faultCost * factor),
    );
  }

  /** Makes faults dear at once, for a search that is too short to wait for the weight to rise. */
  insist(factor: number): void {
    this.faultCost *= factor;
  }

  /** If no valid tree has been seen, tries again with ever dearer faults. */
  persist(moves: number, deadline: Deadline): void {
    for (let retry = 0; retry < RETRY.times && !this.best; retry++) {
      this.insist(RETRY.weightFactor);
      this.anneal(moves, RETRY.temperatures, deadline);
    }
  }

  private noteIfBest(): void {
    const { tree } = this;
    const cost = tree.cost + this.crowdingCost * tree.crowding;
    if (tree.fault === 0 && cost < (this.best?.cost ?? Infinity) - 1e-7)
      this.best = { links: tree.links(), cost };
  }
}
