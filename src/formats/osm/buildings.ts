// Joins each building with what else the map says of it: its land, its addresses, its businesses and its walls.
import { sortedBy } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { ringArea } from '../import/shapes.js';
import { areaFinder } from './areas.js';
import type { OsmData } from './osm-data.js';
import { polygonsOfRelations, type Flattener, type MappedPlace } from './places.js';
import { addressesOf, isBusiness, landUseOf, type LandUse } from './tags.js';

const BUILDING_CELL_M = 100;
const LAND_CELL_M = 500;
/** A door or a shop front is mapped on the wall, or this little beside it. */
const WALL_M = 2;
const WALL_STEPS: Point[] = [
  [0, 0],
  [WALL_M, 0],
  [-WALL_M, 0],
  [0, WALL_M],
  [0, -WALL_M],
];

export interface Land {
  use: LandUse;
  rings: Point[][];
}

export interface Building {
  place: MappedPlace;
  flat: Point;
  rings: Point[][];
  land: Land | undefined;
  /** Its own, and those of the points in it. */
  addresses: Set<string>;
  businessCount: number;
  /** Whether it shares a corner with another building, as in a row or a city block. */
  isAttached: boolean;
}

/** The smallest first, so that a yard counts before the district around it. */
function landsOf(data: OsmData, flatten: Flattener): Land[] {
  const drawn = [
    ...data.ways
      .filter(({ tags }) => landUseOf(tags))
      .map(({ tags, vertices }) => ({ tags, polygons: [[data.runsOf(vertices).flat()]] })),
    ...polygonsOfRelations(data, data.lands),
  ];
  const lands = drawn.flatMap(({ tags, polygons }) => {
    const use = landUseOf(tags);
    return polygons.flatMap((rings) =>
      use && rings[0].length > 2 ? { use, rings: rings.map((ring) => ring.map(flatten)) } : [],
    );
  });
  return sortedBy(lands, ({ rings }) => ringArea(rings[0]));
}

function markAttached(buildings: readonly Building[]): void {
  const owners = new Map<string, Building>();
  for (const building of buildings) {
    for (const corner of building.place.outline.map(String)) {
      const other = owners.get(corner);
      if (other && other !== building) other.isAttached = building.isAttached = true;
      else owners.set(corner, building);
    }
  }
}

/** `alone` are the inhabited places that are no outline of a building and stand in none. */
export function buildingsOf(
  data: OsmData,
  places: readonly MappedPlace[],
  flatten: Flattener,
): { buildings: Building[]; alone: MappedPlace[] } {
  const landAt = areaFinder(landsOf(data, flatten), LAND_CELL_M);
  const buildings = places
    .filter(({ footprintM2 }) => footprintM2 > 0)
    .map((place) => ({
      place,
      flat: place.flat,
      rings: [place.outline.map(flatten)],
      land: landAt(place.flat),
      addresses: new Set(addressesOf(place.tags)),
      businessCount: isBusiness(place.tags) ? 1 : 0,
      isAttached: false,
    }));
  markAttached(buildings);
  const buildingAt = areaFinder(buildings, BUILDING_CELL_M);
  const hostOf = ([x, y]: Point): Building | undefined =>
    WALL_STEPS.reduce<Building | undefined>(
      (host, [east, north]) => host ?? buildingAt([x + east, y + north]),
      undefined,
    );
  for (const { point, addresses } of data.addressNodes) {
    const host = hostOf(flatten(point));
    for (const address of addresses) host?.addresses.add(address);
  }
  const alone: MappedPlace[] = [];
  for (const place of places.filter(({ footprintM2, floorM2 }) => footprintM2 === 0 && floorM2 > 0)) {
    const host = hostOf(place.flat);
    if (!host) alone.push(place);
    else if (isBusiness(place.tags)) host.businessCount++;
  }
  return { buildings, alone };
}
