import { minOf, range, sortedBy } from '../collections.js';
import type { Point } from '../geometry/crs.js';
import type { Duct, Site, SiteRole } from '../scenario/features.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { Random } from '../search/random.js';
import { generateStreets, type Street } from './streets.js';

const CENTRE: Point = [10.2, 50.4];
const METRES_PER_DEGREE = 111_200;
const AREA_PER_DEMAND_M2 = 100_000;
const BRIDGE_COST_PER_M = 180;

export interface TownSize {
  demands: number;
  stations: number;
  splitters: number;
  testPoints: number;
  olts: number;
}

export const EXAMPLE_TOWN: TownSize = { demands: 40, stations: 50, splitters: 45, testPoints: 150, olts: 1 };

export function lonLat([x, y]: Point): Point {
  const longitude = CENTRE[0] + x / (METRES_PER_DEGREE * Math.cos((CENTRE[1] * Math.PI) / 180));
  return [Number(longitude.toFixed(7)), Number((CENTRE[1] + y / METRES_PER_DEGREE).toFixed(7))];
}

/** Spread out but not regular: each is the loneliest of a few random picks. */
export function scattered(places: readonly Point[], count: number, picks: number, random: Random): Point[] {
  const left = random.shuffle([...places]);
  const chosen: Point[] = [];
  while (chosen.length < Math.min(count, places.length)) {
    const gapM = (index: number): number =>
      minOf(chosen, ([x, y]) => (x - left[index][0]) ** 2 + (y - left[index][1]) ** 2);
    const best = sortedBy(
      range(picks).map(() => random.below(left.length)),
      (index) => -gapM(index),
    )[0];
    chosen.push(...left.splice(best, 1));
  }
  return chosen;
}

export function ductsAlong(streets: readonly Street[]): Duct[] {
  return streets.map(({ points, hasDuct, isBridge }, index) => ({
    id: `street-${index + 1}`,
    coordinates: points.map(lonLat),
    ...(hasDuct && { existing: true }),
    ...(isBridge && !hasDuct && { costPerM: BRIDGE_COST_PER_M }),
  }));
}

/** An invented town on real coordinates. Its area grows with its demands, so any size is about equally dense. */
export function generateTown(size: TownSize = EXAMPLE_TOWN, seed = 1): ScenarioFile {
  const random = new Random(seed);
  const radiusM = Math.sqrt((size.demands * AREA_PER_DEMAND_M2) / Math.PI);
  const { streets, junctions } = generateStreets(radiusM, random);
  const beside = ([x, y]: Point, mostM: number): Point => [
    x + random.between(-mostM, mostM),
    y + random.between(-mostM, mostM),
  ];
  const sitesAt = (
    points: readonly Point[],
    role: SiteRole,
    prefix: string,
    extra: () => Partial<Site> = () => ({}),
  ): Site[] =>
    points.map((point, index) => {
      const [x, y] = lonLat(point);
      return { id: `${prefix}-${index + 1}`, roles: [role], x, y, ...extra() };
    });
  const onDuct = streets.filter(({ hasDuct }) => hasDuct).map(({ points }) => points[0]);
  const central = sortedBy(onDuct.length > 0 ? onDuct : junctions, ([x, y]) => Math.hypot(x, y));
  const olts = size.olts === 1 ? [central[0]] : scattered([...new Set(central)], size.olts, 12, random);
  return {
    format: 1,
    name: 'Example town',
    description: 'A generated town. Its streets, demands and prices are invented.',
    crs: 'EPSG:4326',
    model: 'PON_WCN',
    parameters: { pon: { nearFarM: 2000 } },
    sites: [
      ...sitesAt(olts, 'OLT', 'olt', () => ({ state: 'EXISTING' })),
      ...sitesAt(
        scattered(junctions, size.stations, 4, random).map((point) => beside(point, 35)),
        'STATION',
        'mast',
        () => ({
          cost: 1000 * (2 + random.below(9)),
        }),
      ),
      ...sitesAt(scattered(junctions, size.splitters, 2, random), 'SPLITTER', 'cabinet', () => ({
        cost: 500,
      })),
      ...sitesAt(
        scattered(junctions, size.demands, 1, random).map((point) => beside(point, 45)),
        'DEMAND',
        'demand',
        () => ({
          demandMbps: Number(
            ((1 + 7 * random.next() ** 2) * Math.min(1, 0.6 + 16 / size.demands)).toFixed(1),
          ),
        }),
      ),
      ...sitesAt(
        scattered(
          streets.map(({ points }) => points[1]),
          size.testPoints,
          3,
          random,
        ),
        'TEST_POINT',
        'point',
      ),
    ],
    ducts: ductsAlong(streets),
  };
}
