import { expect, test } from '@jest/globals';
import { range, sumOf } from '../../src/planning/collections.js';
import { buildingDemands } from '../../src/formats/osm/building-demands.js';
import { sitesWithRole } from '../../src/planning/scenario/roles.js';
import { Extract, suburb } from '../support/extracts.js';
import { at, bytesOf, codesOf, convert } from '../support/gis-files.js';

const buildingsOf = (extract, options) =>
  buildingDemands({ name: 'town.osm', bytes: bytesOf(extract.files['town.osm']) }, options);
const totalOf = (sites, field) => sumOf(sites, (site) => site[field] ?? 0);

/** What `draw` adds to the premises of a hamlet of ten houses. */
async function addedBy(draw) {
  const extract = new Extract().streets(0, 2, 2);
  for (const house of range(10)) extract.box(5 + 19 * house, 10, 12, 12);
  draw(extract);
  return totalOf(await buildingsOf(extract), 'premises') - 10;
}

test.each([
  ['a large house', 22, { building: 'house', 'building:levels': '3' }, 1],
  ['a building like its neighbours', 13, { building: 'yes' }, 1],
  ['a garage that is not tagged as one', 6, { building: 'yes' }, 0],
  ['the same with an address', 6, { building: 'yes', 'addr:housenumber': '3' }, 1],
  ['a stable with an address', 20, { building: 'stable', 'addr:housenumber': '3' }, 0],
  ['a barn that is not tagged as one', 25, { building: 'yes' }, 1],
  ['a house with two numbers', 12, { building: 'house', 'addr:housenumber': '3;5' }, 2],
  ['flats that are counted', 20, { building: 'apartments', 'building:flats': '7' }, 7],
  ['flats of five storeys', 21, { building: 'apartments', 'building:levels': '5' }, 20],
  ['any building of five storeys', 21, { building: 'yes', 'building:levels': '5' }, 20],
  ['flats with a count that is no number', 21, { building: 'apartments', 'building:flats': 'many' }, 12],
  ['a terrace', 21, { building: 'terrace' }, 6],
  ['a factory', 70, { building: 'industrial' }, 1],
  ['a school', 40, { building: 'yes', amenity: 'school', 'building:levels': '4' }, 1],
])('%s', async (_, sideM, tags, premises) => {
  expect(await addedBy((extract) => extract.box(10, 50, sideM, sideM, tags))).toBe(premises);
});

test.each([
  ['residential', 22],
  ['industrial', 2],
  ['farmyard', 1],
  ['allotments', 0],
])('two large buildings on %s land hold %i', async (landuse, premises) => {
  const draw = (extract) => {
    extract.box(5, 45, 90, 50, { landuse });
    for (const westM of [10, 50]) extract.box(westM, 50, 25, 25);
  };
  expect(await addedBy(draw)).toBe(premises);
});

test('addresses and shops count in their building, and a shop in none counts alone', async () => {
  const draw = (extract) => {
    extract.box(10, 50, 14, 14);
    for (const door of range(3)) extract.node(12 + 4 * door, 49.5, { 'addr:housenumber': `${door + 1}` });
    extract.node(15, 55, { shop: 'bakery', 'addr:housenumber': '1' });
    extract.node(80, 80, { shop: 'kiosk' });
  };
  expect(await addedBy(draw)).toBe(4);
});

test.each(range(3))('a suburb of large detached houses has one premises in each (seed %i)', async (seed) => {
  const extract = suburb(5, seed);
  if (seed > 0) extract.box(-5, -5, 510, 510, { landuse: 'residential' });
  expect(totalOf(await buildingsOf(extract), 'premises')).toBe(200);
});

test.each([
  [{}, 200, 0.3],
  [{ premises: 750, takeUp: 0.4 }, 750, 0.4],
])('with %j, the demands and the buildings have the same totals', async (estimates, premises, takeUp) => {
  const { scenario, report } = await convert(suburb(5).files, { estimates });
  for (const sites of [scenario.sites, await buildingsOf(suburb(5), { estimates })]) {
    expect(totalOf(sites, 'premises') / premises).toBeCloseTo(1, 3);
    expect(totalOf(sites, 'subscribers') / premises).toBeCloseTo(takeUp, 3);
    expect(totalOf(sites, 'demandMbps') / premises).toBeCloseTo(2 * takeUp, 3);
  }
  expect(report.items.find(({ code }) => code === 'ESTIMATED_PREMISES').message).toMatch(`${premises} homes`);
});

test('a lone house far from the rest is a demand of its own', async () => {
  const extract = suburb(3).streets(300, 4, 1);
  extract.box(600, 10, 12, 12);
  const { scenario } = await convert(extract.files);
  expect(sitesWithRole(scenario, 'DEMAND').filter(({ x }) => x > at(500, 0)[0])).toMatchObject([
    { premises: 1 },
  ]);
});

test("a total that the user's own demands leave no use for is flagged", async () => {
  const files = { ...suburb(2).files, 'customers.csv': `lon,lat,mbps\n${at(50, 50)},3` };
  expect(codesOf(await convert(files, { estimates: { premises: 90 } }))).toContain('OPTION_NOT_USED');
});

test('an extract of sheds alone is refused, with the way round', async () => {
  const extract = new Extract().streets(0, 1, 1);
  extract.box(10, 10, 3, 3);
  await expect(convert(extract.files)).rejects.toThrow('floorM2PerPremises');
});
