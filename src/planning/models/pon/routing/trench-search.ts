import { range, sumOf } from '../../../collections.js';
import { Forest } from '../../../ducts/forest.js';
import { withRoot, type Graph } from '../../../ducts/graph.js';
import { PathFinder } from '../../../ducts/path-finder.js';
import { SteinerTree } from '../../../ducts/steiner-tree.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Random } from '../../../search/random.js';
import {
  splitterNodes,
  type FiberLayout,
  type FiberProblem,
  type FiberTask,
  type TreeLink,
} from '../fiber-problem.js';
import { SplitterTree } from '../tree/splitter-tree.js';
import { starLinks } from '../tree/star-links.js';
import { TreeSearch } from '../tree/tree-search.js';
import { forestMetric, type Ducts } from './forest-metric.js';
import { rerouted } from './reroute.js';

/** About how many links share a metre of trench. */
const USUAL_FIBERS = 1.5;
const POOL_SIZE = 6;
/** Of the time left. A first tree needs the rest for its splitters. */
const FIRST_TRENCH_SHARE = 0.3;
/** Of the time left after that. The rest is for mending the tree, and for the plan's report and check. */
const FIRST_TREE_SHARE = 0.6;
/** Of the splitters' anneal: its moves in all and for each station, and its temperatures in links' costs. */
const [LEAST_MOVES, MOVES_FOR_A_STATION, TEMPERATURES] = [2000, 700, [0.5, 0.01]];
/** A first tree gets the moves of at most this many stations, so that a city has one within seconds. */
const MOST_FIRST_STATIONS = 90;
/** How a round varies the trenches. These only spread the tries out, and no result's validity rests on them. */
const VARIETY = {
  /** Rising thresholds on one draw: below the first it bends toward splitter sites, above the second it crosses two trees. */
  bending: 0.35,
  crossing: 0.65,
  /** In a crossing, an edge of either parent weighs this share. */
  kinship: 0.3,
  /** The range of the noise on the weights, and of the pull toward shortest paths. */
  noise: [0.1, 0.8],
  pull: [0, 0.4],
  /** The chance to try straighter trees rises with each failure, up to the most. */
  straightPerFailure: 0.1,
  mostStraight: 0.3,
  /** The chances to shun an OLT, to keep a splitter site, and to skip trenches that were tried before. */
  shunning: 0.25,
  keeping: 0.8,
  skipping: 0.7,
} as const;

/** The duct graph with a root that stands for "any OLT", and for any of `fedNodes`. */
export function rootedGraph(
  problem: FiberProblem,
  ducts: Ducts,
  task: FiberTask,
  fedNodes: readonly number[] = [],
): Graph {
  const olts = range(problem.oltCount).map((olt) => ({
    node: ducts.graphNode[olt],
    cost: task.siteCost[olt],
  }));
  return withRoot(ducts.graph, [...olts, ...fedNodes.map((node) => ({ node, cost: 0 }))]);
}

/** Each edge's price with the fiber that it is likely to carry. The last term breaks ties toward shorter routes. */
export function trenchWeights(graph: Graph, fiberCostPerM: number, fibers = USUAL_FIBERS): Float64Array {
  return Float64Array.from(
    graph.cost,
    (cost, edge) => cost + graph.lengthM[edge] * (fibers * fiberCostPerM + 1e-7),
  );
}

interface Trenching {
  edges: number[];
  layout: FiberLayout;
}

/**
 * PON along ducts, in two layers: a Steiner tree of trenches, and a splitter tree whose links follow it. Each round
 * varies the trenches, anneals the splitters on them, and prices the real routes.
 */
export class TrenchSearch {
  /** Cheapest first. */
  private readonly pool: Trenching[] = [];
  private readonly graph: Graph;
  private readonly weight: Float64Array;
  private readonly steiner: SteinerTree;
  private readonly terminals: number[];
  /** Rises on ducts that were too full, so that later trees avoid them. */
  private readonly crowdingPenalty: Float64Array;
  private readonly tried = new Set<number>();
  private failures = 0;

  constructor(
    private readonly problem: FiberProblem,
    private readonly ducts: Ducts,
    private readonly task: FiberTask,
    private readonly random: Random,
  ) {
    this.graph = rootedGraph(problem, ducts, task);
    this.weight = trenchWeights(this.graph, problem.prices.fiberPerM);
    this.steiner = new SteinerTree(this.graph, this.weight);
    this.terminals = [...task.stations, ...problem.forcedSplitters].map((node) => ducts.graphNode[node]);
    this.crowdingPenalty = new Float64Array(this.weight.length).fill(1);
  }

  get best(): FiberLayout | null {
    return this.pool.at(0)?.layout ?? null;
  }

  /** Starts from the given trenches, or from none. `links` are an earlier tree's, to some of the same stations. */
  begin(deadline: Deadline, edges: readonly number[] = [], links?: readonly TreeLink[]): void {
    this.steiner.setWeights(this.weight);
    if (!this.steiner.build(this.terminals, edges)) return;
    this.steiner.improve(this.random, deadline.share(FIRST_TRENCH_SHARE));
    const { stations } = this.task;
    const kept = links?.filter(({ node, type }) => type || stations.includes(node));
    const effort = Math.min(1, MOST_FIRST_STATIONS / stations.length);
    this.realise(this.weight, deadline, kept, effort);
    // Ports that were full may be overfull now, which a short search does not mend.
    if (kept && !this.best) this.layFiber([], effort, deadline);
  }

  /** Starts from a tree that prefers the edges with the lowest `hint`. */
  follow(hint: (edge: number) => number, deadline: Deadline): void {
    this.steiner.setWeights(this.weight.map((weight, edge) => hint(edge) + 0.01 * weight));
    if (this.steiner.build(this.terminals)) this.begin(deadline, this.steiner.edges());
  }

  /** Joins each terminal to the nearest one already joined (Prim), by the cheapest route over the streets. */
  followSpanningTree(deadline: Deadline): void {
    const { graph, weight } = this;
    const finder = new PathFinder(graph);
    const onTree = new Float64Array(weight.length).fill(Infinity);
    const [joined, waiting] = [[this.steiner.root], new Set(this.terminals)];
    while (waiting.size > 0) {
      const nearest = finder.startFrom(joined).search(weight, (node) => waiting.has(node));
      if (nearest < 0) return;
      for (const edge of finder.pathFrom(nearest)) onTree[edge] = weight[edge];
      waiting.delete(nearest);
      joined.push(nearest);
    }
    this.steiner.setWeights(onTree);
    this.steiner.build(this.terminals);
    this.layFiber([], 3, deadline);
  }

  round(deadline: Deadline): void {
    for (let step = 0; step < 2; step++) this.vary(deadline);
  }

  private vary(deadline: Deadline): void {
    const { random, steiner, pool } = this;
    if (
      pool.length === 0 ||
      random.next() < Math.min(VARIETY.mostStraight, this.failures * VARIETY.straightPerFailure)
    )
      return this.shortenPaths(deadline);
    const weight = this.variedWeights();
    const parent = random.pickEarly(pool);
    const kind = random.next();
    const bends = kind < VARIETY.bending ? this.someSplitters(parent.layout) : [];
    if (bends.length > 0) steiner.build([...this.terminals, ...bends], parent.edges);
    else {
      const [inOne, inOther] = [new Set(parent.edges), new Set(random.pick(pool).edges)];
      const noise = random.between(...VARIETY.noise);
      const kinship = (edge: number): number =>
        (inOne.has(edge) ? VARIETY.kinship : 1) * (inOther.has(edge) ? VARIETY.kinship : 1);
      const isCrossing = kind > VARIETY.crossing && pool.length > 1;
      steiner.setWeights(
        weight.map((one, edge) => one * (1 + noise * random.next()) * (isCrossing ? kinship(edge) : 1)),
      );
      steiner.build(this.terminals, [], random.next() < 0.5 ? 0 : random.between(...VARIETY.pull));
      steiner.improve(random, deadline, 1);
    }
    steiner.setWeights(weight);
    steiner.improve(random, deadline);
    this.realise(weight, deadline);
  }

  /** When light trees break the limits on length or ports, tries trees nearer to the shortest paths. */
  private shortenPaths(deadline: Deadline): void {
    const { random, steiner, graph } = this;
    const pull = Math.min(1, random.between(0, 1.3));
    const pricePerM = sumOf(graph.cost, Number) / sumOf(graph.lengthM, Number) || 1;
    const weight = this.variedWeights().map(
      (one, edge) => (1 - pull) * one + pull * pricePerM * graph.lengthM[edge],
    );
    steiner.setWeights(weight);
    if (steiner.build(this.terminals, [], pull)) this.realise(null, deadline);
  }

  private variedWeights(): Float64Array {
    const { random, problem, crowdingPenalty } = this;
    const weight = trenchWeights(this.graph, problem.prices.fiberPerM, random.between(1, 3));
    weight.forEach((one, edge) => (weight[edge] = one * crowdingPenalty[edge]));
    // Now and then one OLT is shunned, so that its stations try the others and its ports stay within reach.
    if (problem.oltCount > 1 && random.next() < VARIETY.shunning) {
      weight[weight.length - 1 - random.below(problem.oltCount)] += sumOf(weight, Number);
    }
    return weight;
  }

  /** Sites for the trench to pass: most of those in use, and often one more near the tree. */
  private someSplitters({ links }: FiberLayout): number[] {
    const { random, problem, ducts } = this;
    const sites = splitterNodes(problem);
    if (sites.length === 0 || links.length === 0) return [];
    const kept = links.filter(({ type }) => type && random.next() < VARIETY.keeping).map(({ node }) => node);
    const near = random.pick(links).node;
    const drawn = range(Math.ceil(sites.length / 5)).map(() => random.pick(sites));
    const extra = drawn.reduce((one, other) =>
      problem.straightM(one, near) < problem.straightM(other, near) ? one : other,
    );
    this.steiner.setWeights(this.weight);
    const nodes = [...kept, extra].map((node) => ducts.graphNode[node]);
    return this.steiner.build([...this.terminals, ...nodes], this.pool[0].edges) ? nodes : [];
  }

  /** Lays fiber in the Steiner tree. With `weight`, the trenches are then bent to suit the splitters chosen. */
  private realise(
    weight: Float64Array | null,
    deadline: Deadline,
    start: readonly TreeLink[] = this.best?.links ?? [],
    effort = 1,
  ): void {
    const { steiner, ducts, graph } = this;
    steiner.build(this.terminals, steiner.edges());
    const trenchCost = sumOf(steiner.edges(), (edge) =>
      edge < ducts.maxFibers.length ? graph.cost[edge] : 0,
    );
    const isHopeless = this.pool.length === POOL_SIZE && trenchCost >= this.pool[POOL_SIZE - 1].layout.cost;
    if (isHopeless || (this.tried.has(trenchCost) && this.random.next() < VARIETY.skipping)) return;
    this.tried.add(trenchCost);

    const links = this.layFiber(start, effort, deadline);
    if (!links || !weight) return;
    const splitters = links.filter(({ type }) => type).map(({ node }) => ducts.graphNode[node]);
    steiner.build([...this.terminals, ...splitters], steiner.edges());
    const before = steiner.totalWeight;
    steiner.improve(this.random, deadline);
    if (steiner.totalWeight >= before * (1 - 1e-9)) return;
    steiner.build(this.terminals, steiner.edges());
    this.layFiber(links, 0.3 * effort, deadline);
  }

  private layFiber(start: readonly TreeLink[], effort: number, deadline: Deadline): TreeLink[] | null {
    const { problem, ducts, task, steiner, random } = this;
    const { graphNode } = ducts;
    const roots = range(problem.oltCount).filter((olt) => steiner.hasEdge[ducts.maxFibers.length + olt]);
    const rootNodes = roots.map((olt) => graphNode[olt]);
    const forest = new Forest(
      ducts.graph,
      rootNodes,
      steiner.hasEdge,
      this.weight,
      graphNode.slice(0, problem.hubCount),
    );
    const metric = forestMetric(problem, ducts, forest);
    const isHurried = start.length === 0 && effort < 1;
    const tree = new SplitterTree(problem, task, metric).load(
      isHurried ? starLinks(problem, task, metric) : start,
    );
    const search = new TreeSearch(tree, random);
    search.crowdingCost *= 10 ** random.between(-1.5, 1.5);
    const moves = effort * (LEAST_MOVES + MOVES_FOR_A_STATION * task.stations.length);
    search.insist(3);
    search.anneal(
      start.length > 0 ? moves : 2 * moves,
      [effort * TEMPERATURES[0], TEMPERATURES[1]],
      deadline.share(this.best ? 1 : FIRST_TREE_SHARE),
    );
    search.persist(moves / 2, deadline);
    const links = search.best?.links.map((link) => ({
      ...link,
      route:
        problem.built.get(link.node)?.route ?? forest.route(graphNode[link.parent], graphNode[link.node]),
    }));
    const layout = links && rerouted(problem, ducts, task, links, random);
    if (layout) this.admit({ edges: steiner.edges(), layout });
    else this.failures++;
    if (links && !layout) this.penaliseFullDucts(links);
    return layout?.links ?? null;
  }

  private penaliseFullDucts(links: readonly TreeLink[]): void {
    const fibers = new Int32Array(this.ducts.maxFibers.length);
    for (const { route } of links) {
      for (const edge of route)
        if (++fibers[edge] > this.ducts.maxFibers[edge]) this.crowdingPenalty[edge] += 1;
    }
  }

  private admit(trenching: Trenching): void {
    const { pool } = this;
    if (pool.some(({ layout }) => Math.abs(layout.cost - trenching.layout.cost) < 1e-6)) return;
    pool.push(trenching);
    pool.sort((one, other) => one.layout.cost - other.layout.cost);
    pool.length = Math.min(pool.length, POOL_SIZE);
  }
}
