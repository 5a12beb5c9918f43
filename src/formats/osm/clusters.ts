import { range, sortedBy, sumOf } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { MinHeap } from '../../planning/search/min-heap.js';
import type { Load } from './town.js';

export interface Cluster<Member extends Load> {
  members: Member[];
  mbps: number;
  /** On the plane, weighted by traffic. */
  centre: Point;
  /** The root of the mean square distance from the centre. */
  radiusM: number;
  longerAxis: number;
}

export function clusterOf<Member extends Load>(members: Member[]): Cluster<Member> {
  // A cluster with no traffic still has a centre.
  const weightOf = ({ mbps }: Member): number => mbps + 1e-12;
  const mean = (value: (member: Member) => number): number =>
    sumOf(members, (member) => weightOf(member) * value(member)) / sumOf(members, weightOf);
  const centre = range(2).map((axis) => mean(({ flat }) => flat[axis])) as Point;
  const [eastM2, northM2] = range(2).map((axis) => mean(({ flat }) => (flat[axis] - centre[axis]) ** 2));
  return {
    members,
    centre,
    mbps: sumOf(members, ({ mbps }) => mbps),
    radiusM: Math.sqrt(eastM2 + northM2),
    longerAxis: eastM2 > northM2 ? 0 : 1,
  };
}

/** Cuts across the longer side, at the centre of the traffic. */
function halves<Member extends Load>({ members, centre, longerAxis }: Cluster<Member>): Member[][] {
  const ordered = sortedBy(members, ({ flat }) => flat[longerAxis]);
  const beyond = ordered.findIndex(({ flat }) => flat[longerAxis] > centre[longerAxis]);
  const cut = beyond > 0 ? beyond : ordered.length >> 1;
  return [ordered.slice(0, cut), ordered.slice(cut)];
}

/**
 * Halves the cluster of greatest `excess` until none is above 1 and there are `least`, or there are `most`.
 * Returns them from north to south.
 */
export function clustered<Member extends Load>(
  members: readonly Member[],
  excess: (cluster: Cluster<Member>) => number,
  [least, most]: [number, number] = [1, Infinity],
): Cluster<Member>[] {
  const clusters: Cluster<Member>[] = [];
  const divisible = new MinHeap();
  const put = (index: number, own: Member[]): void => {
    clusters[index] = clusterOf(own);
    if (own.length > 1) divisible.push(index, -excess(clusters[index]));
  };
  put(0, [...members]);
  while (
    divisible.size > 0 &&
    clusters.length < most &&
    (clusters.length < least || -divisible.leastKey > 1)
  ) {
    const index = divisible.pop();
    const [one, other] = halves(clusters[index]);
    put(index, one);
    put(clusters.length, other);
  }
  return sortedBy(clusters, ({ centre }) => -centre[1]);
}
