import { sortedBy } from '../../planning/collections.js';
import type { Site } from '../../planning/scenario/features.js';
import { cleanText } from '../import/values.js';
import { clustered } from './clusters.js';
import { byCell, type Place } from './places.js';
import { estimated, type Load, type Town } from './town.js';

const MAST_COST_SHARE = 0.4;
/** A three-sector station carries about ten times this, so the search has a choice of several for each. */
const MOST_MBPS_FOR_A_CANDIDATE = 35;
/** How far an antenna stands above its roof. */
const POLE_M = 3;

const isMast = ({ tags }: Place): boolean =>
  /^(mast|tower|communications_tower|water_tower|chimney)$/.test(tags.man_made ?? '');

/** Any mast beats any building, and a tall, large building beats a low, small one. */
const suitability = (place: Place): number =>
  (isMast(place) ? 1e12 : 0) + Math.max(1, place.heightM ?? 0) * Math.sqrt(place.floorM2);

function stationAt(place: Place, rooftopCost: number): Site {
  const { id, point, tags, heightM } = place;
  const [kind, basis, cost, poleM] = isMast(place)
    ? ['mast', 'cost, for a mapped mast or tower', rooftopCost * MAST_COST_SHARE, 0]
    : ['roof', 'suitability, cost and height, for the most prominent building nearby', rooftopCost, POLE_M];
  return estimated(`${kind}-${id}`, 'STATION', point, basis, {
    ...(tags.name && { name: cleanText(tags.name, 500) }),
    ...(heightM !== null && { heightM: Number((heightM + poleM).toFixed(1)) }),
    cost,
  });
}

/** The best place in each square of a grid. A square with much traffic is halved until each part has little. */
export function stations({ places, loads, estimates }: Town): Site[] {
  const spots: (Load & { place?: Place })[] = [
    ...places
      .filter((place) => isMast(place) || place.floorM2 > 0)
      .map((place) => ({ point: place.point, flat: place.flat, mbps: 0, place })),
    ...loads,
  ];
  return byCell(spots, estimates.stationSpacingM)
    .flatMap((square) => clustered(square, ({ mbps }) => mbps / MOST_MBPS_FOR_A_CANDIDATE))
    .flatMap(({ members }) =>
      sortedBy(
        members.flatMap(({ place }) => place ?? []),
        (place) => -suitability(place),
      ).slice(0, 1),
    )
    .map((place) => stationAt(place, estimates.rooftopCost));
}
