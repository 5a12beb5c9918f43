import { groupBy, maxOf, minOf, range, sortedBy, sumOf } from '../../collections.js';
import type { Site } from '../../scenario/features.js';
import type { FiberProblem, Traffic } from '../pon/fiber-problem.js';
import type { Ports } from '../stations/site-choice.js';

export interface LoadedStations {
  /** By station, open or not. */
  sites: readonly Site[];
  open: readonly number[];
  /** As built links join them. */
  builtPorts: Ports;
  /** By port of `builtPorts`. */
  mbps: readonly number[];
}

/** Stations that must stay together, as built links join them, or one station. */
interface Bundle {
  stations: number[];
  mbps: number;
  place: [number, number];
}

function bundlesOf({ sites, open, builtPorts, mbps }: LoadedStations): Bundle[] {
  return [...groupBy(open, (station) => builtPorts[station])].map(([name, stations]) => ({
    stations,
    mbps: mbps[name],
    place: [sites[name].x, sites[name].y],
  }));
}

/** Cuts across the longer side, so that each part has its share of the traffic. */
function byPlace(bundles: Bundle[], count: number): Bundle[][] {
  if (count === 1 || bundles.length <= 1) return [bundles];
  const extent = (axis: number): number =>
    maxOf(bundles, ({ place }) => place[axis]) - minOf(bundles, ({ place }) => place[axis]);
  const axis = extent(0) >= extent(1) ? 0 : 1;
  const [ordered, lowCount] = [sortedBy(bundles, ({ place }) => place[axis]), count >> 1];
  const lowMbps = (sumOf(bundles, ({ mbps }) => mbps) * lowCount) / count;
  let sumMbps = 0;
  const misses = ordered.slice(0, -1).map(({ mbps }) => Math.abs((sumMbps += mbps) - lowMbps));
  const cut = 1 + misses.indexOf(minOf(misses, Number));
  return [...byPlace(ordered.slice(0, cut), lowCount), ...byPlace(ordered.slice(cut), count - lowCount)];
}

/** The heaviest first, each to the lightest group. */
function byWeight(bundles: Bundle[], count: number): Bundle[][] {
  const groups = range(count).map((): Bundle[] => []);
  for (const bundle of sortedBy(bundles, ({ mbps }) => -mbps))
    sortedBy(groups, (group) => sumOf(group, ({ mbps }) => mbps))[0].push(bundle);
  return groups;
}

/** Ways to divide the built stations among `count` ports of about even traffic: compact, and then evenest. */
export function portGroupings(loaded: LoadedStations, count: number): Ports[] {
  const bundles = bundlesOf(loaded);
  return [byPlace, byWeight].map((divide) => {
    const ports = range(loaded.sites.length);
    for (const group of divide(bundles, count)) {
      const stations = group.flatMap((bundle) => bundle.stations);
      for (const station of stations) ports[station] = stations[0];
    }
    return ports;
  });
}

/** Makes each group look like one demand that fills a port, which steers the fiber search to keep groups apart. */
export function groupTraffic(
  { pon }: FiberProblem,
  nodeOf: readonly number[],
  open: readonly number[],
  ports: Ports,
): Traffic {
  const names = [...new Set(open.map((station) => ports[station]))];
  return {
    demandMbps: names.map(() => pon.portCapacityMbps),
    demandsOf: new Map(open.map((station) => [nodeOf[station], [names.indexOf(ports[station])]])),
  };
}
