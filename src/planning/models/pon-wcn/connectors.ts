import { sortedBy, sumOf } from '../../collections.js';
import { SteinerTree } from '../../ducts/steiner-tree.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { fiberTask, type FiberProblem } from '../pon/fiber-problem.js';
import type { FiberStart } from '../pon/fiber-solver.js';
import type { Ducts } from '../pon/routing/forest-metric.js';
import { rootedGraph, trenchWeights } from '../pon/routing/trench-search.js';
import { straightMetric } from '../pon/tree/link-metric.js';
import { NO_PARENT, SplitterTree } from '../pon/tree/splitter-tree.js';
import { TreeSearch } from '../pon/tree/tree-search.js';
import type { TransportTerm } from '../stations/cost-terms.js';
import type { Move } from '../stations/moves.js';

const HUBS_TRIED = 3;

/** Without ducts, the estimate is a real splitter tree, annealed beside the stations. */
class TreeConnector implements TransportTerm<FiberStart> {
  private readonly search: TreeSearch;

  constructor(
    problem: FiberProblem,
    private readonly nodeOf: readonly number[],
    open: readonly number[],
    random: Random,
    deadline: Deadline,
  ) {
    const task = fiberTask(
      problem,
      open.map((station) => nodeOf[station]),
      null,
      [],
    );
    this.search = new TreeSearch(new SplitterTree(problem, task, straightMetric(problem)), random);
    this.search.anneal(500 * open.length, [0.4, 0.05], deadline);
  }

  get cost(): number {
    return this.search.energy;
  }

  try({ closed, opened }: Move): void {
    const { tree, moves } = this.search;
    if (opened >= 0) {
      const node = this.nodeOf[opened];
      const near = sortedBy(moves.hubs(), (hub) => tree.metric.lengthM(hub, node)).slice(0, HUBS_TRIED);
      const energyUnder = (hub: number): number => {
        this.apply(closed, node, hub);
        const { energy } = this.search;
        tree.undo();
        return energy;
      };
      this.apply(closed, node, sortedBy(near, energyUnder)[0]);
    } else this.apply(closed, NO_PARENT, NO_PARENT);
  }

  keep(): void {
    this.search.tree.keep();
  }

  undo(): void {
    this.search.tree.undo();
  }

  refine(temperature: number): void {
    const { search } = this;
    search.walk(40 * search.tree.stations.length, Math.min(temperature, 0.1 * search.scale));
  }

  routes(): FiberStart | null {
    return this.search.tree.fault === 0 ? { links: this.search.tree.links() } : null;
  }

  private apply(closed: number, node: number, hub: number): void {
    const { tree, moves } = this.search;
    if (node !== NO_PARENT) tree.setParent(node, hub);
    if (closed >= 0) moves.move(this.nodeOf[closed], NO_PARENT);
    tree.update();
  }
}

/** With ducts, trench is most of the cost, so the estimate is a Steiner tree and a share of a splitter for each station. */
class TrenchConnector implements TransportTerm<FiberStart> {
  private readonly steiner: SteinerTree;
  private readonly graphNode: number[];
  private readonly costPerStation: number;
  private count: number;
  private last = { dropped: -1, added: -1, isJoined: true };
  private changesSinceRefined = 0;

  constructor(
    problem: FiberProblem,
    ducts: Ducts,
    nodeOf: readonly number[],
    open: readonly number[],
    private readonly random: Random,
    private readonly deadline: Deadline,
  ) {
    const { prices } = problem;
    const graph = rootedGraph(problem, ducts, fiberTask(problem, []));
    this.graphNode = nodeOf.map((node) => ducts.graphNode[node]);
    this.steiner = new SteinerTree(graph, trenchWeights(graph, prices.fiberPerM, random.between(1.2, 2.2)));
    const forced = problem.forcedSplitters.map((node) => ducts.graphNode[node]);
    this.steiner.build([...forced, ...open.map((station) => this.graphNode[station])]);
    this.steiner.improve(random, deadline);
    this.costPerStation = (prices.oltPort + sumOf(prices.splitters.slice(0, 2), ({ cost }) => cost)) / 5;
    this.count = open.length;
  }

  get cost(): number {
    return this.last.isJoined ? this.steiner.totalWeight + this.count * this.costPerStation : Infinity;
  }

  try({ closed, opened }: Move, limit: number): void {
    const [dropped, added] = [closed, opened].map((station) => (station < 0 ? -1 : this.graphNode[station]));
    this.count += Number(added >= 0) - Number(dropped >= 0);
    this.last = {
      dropped,
      added,
      isJoined: this.steiner.exchange(dropped, added, limit - this.count * this.costPerStation),
    };
  }

  keep(): void {
    this.steiner.keep();
    this.changesSinceRefined++;
  }

  undo(): void {
    const { dropped, added } = this.last;
    this.steiner.undoExchange(dropped, added);
    this.count -= Number(added >= 0) - Number(dropped >= 0);
    this.last.isJoined = true;
  }

  refine(): void {
    if (this.changesSinceRefined > 0) this.steiner.improve(this.random, this.deadline, 1);
    this.changesSinceRefined = 0;
  }

  routes(): FiberStart {
    return { edges: this.steiner.edges() };
  }
}

/** `nodeOf` maps the radio problem's stations to the fiber problem's nodes. */
export function connectorFor(
  problem: FiberProblem,
  nodeOf: readonly number[],
  open: readonly number[],
  random: Random,
  deadline: Deadline,
): TransportTerm<FiberStart> {
  return problem.ducts
    ? new TrenchConnector(problem, problem.ducts, nodeOf, open, random, deadline)
    : new TreeConnector(problem, nodeOf, open, random, deadline);
}
