import { clamp, maxOf, range, sumOf } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { Site } from '../../planning/scenario/features.js';
import { counted, figure } from '../../planning/wording.js';
import { MOST_DEMAND_POINTS, type Estimates } from '../import/options.js';
import { clustered, type Cluster } from './clusters.js';
import { nearestTo, type Place } from './places.js';
import { estimated, inhabited, type Load, type Town } from './town.js';

/** A demand is served whole, so it must be well under what a busy cell carries: about 80 Mbit/s in 100 MHz. */
const MOST_DEMAND_MBPS = 20;
/** One point cannot stand for customers who are further apart than about half a town's cell. */
const MOST_DEMAND_RADIUS_M = 120;
/** That radius is a mean. No building is further than this from its point, as a lone farm beyond a hill could be. */
const MOST_DEMAND_REACH_M = 200;
/** Over roofs a signal reaches less than half as far, so a plan that just reaches a point misses more of the buildings around it. */
const URBAN_SIZE_SHARE = 0.5;
const LEAST_DEMAND_POINTS = 8;
/** Keeps a wrongly drawn building, or an extreme rate, from filling the memory. */
const MOST_PARTS_OF_A_BUILDING = 200;

/** A building, or an even share of one. */
interface Part extends Load, Pick<Place, 'premises' | 'floorM2'> {
  placeId: string;
}

type Size = Pick<Place, 'premises' | 'floorM2'>;

export function trafficMbps({ premises, floorM2 }: Size, estimates: Estimates): number {
  const { mbpsPer1000M2, takeUp, busyHourMbps } = estimates;
  return mbpsPer1000M2 === undefined ? premises * takeUp * busyHourMbps : (floorM2 * mbpsPer1000M2) / 1000;
}

const whole = (value: number): string => Math.round(value).toLocaleString('en');

/** What the traffic of these buildings rests on, for people. */
export function trafficBasis(sizes: readonly Size[], estimates: Estimates): string {
  const { mbpsPer1000M2, takeUp, busyHourMbps } = estimates;
  if (mbpsPer1000M2 !== undefined)
    return `${whole(sumOf(sizes, ({ floorM2 }) => floorM2))} m² of floor at ${figure(mbpsPer1000M2)} Mbit/s for 1,000 m²`;
  return `${whole(sumOf(sizes, ({ premises }) => premises))} premises, at ${figure(100 * takeUp)}% take-up and ${figure(busyHourMbps)} Mbit/s each in the busy hour`;
}

/** What the number of premises rests on, for people. */
export function premisesBasis(places: readonly Place[], estimates: Estimates): string {
  const { floorM2PerPremises, premises: given } = estimates;
  const homes = places.filter(({ premises }) => premises > 0);
  const count = `${whole(sumOf(homes, ({ premises }) => premises))} homes and businesses in ${whole(homes.length)} buildings and mapped points`;
  const rule = floorM2PerPremises
    ? `floor area, at ${figure(floorM2PerPremises)} m² each`
    : "each building's type, flats, addresses, land use and size";
  return given
    ? `${count}: the total as given, shared out by ${rule}.`
    : `${count}, by ${rule}. If you know the true total, give it with --estimate premises=N, or in the import form.`;
}

/** A building with too much traffic for one demand is spread over points halfway from its middle to its walls. */
export function loadsOf(town: Pick<Town, 'places' | 'estimates' | 'flatten'>): Part[] {
  return inhabited(town).flatMap((place) => {
    const { id: placeId, point, flat, outline } = place;
    const mbps = trafficMbps(place, town.estimates);
    const parts = clamp(Math.ceil(mbps / MOST_DEMAND_MBPS), 1, MOST_PARTS_OF_A_BUILDING);
    const share = {
      placeId,
      mbps: mbps / parts,
      premises: place.premises / parts,
      floorM2: place.floorM2 / parts,
    };
    if (parts === 1) return [{ point, flat, ...share }];
    return range(parts).map((part) => {
      const corner = outline[Math.floor((part * outline.length) / parts)] ?? point;
      const inner = range(2).map((axis) => Number(((point[axis] + corner[axis]) / 2).toFixed(7))) as Point;
      return { point: inner, flat: town.flatten(inner), ...share };
    });
  });
}

/** Above 1 if one point cannot stand for the cluster. */
function excessOf({ members, centre, mbps, radiusM }: Cluster<Part>, { environments }: Town): number {
  const [x, y] = nearestTo(members, centre).flat;
  const reachM = maxOf(members, ({ flat }) => Math.hypot(flat[0] - x, flat[1] - y));
  const sizeShare = environments.at([x, y]) === 'RURAL_MACRO' ? 1 : URBAN_SIZE_SHARE;
  const size = Math.max(radiusM / MOST_DEMAND_RADIUS_M, reachM / MOST_DEMAND_REACH_M);
  return Math.max(mbps / MOST_DEMAND_MBPS, size / sizeShare);
}

export function demands(town: Town): Site[] {
  const { estimates } = town;
  const { demandPoints, takeUp } = estimates;
  const clusters = clustered(loadsOf(town), (cluster) => excessOf(cluster, town), [
    demandPoints ?? LEAST_DEMAND_POINTS,
    demandPoints ?? MOST_DEMAND_POINTS,
  ]);
  const rounded = (value: number): number => Number(value.toPrecision(4));
  return clusters.map(({ members, centre, mbps }, index) => {
    const buildings = counted(new Set(members.map(({ placeId }) => placeId)).size, 'building');
    const basis = `place and demand, from ${buildings}: ${trafficBasis(members, estimates)}`;
    const premises = sumOf(members, (member) => member.premises);
    return estimated(`demand-${index + 1}`, 'DEMAND', nearestTo(members, centre).point, basis, {
      demandMbps: rounded(mbps),
      premises: rounded(premises),
      subscribers: rounded(premises * takeUp),
    });
  });
}
