import { maxOf } from '../../planning/collections.js';
import type { Site } from '../../planning/scenario/features.js';
import type { WrittenParameters } from '../../planning/scenario/parameters/index.js';
import { clustered } from './clusters.js';
import { nearestTo } from './places.js';
import { estimated, type Town } from './town.js';

/** What XGS-PON's 9,953 Mbit/s leave after error correction and framing. */
const XGS_PON_PORT_MBPS = 8500;
const USUAL_PORTS = 16;
/** Ports are counted as half full: stations pack badly, cooperation counts twice, and traffic grows. */
const PLANNED_PORT_MBPS = XGS_PON_PORT_MBPS / 2;
/** As the crow flies. A path in a tree of least trench is up to four times that, and a PON reaches 20 km. */
const MOST_OLT_RADIUS_M = 5000;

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

export function olts({ loads, places, junctions }: Town): Site[] {
  const exchanges = places.filter(
    ({ tags }) => tags.telecom === 'exchange' || tags.man_made === 'telephone_office',
  );
  const areas = clustered(loads, ({ members, centre: [x, y], mbps }) => {
    const farthestM = maxOf(members, ({ flat }) => Math.hypot(flat[0] - x, flat[1] - y));
    return Math.max(mbps / (USUAL_PORTS * PLANNED_PORT_MBPS), farthestM / MOST_OLT_RADIUS_M);
  });
  return areas.map(({ members, centre }, index) => {
    const id = `olt-${index + 1}`;
    const own = exchanges.filter(({ flat }) => {
      const centres = areas.map((area) => ({ flat: area.centre }));
      return nearestTo(centres, flat).flat === centre;
    });
    if (own.length > 0)
      return estimated(id, 'OLT', nearestTo(own, centre).point, 'a mapped telephone exchange');
    const { point } = nearestTo(junctions.length > 0 ? junctions : members, centre);
    return estimated(id, 'OLT', point, 'the junction nearest the centre of the demand');
  });
}
