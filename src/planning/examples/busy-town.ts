import { range, sortedBy } from '../collections.js';
import type { Point } from '../geometry/crs.js';
import type { Site, SiteRole } from '../scenario/features.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { Random } from '../search/random.js';
import { generateStreets } from './streets.js';
import { ductsAlong, lonLat, scattered, type TownSize } from './town.js';

/** With 13 Mbit/s for a demand, this is the traffic density of a dense European town. */
const AREA_PER_DEMAND_M2 = 9000;
/** The quarters of high and low density are about this far apart. */
const QUARTER_M = 900;

/** An invented town with a real town's traffic, which needs sectors and frequency reuse. */
export function generateBusyTown(size: TownSize, bandwidthMHz = 100, seed = 1): ScenarioFile {
  const random = new Random(seed);
  const { streets, junctions } = generateStreets(
    Math.sqrt((size.demands * AREA_PER_DEMAND_M2) / Math.PI),
    random,
  );
  const density = ([x, y]: Point): number =>
    0.6 + 0.4 * Math.cos((Math.PI * x) / QUARTER_M) * Math.cos((Math.PI * y) / QUARTER_M);
  const building = (): Point => {
    const [x, y] = random.pick(random.pick(streets).points);
    const point: Point = [x + random.between(-35, 35), y + random.between(-35, 35)];
    return random.next() < density(point) ? point : building();
  };
  const sitesAt = (
    points: readonly Point[],
    role: SiteRole,
    prefix: string,
    extra: () => Partial<Site>,
  ): Site[] =>
    points.map((point, index) => {
      const [x, y] = lonLat(point);
      return { id: `${prefix}-${index + 1}`, roles: [role], x, y, ...extra() };
    });
  const central = sortedBy(junctions, ([x, y]) => Math.hypot(x, y)).slice(
    0,
    size.olts === 1 ? 1 : junctions.length >> 1,
  );
  const middles = streets.map(({ points }) => points[1]);
  return {
    format: 1,
    name: 'Example town with frequency reuse',
    description: 'A generated town. Its streets, demands and prices are invented.',
    crs: 'EPSG:4326',
    model: 'PON_WCN',
    parameters: {
      radio: { bandwidthMHz, antenna: { sectors: 3 } },
      wcn: { spectrum: 'REUSED', servedRatio: 0.95, sectorCost: 1500 },
      pon: { opticalClass: 'N1', portCapacityMbps: 8500 },
    },
    sites: [
      ...sitesAt(scattered(central, size.olts, 12, random), 'OLT', 'olt', () => ({ state: 'EXISTING' })),
      ...sitesAt(range(size.stations).map(building), 'STATION', 'roof', () => ({
        cost: 1000 * (3 + random.below(5)),
        heightM: 25,
      })),
      ...sitesAt(random.shuffle([...junctions]).slice(0, size.splitters), 'SPLITTER', 'cabinet', () => ({
        cost: 500,
      })),
      ...sitesAt(range(size.demands).map(building), 'DEMAND', 'demand', () => ({
        demandMbps: Number(random.between(7, 20).toFixed(1)),
      })),
      ...sitesAt(random.shuffle(middles).slice(0, size.testPoints), 'TEST_POINT', 'point', () => ({})),
    ],
    ducts: ductsAlong(streets),
  };
}
