import { groupBy, maxOf, range, sortedBy, sumOf } from '../../../collections.js';
import { bisected, placesOf } from '../../stations/places.js';
import { splitterNodes, type FiberProblem, type FiberTask, type TreeLink } from '../fiber-problem.js';
import type { LinkMetric } from './link-metric.js';

/** Ports are filled to this share, since an even cut is never quite even. */
const PORT_FILL = 0.95;

/**
 * A tree to start from, for more stations than a short search can sort onto ports: each OLT's stations in compact
 * groups that fit a port, with one splitter in the middle of each. It may still break limits.
 */
export function starLinks(
  problem: FiberProblem,
  { stations, traffic }: FiberTask,
  metric: LinkMetric,
): TreeLink[] {
  const { pon, prices, sites, crs, built } = problem;
  const free = new Set(splitterNodes(problem).filter((node) => !built.has(node)));
  const mostOnPort = Math.min(
    pon.maxStationsPerPort,
    maxOf(prices.splitters, ({ ratio }) => ratio),
  );
  const linkTo = (node: number, parent: number): TreeLink => ({
    node,
    parent,
    type: null,
    lengthM: 0,
    route: [],
  });
  const demandsOf = (nodes: number[]): Set<number> =>
    new Set(nodes.flatMap((node) => traffic?.demandsOf.get(node) ?? []));
  const mbpsOf = (nodes: number[]): number =>
    sumOf(demandsOf(nodes), (demand) => traffic?.demandMbps[demand] ?? 0);
  const nearestOlt = (node: number): number =>
    sortedBy(range(problem.oltCount), (olt) => metric.lengthM(olt, node))[0];
  const unfed = stations.filter((node) => !built.has(node));
  return [...groupBy(unfed, nearestOlt)].flatMap(([olt, nodes]) => {
    const places = placesOf(
      nodes.map((node) => sites[node]),
      crs,
    );
    const items = nodes.map((node, index) => ({
      node,
      place: places[index],
      weight: traffic ? mbpsOf([node]) : 1,
    }));
    const needed = Math.max(mbpsOf(nodes) / pon.portCapacityMbps, nodes.length / mostOnPort) / PORT_FILL;
    return bisected(items, Math.min(pon.oltPorts, Math.ceil(needed) + 1)).flatMap((group) => {
      const own = group.map(({ node }) => node);
      const remoteness = (site: number): number =>
        own.length * prices.fiberPerM * metric.lengthM(site, own[own.length >> 1]) +
        (metric.spurCost?.(site) ?? 0);
      const splitter = sortedBy(
        [...free].filter((site) => metric.lengthM(olt, site) < Infinity),
        remoteness,
      ).at(0);
      if (splitter === undefined) return [];
      free.delete(splitter);
      return [linkTo(splitter, olt), ...own.map((node) => linkTo(node, splitter))];
    });
  });
}
