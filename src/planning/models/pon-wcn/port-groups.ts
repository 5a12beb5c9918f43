import { groupBy, range, sortedBy, sumOf } from '../../collections.js';
import type { Site } from '../../scenario/features.js';
import type { FiberProblem, Traffic } from '../pon/fiber-problem.js';
import { bisected, type Place } from '../stations/places.js';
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
  /** Their traffic, in Mbit/s. */
  weight: number;
  place: Place;
}

function bundlesOf({ sites, open, builtPorts, mbps }: LoadedStations): Bundle[] {
  return [...groupBy(open, (station) => builtPorts[station])].map(([name, stations]) => ({
    stations,
    weight: mbps[name],
    place: [sites[name].x, sites[name].y],
  }));
}

/** The heaviest first, each to the lightest group. */
function byWeight(bundles: Bundle[], count: number): Bundle[][] {
  const groups = range(count).map((): Bundle[] => []);
  for (const bundle of sortedBy(bundles, ({ weight }) => -weight))
    sortedBy(groups, (group) => sumOf(group, ({ weight }) => weight))[0].push(bundle);
  return groups;
}

/** Ways to divide the built stations among `count` ports of about even traffic: compact, and then evenest. */
export function portGroupings(loaded: LoadedStations, count: number): Ports[] {
  const bundles = bundlesOf(loaded);
  return [bisected<Bundle>, byWeight].map((divide) => {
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
