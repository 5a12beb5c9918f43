import { expect, test } from '@jest/globals';
import geodesic from 'geographiclib-geodesic';
import { range, sumOf } from '../../../src/planning/collections.js';
import { Instance } from '../../../src/planning/instance.js';
import { toDb } from '../../../src/planning/radio/link-model.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { scenario, site } from '../../support/scenarios.js';

const linksOf = (sites, radio, more = {}) =>
  new Instance(resolveScenario(scenario('WCN', sites, { radio }, more))).linkModel;

/** By sector: the pattern's loss toward a point. */
function lossesDb(antenna, own, [x, y], more = {}) {
  const [mast, point] = [site('mast', 'STATION', 0, 0, own), site('point', 'DEMAND', x, y)];
  const { gains } = linksOf([mast, point], { antenna }, more);
  const pathDb = gains.pathLossDb(mast, point);
  return gains.rows(mast, [point]).map(([gain]) => Math.round(100 * (-toDb(gain) - pathDb)) / 100 + 0);
}

test('sectors point clockwise from north, and one sector is omnidirectional', () => {
  expect(lossesDb({ sectors: 3 }, {}, [0, 100])).toEqual([0, 30, 30]);
  expect(lossesDb({ sectors: 3 }, {}, [100, 0])).toEqual([23.01, 2.56, 30]);
  expect(lossesDb({}, {}, [0, -100])).toEqual([0]);
});

test('a site overrides each part, and a lone azimuth is a sector', () => {
  expect(lossesDb({ sectors: 3 }, { azimuthsDeg: [-90] }, [-100, 0])).toEqual([0]);
  expect(lossesDb({ sectors: 3 }, { azimuthsDeg: [270] }, [100, 0])).toEqual([30]);
  expect(lossesDb({ sectors: 2 }, { antenna: { frontToBackDb: 12 } }, [0, 100])).toEqual([0, 12]);
});

test('tilt adds a vertical loss of up to 20 dB, and both stop at the front-to-back ratio', () => {
  const own = { heightM: 101.5 };
  expect(lossesDb({ downtiltDeg: 40 }, own, [100, 0])).toEqual([3]);
  expect(lossesDb({ downtiltDeg: 0 }, own, [100, 0])).toEqual([20]);
  expect(lossesDb({ downtiltDeg: 0, sectors: 3 }, own, [100, 0])).toEqual([30, 22.56, 30]);
  expect(lossesDb({ downtiltDeg: 0 }, { ...own, antenna: { downtiltDeg: null } }, [100, 0])).toEqual([0]);
});

test('the pattern adds to a surveyed loss, and a model without cells has the best sector', () => {
  const links = [{ from: 'mast', to: 'point', pathLossDb: 100 }];
  expect(lossesDb({ sectors: 3 }, {}, [100, 0], { links })).toEqual([23.01, 2.56, 30]);
  const sites = [site('mast', 'STATION', 0, 0), site('point', 'DEMAND', 100, 0)];
  expect(linksOf(sites, { antenna: { sectors: 3 } }, { links }).receivedDbm(...sites, 43)).toBeCloseTo(
    -52.56,
  );
});

test('gain is directed', () => {
  const sites = [
    site('high', 'STATION', 0, 0, { heightM: 30 }),
    site('low', 'RELAY', 500, 0, { heightM: 5 }),
  ];
  const { gains } = linksOf(sites, {});
  expect(gains.pathLossDb(sites[0], sites[1]) - gains.pathLossDb(sites[1], sites[0])).toBeGreaterThan(1);
});

test("bearings are GeographicLib's, from true north and not the grid's", () => {
  for (const bearingDeg of [10, 100, 225, 359]) {
    const { lon2, lat2 } = geodesic.Geodesic.WGS84.Direct(60.5, 26.9, bearingDeg, 3000);
    const sites = [site('mast', 'STATION', 26.9, 60.5), site('point', 'DEMAND', lon2, lat2)];
    expect(linksOf(sites, {}, { crs: 'EPSG:4326' }).path(...sites).bearingDeg).toBeCloseTo(bearingDeg, 5);
  }
  // 3° east of the zone's meridian at 60° north, the grid's north is 2.6° east of true north.
  const sites = [site('mast', 'STATION', 667_295, 6_655_205), site('point', 'DEMAND', 667_295, 6_656_205)];
  expect(linksOf(sites, {}, { crs: 'EPSG:32633' }).path(...sites).bearingDeg).toBeCloseTo(2.6, 1);
});

test('a hexagonal grid of 19 sites at full load has the reference signal to interference ratios', () => {
  const steps = range(5, -2);
  const masts = steps.flatMap((east) =>
    steps
      .filter((north) => Math.abs(east + north) <= 2)
      .map((north) =>
        site(`${east} ${north}`, 'STATION', 500 * east + 250 * north, 250 * Math.sqrt(3) * north, {
          heightM: 25,
          azimuthsDeg: [30, 150, 270],
        }),
      ),
  );
  const axis = range(145).map((index) => 4 * (index - 72) + 0.5);
  const isInside = (x, y) =>
    Math.hypot(x, y) >= 35 && Math.abs(x) <= 250 && Math.abs(x) / 2 + (Math.abs(y) * Math.sqrt(3)) / 2 <= 250;
  const points = axis.flatMap((x) => axis.filter((y) => isInside(x, y)).map((y) => site('', 'DEMAND', x, y)));
  const { gains } = linksOf(masts, { antenna: { downtiltDeg: 12 } });
  const rows = masts.flatMap((mast) => gains.rows(mast, points));
  const ratiosDb = points
    .map((_, point) => {
      const strongest = Math.max(...rows.map((row) => row[point]));
      return toDb(strongest / (sumOf(rows, (row) => row[point]) - strongest));
    })
    .sort((one, other) => one - other);
  expect(rows).toHaveLength(57);
  for (const [share, expectedDb] of [
    [0.05, -0.9],
    [0.5, 7.7],
    [0.95, 23],
  ])
    expect(Math.abs(ratiosDb[Math.floor(share * ratiosDb.length)] - expectedDb)).toBeLessThan(0.3);
});
