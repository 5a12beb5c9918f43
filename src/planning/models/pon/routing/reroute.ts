import { sumOf } from '../../../collections.js';
import { PathFinder } from '../../../ducts/path-finder.js';
import type { Random } from '../../../search/random.js';
import type { FiberLayout, FiberProblem, FiberTask, TreeLink } from '../fiber-problem.js';
import { SplitterTree } from '../tree/splitter-tree.js';
import type { Ducts } from './forest-metric.js';

const MOST_PASSES = 6;

/**
 * Gives each link in turn the cheapest route that has room, given the trench that the others pay for. This takes
 * short cuts through cheap ducts, and moves links out of full ones. Null if a duct stays too full.
 */
export function rerouted(
  problem: FiberProblem,
  ducts: Ducts,
  task: FiberTask,
  start: readonly TreeLink[],
  random: Random,
): FiberLayout | null {
  const { graph, graphNode, maxFibers } = ducts;
  const links = new Map(start.map((link) => [link.node, { ...link }]));
  const tree = new SplitterTree(problem, task, {
    lengthM: (_, node) => links.get(node)?.lengthM ?? Infinity,
  }).load(start);
  const fibers = new Int32Array(graph.from.length);
  const weightOf = (edge: number): number => {
    if (fibers[edge] >= maxFibers[edge]) return Infinity;
    return (
      graph.lengthM[edge] * (problem.prices.fiberPerM + 1e-9) + (fibers[edge] > 0 ? 0 : graph.cost[edge])
    );
  };
  const weight = Float64Array.from(graph.from, (_, edge) => weightOf(edge));
  const lay = (route: readonly number[], change: number): void => {
    for (const edge of route) {
      fibers[edge] += change;
      weight[edge] = weightOf(edge);
    }
  };
  const finder = new PathFinder(graph);

  const adopt = (link: TreeLink, route: number[], isForced: boolean): boolean => {
    const { lengthM } = link;
    const costBefore = tree.cost + sumOf(link.route, (edge) => (fibers[edge] > 0 ? 0 : graph.cost[edge]));
    link.lengthM = sumOf(route, (edge) => graph.lengthM[edge]);
    tree.setParent(link.node, link.parent);
    tree.update();
    const cost = tree.cost + sumOf(route, (edge) => (fibers[edge] > 0 ? 0 : graph.cost[edge]));
    if (tree.fault === 0 && (isForced || cost < costBefore)) {
      tree.keep();
      link.route = route;
      return true;
    }
    link.lengthM = lengthM;
    tree.undo();
    return false;
  };

  for (const { route } of links.values()) lay(route, 1);
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    hasChanged = false;
    for (const link of random.shuffle([...links.values()].filter(({ node }) => !problem.built.has(node)))) {
      lay(link.route, -1);
      const limit = sumOf(link.route, (edge) => weight[edge]) * (1 - 1e-9);
      const start = graphNode[link.parent];
      const found = finder.startFrom([graphNode[link.node]]).search(weight, (node) => node === start, limit);
      if (found >= 0 && link.route.length > 0) {
        hasChanged = adopt(link, finder.pathFrom(found), limit === Infinity) || hasChanged;
      }
      lay(link.route, 1);
    }
  }
  if (tree.fault > 0 || fibers.some((count, edge) => count > maxFibers[edge])) return null;
  const trenchCost = fibers.reduce((sum, count, edge) => sum + (count > 0 ? graph.cost[edge] : 0), 0);
  return { links: [...links.values()], cost: tree.cost + trenchCost };
}
