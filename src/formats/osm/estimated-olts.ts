import { groupBy, sortedBy, sumOf } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { Site } from '../../planning/scenario/features.js';
import type { WrittenParameters } from '../../planning/scenario/parameters/index.js';
import { USUAL_OLT_COST } from '../import/options.js';
import { clustered, clusterOf, type Cluster } from './clusters.js';
import { byCell, nearestTo } from './places.js';
import { estimated, type Load, type Town } from './town.js';

/** What XGS-PON's 9,953 Mbit/s leave after error correction and framing. */
const XGS_PON_PORT_MBPS = 8500;
const USUAL_PORTS = 16;
/** Ports are counted as half full: stations pack badly, cooperation counts twice, and traffic grows. */
const PLANNED_PORT_MBPS = XGS_PON_PORT_MBPS / 2;
/** As the crow flies. A path in a tree of least trench is up to four times that, and a PON reaches 20 km. */
const MOST_OLT_RADIUS_M = 5000;
/** This much of the traffic may lie further out: no operator builds an OLT for a few farms, and fiber along a road still reaches them. */
const MOST_FAR_SHARE = 0.03;
/** Traffic is summed over squares of this size before the centres are sought. */
const SQUARE_M = 1000;
const CENTRING_ROUNDS = 8;
/** A junction further from an area's centre may well lie in another area. */
const MOST_JUNCTION_GAP_M = 1000;

/** Written out, so that a planner sees what was assumed: a three-sector network on XGS-PON, with ports for each OLT's share. */
export function reuseParameters(
  totalMbps: number,
  oltCount: number,
  pon: WrittenParameters['pon'] = {},
): WrittenParameters {
  const ports = Math.ceil(totalMbps / PLANNED_PORT_MBPS / Math.max(1, oltCount));
  return {
    radio: { antenna: { sectors: 3 } },
    wcn: { spectrum: 'REUSED', servedRatio: 0.95 },
    pon: {
      ...pon,
      opticalClass: 'N1',
      portCapacityMbps: XGS_PON_PORT_MBPS,
      oltPorts: Math.min(1_000_000, Math.max(USUAL_PORTS, ports)),
    },
  };
}

/** Moves each centre to the middle of the traffic that is nearest to it, a few times over. */
function areasAround(loads: readonly Load[], starts: Point[]): Cluster<Load>[] {
  let centres = starts;
  let areas: Cluster<Load>[] = [];
  for (let round = 0; round < CENTRING_ROUNDS; round++) {
    const hubs = centres.map((flat) => ({ flat }));
    areas = [...groupBy(loads, ({ flat }) => nearestTo(hubs, flat)).values()].map(clusterOf);
    centres = areas.map(({ centre }) => centre);
  }
  return areas;
}

/** Adds centres where the most traffic is furthest out of reach, until little is. */
function centresInReach(loads: readonly Load[]): Point[] {
  const squares = byCell(loads, SQUARE_M).map((members): Load => {
    const { centre, mbps } = clusterOf(members);
    return { point: members[0].point, flat: centre, mbps };
  });
  const spareMbps = MOST_FAR_SHARE * sumOf(squares, ({ mbps }) => mbps);
  let areas = [clusterOf(squares)];
  for (let added = 1; added < squares.length; added++) {
    const far = areas.flatMap(({ members, centre: [x, y] }) =>
      members
        .map((load) => ({ ...load, awayM: Math.hypot(load.flat[0] - x, load.flat[1] - y) }))
        .filter(({ awayM }) => awayM > MOST_OLT_RADIUS_M),
    );
    if (sumOf(far, ({ mbps }) => mbps) <= spareMbps) break;
    const [worst] = sortedBy(far, ({ mbps, awayM }) => -mbps * awayM);
    areas = areasAround(squares, [...areas.map(({ centre }) => centre), worst.flat]);
  }
  return areas.map(({ centre }) => centre);
}

/** What the report says of any OLT that is estimated. */
export function oltCaveat(cost: number): string {
  return `An estimated OLT costs ${cost.toLocaleString('en')} if a plan uses it, without its ports; set that with --estimate oltCost=N. Its own feed from the core network is not planned, and is in no plan's cost.`;
}

export function olts({ loads, places, junctions, estimates }: Town): Site[] {
  const exchanges = places.filter(
    ({ tags }) => tags.telecom === 'exchange' || tags.man_made === 'telephone_office',
  );
  const hubs = centresInReach(loads).map((flat) => ({ flat }));
  const areas = sortedBy(
    [...groupBy(loads, ({ flat }) => nearestTo(hubs, flat)).values()].flatMap((members) =>
      clustered(members, ({ mbps }) => mbps / (USUAL_PORTS * PLANNED_PORT_MBPS)),
    ),
    ({ centre }) => -centre[1],
  );
  const centres = areas.map(({ centre }) => ({ flat: centre }));
  return areas.map(({ members, centre }, index) => {
    const own = exchanges.filter(({ flat }) => nearestTo(centres, flat).flat === centre);
    const near = junctions.filter(
      ({ flat }) => Math.hypot(flat[0] - centre[0], flat[1] - centre[1]) <= MOST_JUNCTION_GAP_M,
    );
    const [spots, basis] =
      own.length > 0
        ? [own, 'cost, for a mapped telephone exchange']
        : [
            near.length > 0 ? near : members,
            `place and cost, at the ${near.length > 0 ? 'junction' : 'customer'} nearest the centre of the demand`,
          ];
    return estimated(`olt-${index + 1}`, 'OLT', nearestTo(spots, centre).point, basis, {
      cost: estimates.oltCost ?? USUAL_OLT_COST,
    });
  });
}
