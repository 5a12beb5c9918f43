import { expect, test } from '@jest/globals';
import { range } from '../../src/planning/collections.js';
import { Random } from '../../src/planning/search/random.js';
import { at, codesOf, collection, convert, feature, line } from '../support/gis-files.js';
import { solved } from '../support/scenarios.js';

/** Imports the lines with an OLT at the origin and these stations, and plans the fiber. */
async function planned(lines, stations, options) {
  const points = [
    feature('Point', at(0, 0), { role: 'OLT' }),
    ...stations.map((place) => feature('Point', at(...place), { role: 'STATION' })),
  ];
  const conversion = await convert(
    { 'a.geojson': collection(...lines, ...points) },
    { model: 'PON', ...options },
  );
  const { trenches } = (await solved(conversion.scenario)).pon;
  const lengthM = (kind) =>
    Math.round(trenches.reduce((total, trench) => total + (trench.kind === kind ? trench.lengthM : 0), 0));
  return { ...conversion, trenchM: lengthM('NEW_TRENCH'), dropM: lengthM('DROP') };
}

test.each([
  ['Web Mercator', 'EPSG:3857', [1_113_194.91, 8_399_737.89], 1000, 501],
  ['feet', 'EPSG:2913', [7_640_000, 680_000], 1000, 305],
])('lengths in %s are ground lengths', async (_, crs, [x, y], units, trenchM) => {
  const table = `role,wkt\nOLT,POINT (${x} ${y})\nSTATION,POINT (${x + units} ${y})\n,"LINESTRING (${x} ${y}, ${x + units} ${y})"`;
  const { pon } = await solved((await convert({ 'a.csv': table }, { crs, model: 'PON' })).scenario);
  expect(Math.round(pon.stations[0].pathLengthM)).toBe(trenchM);
});

test.each(range(8))('a route in reversed segments with loose ends is joined (seed %i)', async (seed) => {
  const random = new Random(seed);
  const corner = (index) => [50 * Math.ceil(index / 2), 50 * Math.floor(index / 2)];
  const loose = (index) => corner(index).map((metres) => metres + random.between(-0.3, 0.3));
  const lines = range(8).map((index) =>
    line(
      `s${index}`,
      random.pick([
        [loose(index), loose(index + 1)],
        [loose(index + 1), loose(index)],
      ]),
    ),
  );
  const result = await planned(lines, [corner(8)]);
  expect(codesOf(result)).not.toContain('SEPARATE_PIECE');
  expect(result.dropM).toBeLessThanOrEqual(1);
  expect(Math.abs(result.trenchM - 400)).toBeLessThan(8);
  const again = await convert({
    'a.geojson': collection(
      ...result.scenario.ducts.map(({ id, coordinates }) => feature('LineString', coordinates, { id })),
    ),
  });
  expect(again.scenario.ducts).toEqual(result.scenario.ducts);
});

test('a line that ends on the middle of another is joined', async () => {
  expect(
    await planned(
      [
        line('a', [
          [0, 0],
          [200, 0],
        ]),
        line('b', [
          [100, 0.4],
          [100, 80],
        ]),
      ],
      [[100, 80]],
    ),
  ).toMatchObject({ trenchM: 180, dropM: 0 });
});

test.each([
  [false, {}, 'CROSSING', 70],
  [true, {}, 'CROSSING_JOINED', 0],
  [true, { bridge: 'yes' }, 'BRIDGE_OR_TUNNEL', 70],
])('with joinCrossings %s, a crossing of %j is %s', async (joinCrossings, tags, code, dropM) => {
  const result = await planned(
    [
      line('a', [
        [0, 0],
        [200, 0],
      ]),
      line(
        'b',
        [
          [100, -80],
          [100, 80],
        ],
        tags,
      ),
    ],
    [[100, 70]],
    { joinCrossings },
  );
  expect(codesOf(result)).toContain(code);
  expect(result.dropM).toBe(dropM);
});

test('two cables along one trench are paid once', async () => {
  const lines = [
    line('a', [
      [0, 0],
      [200, 0],
      [200, 50],
    ]),
    line('b', [
      [0, 0.3],
      [120, 0.3],
      [199.8, 0.3],
      [199.8, -50],
    ]),
  ];
  const result = await planned(lines, [
    [200, 50],
    [199.8, -50],
  ]);
  expect(codesOf(result)).toContain('SHARED_TRENCH');
  expect(Math.abs(result.trenchM - 300)).toBeLessThan(2);
});

test('parallel ducts, loops and very short lines are kept', async () => {
  const lines = [
    line('a', [
      [0, 0],
      [100, 0],
    ]),
    line('b', [
      [0, 0],
      [50, 20],
      [100, 0],
    ]),
    line('loop', [
      [100, 0],
      [150, 0],
      [150, 50],
      [100, 0],
    ]),
    line('stub', [
      [0, 0],
      [-0.05, 0],
    ]),
  ];
  const { scenario } = await convert({ 'a.geojson': collection(...lines) });
  expect(scenario.ducts.map(({ id }) => id)).toEqual(['a', 'b', 'loop', 'stub']);
});

test('a separate piece is reported with its gap, and a site beside it drops to the piece with the OLT', async () => {
  const result = await planned(
    [
      line('a', [
        [0, 0],
        [100, 0],
        [200, 0],
      ]),
      line('b', [
        [207, 0],
        [230, 0],
      ]),
    ],
    [[220, 0]],
  );
  const item = result.report.items.find(({ code }) => code === 'SEPARATE_PIECE');
  expect(item.message).toContain('7.0 m');
  expect(item.location[0]).toBeCloseTo(at(203.5, 0)[0], 3);
  expect(result).toMatchObject({ trenchM: 200, dropM: 20 });
});
