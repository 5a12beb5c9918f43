import { maxOf, minOf, range, sortedBy, sumOf } from '../../../collections.js';
import type { FiberProblem, Traffic } from '../../pon/fiber-problem.js';
import type { Assignment } from '../../reuse/exact/exact-loads.js';
import { portTraffic, type Ports } from '../../reuse/search/final-servers.js';
import type { ReuseWiring } from './reuse-wiring.js';

/** Stations that must stay together, as built links join them, or one station. */
interface Bundle {
  stations: number[];
  mbps: number;
  place: [number, number];
}

function bundlesOf(joint: ReuseWiring, assignment: Assignment): Bundle[] {
  const { radio, wiring } = joint;
  const built = joint.portsOf([...wiring.problem.built.values()]);
  const mbps = portTraffic(radio, assignment, built);
  return [...new Set(assignment.open.map((station) => built[station]))].map((name) => ({
    stations: assignment.open.filter((station) => built[station] === name),
    mbps: mbps[name],
    place: [radio.stations[name].x, radio.stations[name].y],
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
export function portGroupings(joint: ReuseWiring, assignment: Assignment, count: number): Ports[] {
  const bundles = bundlesOf(joint, assignment);
  return [byPlace, byWeight].map((divide) => {
    const ports = range(joint.nodeOf.length);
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
