import { range } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { Site } from '../../planning/scenario/features.js';
import { counted, figure } from '../../planning/wording.js';
import { MOST_DEMAND_POINTS, type Estimates } from '../import/options.js';
import { clustered } from './clusters.js';
import { nearestTo, type Flattener, type Place } from './places.js';
import { estimated, type Load, type Town } from './town.js';

/** A demand is served whole, so it must be well under what a busy cell carries: about 80 Mbit/s in 100 MHz. */
const MOST_DEMAND_MBPS = 20;
/** One point cannot stand for customers who are further apart than about half a town's cell. */
const MOST_DEMAND_RADIUS_M = 120;
const LEAST_DEMAND_POINTS = 8;
/** Keeps a wrongly drawn building, or an extreme rate, from filling the memory. */
const MOST_PARTS_OF_A_BUILDING = 200;

function mbpsPerM2({ mbpsPer1000M2, floorM2PerPremises, takeUp, busyHourMbps }: Estimates): number {
  return mbpsPer1000M2 === undefined ? (takeUp * busyHourMbps) / floorM2PerPremises : mbpsPer1000M2 / 1000;
}

/** What the traffic rests on, for people. */
export function trafficBasis(floorM2: number, estimates: Estimates): string {
  const { mbpsPer1000M2, floorM2PerPremises, takeUp, busyHourMbps } = estimates;
  const floor = `${Math.round(floorM2).toLocaleString('en')} m² of floor`;
  if (mbpsPer1000M2 !== undefined) return `${floor} at ${figure(mbpsPer1000M2)} Mbit/s for 1,000 m²`;
  const premises = Math.round(floorM2 / floorM2PerPremises).toLocaleString('en');
  return `${premises} premises in ${floor}, at ${figure(100 * takeUp)}% take-up and ${figure(busyHourMbps)} Mbit/s each in the busy hour`;
}

/** A building with too much traffic for one demand is spread over points halfway from its middle to its walls. */
export function loadsOf(homes: readonly Place[], estimates: Estimates, flatten: Flattener): Load[] {
  return homes.flatMap(({ point, flat, floorM2, outline }) => {
    const mbps = floorM2 * mbpsPerM2(estimates);
    const parts = Math.min(MOST_PARTS_OF_A_BUILDING, Math.ceil(mbps / MOST_DEMAND_MBPS));
    if (parts <= 1) return [{ point, flat, mbps }];
    return range(parts).map((part) => {
      const corner = outline[Math.floor((part * outline.length) / parts)] ?? point;
      const inner = range(2).map((axis) => Number(((point[axis] + corner[axis]) / 2).toFixed(7))) as Point;
      return { point: inner, flat: flatten(inner), mbps: mbps / parts };
    });
  });
}

export function demands({ loads, estimates }: Town): Site[] {
  const { demandPoints } = estimates;
  const clusters = clustered(
    loads,
    ({ mbps, radiusM }) => Math.max(mbps / MOST_DEMAND_MBPS, radiusM / MOST_DEMAND_RADIUS_M),
    [demandPoints ?? LEAST_DEMAND_POINTS, demandPoints ?? MOST_DEMAND_POINTS],
  );
  return clusters.map(({ members, centre, mbps }, index) => {
    const basis = `place and demand, from ${counted(members.length, 'building')}: ${trafficBasis(mbps / mbpsPerM2(estimates), estimates)}`;
    return estimated(`demand-${index + 1}`, 'DEMAND', nearestTo(members, centre).point, basis, {
      demandMbps: Number(mbps.toPrecision(4)),
    });
  });
}
