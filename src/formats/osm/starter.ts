import { groupBy, sortedBy, sumOf } from '../../planning/collections.js';
import { converterBetween, type Point } from '../../planning/geometry/crs.js';
import type { Landmark } from '../../planning/gis/landmark.js';
import type { Duct, Site } from '../../planning/scenario/features.js';
import type { WrittenParameters } from '../../planning/scenario/parameters/index.js';
import { sitesWithRole } from '../../planning/scenario/roles.js';
import type { Terrain } from '../../planning/scenario/terrain.js';
import { Relief } from '../../planning/terrain/relief.js';
import { counted, megabits } from '../../planning/wording.js';
import type { Estimates } from '../import/options.js';
import { MOST_ITEMS_OF_A_KIND, type ReportBuilder } from '../import/report.js';
import { isInside } from '../import/shapes.js';
import { Drawing } from '../repair/drawing.js';
import { piecesOf } from '../repair/pieces.js';
import { unreadable } from '../source.js';
import { loadsOf, trafficBasis } from './estimated-demands.js';
import { reuseParameters } from './estimated-olts.js';
import { ESTIMATORS } from './estimated-sites.js';
import { highGround } from './high-ground.js';
import { landmarksOf } from './landmarks.js';
import type { OsmData } from './osm-data.js';
import { cellOf, flattenerAt, placesOf, type Flattener, type Place } from './places.js';
import { streetsOf } from './streets.js';
import { inhabited, type Load, type Town } from './town.js';

export const OSM_CREDIT = '© OpenStreetMap contributors, ODbL 1.0';

/** Streets are kept in the cells of this size that hold a building, and two cells around. */
const AREA_CELL_M = 300;
const MOST_STREET_GAP_M = 250;

export interface StarterSetting {
  file: { name: string; format: string };
  crs: string;
  /** Polygons, in `crs`. */
  boundary: Point[][][];
  estimates: Estimates;
  /** From the user's own files, in `crs`. Their roles need no estimate. */
  ownSites: Site[];
  report: ReportBuilder;
}

export interface Starter {
  sites: Site[];
  ducts: Duct[];
  parameters: WrittenParameters;
  description: string;
  landmarks: Landmark[];
  /** More station candidates, once the ground is known. */
  hillSites(terrain: Terrain): Site[];
}

function areaAround(buildings: readonly Place[], flatten: Flattener): (point: Point) => boolean {
  const steps = [-2, -1, 0, 1, 2].map((cells) => cells * AREA_CELL_M);
  const seeds = [...groupBy(buildings, ({ flat }) => cellOf(flat, AREA_CELL_M)).values()].map(
    ([{ flat }]) => flat,
  );
  const cells = new Set(
    seeds.flatMap(([x, y]) =>
      steps.flatMap((east) => steps.map((north) => cellOf([x + east, y + north], AREA_CELL_M))),
    ),
  );
  return (point) => cells.has(cellOf(flatten(point), AREA_CELL_M));
}

function junctionsOf(streets: readonly Duct[]): Point[] {
  const arms = streets.flatMap(({ coordinates }) => [...coordinates.slice(1), ...coordinates.slice(0, -1)]);
  return [...groupBy(arms, String).values()].filter(({ length }) => length > 2).map(([point]) => point);
}

function ownLoads(sites: Site[], crs: string, flatten: Flattener): Load[] {
  const toLonLat = converterBetween(crs, 'EPSG:4326');
  return sitesWithRole({ sites }, 'DEMAND').map(({ x, y, demandMbps = 0 }) => {
    const point = toLonLat([x, y]);
    return { point, flat: flatten(point), mbps: demandMbps };
  });
}

/** A scenario to start from. The area is that of the buildings, however far ferry routes and borders reach. */
export function starterFrom(
  data: OsmData,
  { file, crs, boundary, estimates, ownSites, report }: StarterSetting,
): Starter {
  const convert = converterBetween('EPSG:4326', crs);
  const found = placesOf(data).filter(
    ({ point }) => boundary.length === 0 || boundary.some((rings) => isInside(convert(point), rings)),
  );
  const homes = found.filter(({ floorM2 }) => floorM2 > 0);
  if (data.ways.length > 0 && data.ways.every(({ vertices }) => data.runsOf(vertices).length === 0))
    throw unreadable(
      file.name,
      'has ways, but not their nodes. In Overpass, ask for `out geom`, or add `(._;>;);` before `out`.',
    );
  const incompleteIds = data.incompleteWays().map(({ id }) => `w${id}`);
  if (incompleteIds.length > 0)
    report.add(
      'DROPPED',
      'MISSING_NODES',
      `Nodes are missing or have no position in ${counted(incompleteIds.length, 'way')} of streets and buildings, as at the edge of a clipped extract. Only the rest of each was read.`,
      incompleteIds.slice(0, MOST_ITEMS_OF_A_KIND),
    );
  if (homes.length === 0)
    throw unreadable(
      file.name,
      `has no buildings${boundary.length > 0 ? ' inside the boundary' : ''}, so no demand can be estimated.`,
      'NO_BUILDINGS',
    );
  const flatten = flattenerAt(sortedBy(homes, ({ point }) => point[0])[homes.length >> 1].point);
  const all = found.map((place) => ({ ...place, flat: flatten(place.point) }));

  const isInArea = areaAround(inhabited({ places: all }), flatten);
  const drawn = streetsOf(data, isInArea);
  if (drawn.length === 0) throw unreadable(file.name, 'has no streets near its buildings.', 'NO_STREETS');
  const [main, ...islands] = piecesOf(drawn).map((lines) => lines.map((line) => drawn[line]));
  const { index, ground } = new Drawing(main, 'EPSG:4326');
  const gapM = (point: Point): number => index.nearest(ground.position(point))?.gapM ?? Infinity;
  for (const island of islands) {
    const [point] = sortedBy(island.flatMap(({ coordinates }) => coordinates).slice(0, 500), gapM);
    const message = `A piece of ${counted(island.length, 'street')} is ${gapM(point).toFixed(0)} m from the main network, and was left out.`;
    report.add('DROPPED', 'STREET_ISLAND', message, [island[0].id], convert(point));
  }
  const places = all.filter(({ point }) => gapM(point) <= MOST_STREET_GAP_M);
  const remote = groupBy(
    all.filter((place) => place.floorM2 > 0 && gapM(place.point) > MOST_STREET_GAP_M),
    ({ flat }) => cellOf(flat, 3 * AREA_CELL_M),
  );
  for (const group of remote.values()) {
    report.add(
      'DROPPED',
      'REMOTE_BUILDINGS',
      `${counted(group.length, 'building')} here lie over ${MOST_STREET_GAP_M} m from the main street network, and were left out.`,
      [],
      convert(group[0].point),
    );
  }
  if (!places.some(({ floorM2 }) => floorM2 > 0))
    throw unreadable(file.name, 'has no buildings near its main street network.', 'NO_BUILDINGS');

  const ownRoles = new Set(ownSites.flatMap(({ roles }) => roles));
  const town: Town = {
    places,
    loads: ownRoles.has('DEMAND')
      ? ownLoads(ownSites, crs, flatten)
      : loadsOf(inhabited({ places }), estimates, flatten),
    estimates,
    junctions: junctionsOf(main).map((point) => ({ point, flat: flatten(point) })),
  };
  const sites = ESTIMATORS.filter(([role]) => !ownRoles.has(role)).flatMap(([role, estimate]) => {
    const own = estimate(town);
    if (own.length > 0)
      report.add(
        'ESTIMATED',
        `ESTIMATED_${role}`,
        `${counted(own.length, `${role} site`)}, each with its basis in the attribute "estimated", such as: ${own[0].attributes?.estimated}.`,
      );
    return own;
  });
  if (!ownRoles.has('DEMAND')) {
    const basis = trafficBasis(
      sumOf(places, ({ floorM2 }) => floorM2),
      estimates,
    );
    const totalMbps = sumOf(sites, ({ demandMbps = 0 }) => demandMbps);
    report.add('ESTIMATED', 'ESTIMATED_TRAFFIC', `${megabits(totalMbps)} of demand in all: ${basis}.`);
  }
  report.add(
    'ESTIMATED',
    'ESTIMATED_PRICES',
    `${counted(main.length, 'street')} as corridors to dig, each at pon.trenchCostPerM times a factor for its class of road. No existing duct is known.`,
  );
  report.layers.push({
    file: file.name,
    format: file.format,
    name: 'OpenStreetMap',
    features: data.ways.length + data.taggedNodes.length,
    sites: sites.length,
    ducts: main.length,
    links: 0,
    columns: [],
  });
  const converted = (site: Site): Site => {
    const [x, y] = convert([site.x, site.y]);
    return { ...site, x, y };
  };
  const hillSites = (terrain: Terrain): Site[] => {
    if (ownRoles.has('STATION')) return [];
    const relief = new Relief(terrain, 'EPSG:4326');
    const spotAt = (point: Point): Town['junctions'][number] => ({ point, flat: flatten(point) });
    const tops = highGround(
      main.flatMap(({ coordinates }) => coordinates.map(spotAt)),
      sitesWithRole({ sites }, 'STATION').map(({ x, y }) => spotAt([x, y])),
      (point) => relief.spotAt(point).groundM,
      estimates.rooftopCost,
    );
    if (tops.length > 0)
      report.add(
        'ESTIMATED',
        'ESTIMATED_HIGH_GROUND',
        `${counted(tops.length, 'STATION site')} on high ground, such as: ${tops[0].attributes?.estimated}.`,
      );
    return tops.map(converted);
  };
  return {
    sites: sites.map(converted),
    hillSites,
    landmarks: landmarksOf(data, isInArea),
    ducts: main.map((duct) => ({ ...duct, coordinates: duct.coordinates.map(convert) })),
    parameters: reuseParameters(
      sumOf(town.loads, ({ mbps }) => mbps),
      sitesWithRole({ sites: [...ownSites, ...sites] }, 'OLT').length,
      { trenchCostPerM: estimates.trenchCostPerM },
    ),
    description:
      'Estimated from OpenStreetMap. Demands, sites and prices are estimates: replace them with your own before you spend money.',
  };
}
