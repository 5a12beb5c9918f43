// See "Stations and fiber together" in docs/models/mathematics.md.
import { range, sortedBy, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { DualAscent } from '../../../search/dual-ascent.js';
import type { FiberProblem } from '../../pon/fiber-problem.js';
import { COVERED, type SiteChoice } from '../../stations/site-choice.js';
import { accessGraph, equipmentBound } from './access-graph.js';

/** The test points of one section, each as the stations of which one must be built to cover it. */
export interface CoverageGroups {
  /** Nodes of the fiber problem. */
  groups: number[][];
  mayMiss: number;
}

/** A point's group leaves out the weakest stations, as many as cannot cover it even if `mostCount` of them join in. */
export function coverageGroups(
  radio: SiteChoice,
  nodeOf: readonly number[],
  mostCount: number,
): CoverageGroups {
  const groups = range(radio.pointCount).map((point) => {
    const ranked = sortedBy(range(nodeOf.length), (station) => -radio.pilot[station][point]);
    const rest = (first: number): number =>
      sumOf(ranked.slice(first, first + mostCount), (station) => radio.pilot[station][point]);
    let size = 0;
    while (rest(size) >= COVERED * (1 - 1e-9)) size++;
    return ranked.slice(0, size).map((station) => nodeOf[station]);
  });
  return { groups, mayMiss: radio.pointCount - radio.pointsNeeded };
}

/**
 * A lower bound on the fiber of any plan: it must reach the forced stations, and the group of all but a few test
 * points. A point may be skipped for a price, which is refunded for the number that may be missed.
 */
export function coverageFiberBound(
  problem: FiberProblem,
  { stations, forced, leastCount }: { stations: number[]; forced: readonly number[]; leastCount: number },
  sections: readonly CoverageGroups[],
  { knownFiberCost, tries }: { knownFiberCost: number; tries: number },
  deadline: Deadline,
): number {
  const floor = Math.max(0, equipmentBound(problem, leastCount));
  const access = accessGraph(problem, stations, leastCount);
  if (!access) return floor;
  const { graph } = access;
  const nodeOf = new Map(stations.map((station, index) => [station, access.stationNodes[index]]));
  const terminals = [...access.forcedNodes, ...forced.map((station) => nodeOf.get(station) as number)];
  const skipArcs = sections.flatMap(({ groups }) =>
    groups.map((group) => {
      const point = graph.addNode();
      terminals.push(point);
      for (const station of group) graph.addArc(nodeOf.get(station) as number, point, 0);
      return graph.addArc(0, point, 0);
    }),
  );
  const mayMiss = sumOf(sections, (section) => section.mayMiss);
  const ascent = new DualAscent(graph);
  const boundAt = (price: number): number => {
    for (const arc of skipArcs) graph.cost[arc] = price;
    return ascent.run(graph.cost, terminals, deadline).bound - price * mayMiss;
  };
  // The best price is a few times a point's share of the tree.
  const prices = range(tries).map((step) => (knownFiberCost / (skipArcs.length + 1)) * 2 ** (step - 1));
  return Math.max(floor, ...prices.map((price) => access.offset + boundAt(price)));
}
