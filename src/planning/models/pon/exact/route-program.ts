import { groupBy, range, sumOf } from '../../../collections.js';
import { PathFinder } from '../../../ducts/path-finder.js';
import { scaled, termsOf, type Term } from '../../../milp/linear-program.js';
import { usableStages } from '../bounds/layered-graph.js';
import type { TreeLink } from '../fiber-problem.js';
import type { Ducts } from '../routing/forest-metric.js';
import type { Arc, TreeProgram } from './tree-program.js';

/** Routes each link along the ducts, as a unit of flow from its parent. Arc 2e runs along edge e, and 2e + 1 back. */
export class RouteProgram {
  /** By splitter or station: its path from the OLT. */
  readonly depthKm = new Map<number, number>();
  readonly longestKm: number;
  private readonly routes = new Map<number, number[]>();
  private readonly isDug: number[];

  constructor(
    private readonly tree: TreeProgram,
    private readonly ducts: Ducts,
  ) {
    const { program, problem, task } = tree;
    const { graph, maxFibers } = ducts;
    this.longestKm = ((usableStages(problem) + 1) * sumOf(graph.lengthM, Number)) / 1000;
    this.isDug = graph.cost.map((cost) => program.binary(cost));
    const feeds = groupBy(tree.arcs, ({ node }) => node);
    for (const node of [...feeds.keys(), ...task.stations])
      this.depthKm.set(node, program.continuous(0, this.longestKm));
    for (const [node, arcs] of feeds) this.addLink(node, arcs);
    maxFibers.forEach((most, edge) => {
      const uses = [...this.routes.values()].flatMap((route) => [route[2 * edge], route[2 * edge + 1]]);
      if (most < Infinity) program.atMost(termsOf(uses), most);
    });
    this.addTrenchFlows();
  }

  read(link: TreeLink, values: Float64Array): TreeLink {
    const { graph, graphNode } = this.ducts;
    const flow = this.routes.get(link.node) ?? [];
    const weight = graph.lengthM.map((lengthM, edge) =>
      values[flow[2 * edge]] + values[flow[2 * edge + 1]] > 0.5 ? lengthM : Infinity,
    );
    const finder = new PathFinder(graph).startFrom([graphNode[link.node]]);
    finder.search(weight);
    return {
      ...link,
      route: finder.pathFrom(graphNode[link.parent]),
      lengthM: finder.distanceTo(graphNode[link.parent]),
    };
  }

  /** For each graph node, the flow out less the flow in. */
  private outflows(flow: readonly number[]): Term[][] {
    const { graph } = this.ducts;
    const terms = range(graph.nodeCount).map((): Term[] => []);
    graph.from.forEach((from, edge) => {
      terms[from].push([flow[2 * edge], 1], [flow[2 * edge + 1], -1]);
      terms[graph.to[edge]].push([flow[2 * edge], -1], [flow[2 * edge + 1], 1]);
    });
    return terms;
  }

  private addLink(node: number, arcs: readonly Arc[]): void {
    const { program, problem } = this.tree;
    const { graph, graphNode } = this.ducts;
    const { pon, prices } = problem;
    const route = range(2 * graph.from.length).map((arc) =>
      program.binary(graph.lengthM[arc >> 1] * prices.fiberPerM),
    );
    this.routes.set(node, route);
    const built = problem.built.get(node)?.route;
    for (const edge of built ? graph.from.keys() : [])
      program.equal(termsOf([route[2 * edge], route[2 * edge + 1]]), Number(built?.includes(edge)));
    this.isDug.forEach((isDug, edge) =>
      program.atMost(
        [
          [route[2 * edge], 1],
          [route[2 * edge + 1], 1],
          [isDug, -1],
        ],
        0,
      ),
    );
    const balance = this.outflows(route);
    for (const { parent, variable } of arcs) {
      balance[graphNode[parent]].push([variable, -1]);
      balance[graphNode[node]].push([variable, 1]);
    }
    for (const terms of balance) program.equal(terms, 0);

    const depth = this.depthKm.get(node) as number;
    const lengthKm = route.map((variable, arc): Term => [variable, graph.lengthM[arc >> 1] / 1000]);
    program.atLeast(
      [...lengthKm, ...arcs.map(({ variable, lengthM }): Term => [variable, -lengthM / 1000])],
      0,
    );
    for (const [parent, ways] of groupBy(arcs, (arc) => arc.parent)) {
      const above = this.depthKm.get(parent);
      const gap: Term[] = [
        [depth, 1],
        ...scaled(lengthKm, -1),
        ...termsOf(above === undefined ? [] : [above], -1),
      ];
      const isFed = termsOf(
        ways.map(({ variable }) => variable),
        2 * this.longestKm,
      );
      program.atMost([...gap, ...isFed], 2 * this.longestKm);
      program.atLeast([...gap, ...scaled(isFed, -1)], -2 * this.longestKm);
    }
    const canGainByLength =
      prices.attenuator > 0 || (pon.nearFarM ?? Infinity) < Math.min(pon.maxReachM, 1000 * this.longestKm);
    if (canGainByLength) this.forbidLoops(route);
  }

  /** Miller–Tucker–Zemlin: each step of a route goes to a node of higher order. */
  private forbidLoops(route: readonly number[]): void {
    const { program } = this.tree;
    const { nodeCount, from, to } = this.ducts.graph;
    const order = range(nodeCount).map(() => program.continuous(0, nodeCount - 1));
    route.forEach((variable, arc) => {
      const [start, end] = arc % 2 === 0 ? [from[arc >> 1], to[arc >> 1]] : [to[arc >> 1], from[arc >> 1]];
      program.atMost(
        [
          [order[start], 1],
          [order[end], -1],
          [variable, nodeCount],
        ],
        nodeCount - 1,
      );
    });
  }

  /** Implied by the rest, but it makes the relaxation tight: the trenches hold a tree directed away from the OLTs. */
  private addTrenchFlows(): void {
    const { program, problem, task } = this.tree;
    const { graph, graphNode } = this.ducts;
    const directed = range(2 * graph.from.length).map(() => program.continuous(0, 1));
    this.isDug.forEach((isDug, edge) =>
      program.atMost(
        [
          [directed[2 * edge], 1],
          [directed[2 * edge + 1], 1],
          [isDug, -1],
        ],
        0,
      ),
    );
    const sources = new Set(graphNode.slice(0, problem.oltCount));
    for (const station of task.stations) {
      const shortestKm = (this.tree.flows.get(station) ?? []).map(({ variable, lengthM }): Term => [
        variable,
        -lengthM / 1000,
      ]);
      program.atLeast([[this.depthKm.get(station) as number, 1], ...shortestKm], 0);
      const flow = directed.map(() => program.continuous(0, 1));
      flow.forEach((variable, arc) =>
        program.atMost(
          [
            [variable, 1],
            [directed[arc], -1],
          ],
          0,
        ),
      );
      this.outflows(flow).forEach((terms, node) => {
        if (!sources.has(node)) program.equal(terms, node === graphNode[station] ? -1 : 0);
      });
    }
  }
}
