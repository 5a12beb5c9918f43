import { maxOf, minOf, range } from '../../../collections.js';
import type { FiberProblem, FiberTask } from '../fiber-problem.js';
import type { LinkMetric } from '../tree/link-metric.js';

/** Lengths that the paths of a port lie between, and how finely a layered graph tells depths apart. */
export interface LengthWindow {
  shortestM: number;
  longestM: number;
  bucketM: number;
}

/** One way in which near-far can hold: the paths of each port lie in one of these windows. */
export type WindowCase = readonly LengthWindow[];

export const ANY_LENGTH: WindowCase = [{ shortestM: 0, longestM: Infinity, bucketM: Infinity }];

/** Where the network's longest path may end, beyond the least that it can be, in multiples of nearFarM. */
const NETWORK_EDGES = [0, 0.125, 0.25, 0.5, 0.85, 1.4, Infinity];
const MOST_PORT_WINDOWS = 14;
/** Each port window copies the layered graph, which only small cases can afford. */
const MOST_HUBS_FOR_PORT_WINDOWS = 40;

/** Cases of which every valid tree meets at least one. Along ducts a link's length is free, so there is only one. */
export function windowCases(
  problem: FiberProblem,
  task: FiberTask,
  lengthM: LinkMetric['lengthM'],
): WindowCase[] {
  const { nearFarM, nearFarScope } = problem.pon;
  if (problem.ducts || nearFarM === null || task.stations.length < 2) return [ANY_LENGTH];
  const directM = (station: number): number => minOf(range(problem.oltCount), (olt) => lengthM(olt, station));
  // On the ellipsoid, a route by way of a splitter can be a hair shorter than the direct one.
  const farthestM = maxOf(task.stations, directM) * 0.999;
  if (nearFarM >= 3 * farthestM) return [ANY_LENGTH];
  const windowFor = (leastLongestM: number, longestM: number, bucketM: number): LengthWindow => ({
    shortestM: leastLongestM - nearFarM,
    longestM,
    bucketM,
  });
  if (nearFarScope === 'NETWORK') {
    const unitM = Math.max(nearFarM, farthestM / 4);
    const coarseness = Math.max(1, (problem.hubCount / 110) ** 2);
    return NETWORK_EDGES.slice(1).map((edge, index) => {
      const bucketM = coarseness * unitM * Math.min(0.5, Math.max(0.06, edge / 5));
      return [windowFor(farthestM + NETWORK_EDGES[index] * unitM, farthestM + edge * unitM, bucketM)];
    });
  }
  if (nearFarM > farthestM || problem.hubCount > MOST_HUBS_FOR_PORT_WINDOWS) return [ANY_LENGTH];
  const stepM = Math.max(nearFarM / 4, (1.8 * farthestM - nearFarM) / MOST_PORT_WINDOWS);
  const count = Math.ceil((1.8 * farthestM - nearFarM) / stepM);
  const endOf = (index: number): number => (index === count ? Infinity : nearFarM + (index + 1) * stepM);
  return [range(count + 1).map((index) => windowFor(endOf(index - 1), endOf(index), 1.5 * stepM))];
}
