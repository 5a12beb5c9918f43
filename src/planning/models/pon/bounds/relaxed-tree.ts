import { getOrAdd, groupBy, range } from '../../../collections.js';
import type { FiberProblem, FiberTask, TreeLink } from '../fiber-problem.js';
import type { LayeredGraph } from './layered-graph.js';

/** The tree that a relaxation uses most. It may break limits or miss stations, but a search mends it to a good one. */
export function relaxedTree(
  problem: FiberProblem,
  task: FiberTask,
  layered: LayeredGraph,
  use: Float64Array,
): TreeLink[] {
  const { graph, terminals, hubOf } = layered;
  const stationAt = new Map(task.stations.map((station, index) => [terminals[index], station]));
  const useByParent = new Map<number, Map<number, number>>();
  use.forEach((share, arc) => {
    const parent = hubOf[graph.tail[arc]];
    const node = stationAt.get(graph.head[arc]) ?? hubOf[graph.head[arc]];
    if (share < 0.01 || parent < 0 || node < 0) return;
    const parents = getOrAdd(useByParent, node, () => new Map<number, number>());
    parents.set(parent, (parents.get(parent) ?? 0) + share);
  });
  const favourites = [...useByParent].map(([node, parents]): TreeLink => {
    const [parent] = [...parents].reduce((one, other) => (other[1] > one[1] ? other : one));
    return { node, parent, type: null, lengthM: 0, route: [] };
  });
  const byParent = groupBy(favourites, ({ parent }) => parent);
  const links = range(problem.oltCount).flatMap((olt) => byParent.get(olt) ?? []);
  for (const { node } of links) links.push(...(byParent.get(node) ?? []));
  return links;
}
