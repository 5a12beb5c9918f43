import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import geographiclib from 'geographiclib-geodesic';
import { inexactness, lonLatConverter } from '../../src/planning/geometry/crs.js';
import { meetsBox } from '../../src/planning/geometry/display.js';
import { groundOf } from '../../src/planning/geometry/ground.js';

const { WGS84 } = geographiclib.Geodesic;
const distanceM = (crs, from, to) =>
  groundOf(crs).distanceM(groundOf(crs).position(from), groundOf(crs).position(to));

test('ground distances are within 1 mm of the geodesic up to 40 km', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(-180, 180),
    between(-85, 85),
    between(0, 360),
    between(0, 40_000),
    (lon, lat, bearing, lengthM) => {
      const { lon2, lat2 } = WGS84.Direct(lat, lon, bearing, lengthM);
      expect(Math.abs(distanceM('EPSG:4326', [lon, lat], [lon2, lat2]) - lengthM)).toBeLessThan(0.001);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('Web Mercator units and feet become true metres', () => {
  expect(distanceM('EPSG:3857', [0, 8_399_738], [1000, 8_399_738])).toBeCloseTo(501.26, 1);
  expect(distanceM('EPSG:2913', [7_650_000, 680_000], [7_651_000, 680_000])).toBeCloseTo(304.8, 0);
});

// The expected positions are from PROJ 9.
test.each([
  ['EPSG:27700', [530000, 180000], [-0.128354, 51.503991]],
  ['EPSG:31467', [3500000, 5400000], [8.998975, 48.737535]],
  ['EPSG:3945', [1914000, 4224000], [5.723565, 45.183605]],
  ['EPSG:2053', [95000, 2900000], [28.04948, -26.205953]],
  ['EPSG:27572', [600000, 2428000], [2.336506, 48.850347]],
  ['EPSG:28992', [121000, 487000], [4.887971, 52.369826]],
  ['EPSG:2056', [2683000, 1248000], [8.53769, 47.377607]],
  ['EPSG:8353', [-573500.634, -1280184.515], [17.11, 48.15]],
  ['EPSG:24047', [662690.925, 1520229.728], [100.5, 13.75]],
  ['EPSG:31700', [587700.429, 326177.222], [26.1, 44.43]],
])('%s lands within 2 m of its place', (crs, point, expected) => {
  expect(distanceM('EPSG:4326', lonLatConverter(crs)(point), expected)).toBeLessThan(2);
});

test('a system with a shift for each country is off by no more than its warning says', () => {
  const offM = distanceM(
    'EPSG:4326',
    lonLatConverter('EPSG:5514')([-742000, -1043000]),
    [14.432438, 50.088572],
  );
  expect(offM).toBeLessThan(10);
  expect(Number(/can be (\d+) m/.exec(inexactness('EPSG:5514', 'scenarioOffM'))[1])).toBeGreaterThanOrEqual(
    offM,
  );
  expect(inexactness('EPSG:28992', 'scenarioOffM')).toBeNull();
});

test('a line meets a box that it crosses with no vertex inside, also over the antimeridian', () => {
  expect(
    meetsBox(
      [
        [-1, 0.5],
        [2, 0.5],
      ],
      [0, 0, 1, 1],
    ),
  ).toBe(true);
  expect(
    meetsBox(
      [
        [-1, 0.5],
        [0.4, 2],
      ],
      [0, 0, 1, 1],
    ),
  ).toBe(false);
  expect(
    [
      [-179, 0],
      [0, 0],
    ].map((point) => meetsBox([point], [170, -1, -170, 1])),
  ).toEqual([true, false]);
});
