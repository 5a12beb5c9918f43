import { expect, test } from '@jest/globals';
import { codesOf, collection, convert, feature } from '../support/gis-files.js';

const sitesOf = async (files, options) => (await convert(files, options)).scenario.sites;
const HOME = {
  id: 'a',
  roles: ['DEMAND'],
  x: 10,
  y: 50,
  demandMbps: 5,
  premises: 12,
  subscribers: 3.5,
  environment: 'RURAL_MACRO',
  terminal: { gainDb: 18, beamwidthDeg: null },
};
const MAST = { id: 'm', roles: ['STATION'], x: 10.1, y: 50, azimuthsDeg: [0, 90], downtiltsDeg: [4, 4] };

test("a site's own fields come back from GeoJSON properties", async () => {
  const features = [HOME, MAST].map(({ x, y, ...properties }) => feature('Point', [x, y], properties));
  const [home, mast] = await sitesOf({ 'sites.geojson': collection(...features) });
  expect(home).toEqual(HOME);
  expect(mast).toMatchObject(MAST);
});

test('a table gives them in its own words', async () => {
  const table =
    'id;lon;lat;mbps;Households;Subscribers;Environment;Terminal gain (dBi);terminal_beamwidth\na;10,0;50,0;5;12;3,5;rural;18 dBi;omni';
  expect(await sitesOf({ 'customers.csv': table })).toEqual([HOME]);
});

test('premises alone give subscribers and a rate, and the report says so', async () => {
  const result = await convert({ 'customers.csv': 'lon,lat,premises\n10,50,20\n10.1,50,' });
  expect(result.scenario.sites.map(({ subscribers, demandMbps }) => [subscribers, demandMbps])).toEqual([
    [6, 12],
    [undefined, 2],
  ]);
  expect(codesOf(result)).toEqual(['ESTIMATED_SUBSCRIBERS', 'ESTIMATED_RATE']);
});

test('columns of those names that mean something else stay attributes, and a bad cell is flagged', async () => {
  const result = await convert({
    'masts.csv': 'lon,lat,subscribers,environment\n10,50,40,urban',
    'customers.csv':
      'lon,lat,mbps,premises,terminal,subscribers\n10.1,50,1,1 Mill Lane,SN-1,2\n10.2,50,1,The Barn,SN-2,-1',
  });
  expect(result.scenario.sites.map(({ attributes, subscribers }) => [attributes, subscribers])).toEqual([
    [{ subscribers: 40, environment: 'urban' }, undefined],
    [{ premises: '1 Mill Lane', terminal: 'SN-1' }, 2],
    [{ premises: 'The Barn', terminal: 'SN-2', subscribers: -1 }, undefined],
  ]);
  expect(codesOf(result)).toEqual(expect.arrayContaining(['COLUMN_NOT_USED', 'RECEIVER_VALUE_NOT_USED']));
});

test('premises are shared among the points of a feature, and add up in a merge', async () => {
  const points = feature(
    'MultiPoint',
    [
      [10, 50],
      [10.1, 50],
    ],
    { mbps: 4, premises: 10, subscribers: 4 },
  );
  expect(await sitesOf({ 'a.geojson': collection(points) })).toMatchObject(
    Array(2).fill({ premises: 5, subscribers: 2 }),
  );
  const table = 'id,lon,lat,mbps,premises,subscribers\na,10,50,1,4,2\nb,10,50,1,,';
  expect(await sitesOf({ 'a.csv': table }, { mergeDuplicates: true })).toMatchObject([
    { premises: 5, subscribers: 3 },
  ]);
});

test.each([
  ['tilt,etilt', '2/4/6,1', [3, 5, 7]],
  ['downtiltsDeg', '2/2/2', [2, 2, 2]],
  ['tilt', '2/4', undefined],
  ['downtiltsDeg', '2/4', undefined],
])('three sectors with %s of %s have the tilts %j', async (columns, cells, downtiltsDeg) => {
  const result = await convert({ 'masts.csv': `lon,lat,azimuth,${columns}\n10,50,0/120/240,${cells}` });
  expect(result.scenario.sites[0].downtiltsDeg).toEqual(downtiltsDeg);
  expect(codesOf(result)).toEqual(downtiltsDeg ? [] : ['ANTENNA_VALUE_NOT_USED']);
});
