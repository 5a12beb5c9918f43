import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { codesOf, convert } from '../support/gis-files.js';

/** In tenths of a second of arc, so that every spelling is exact. */
const SITES = [
  { id: 'a1', lon: -3_476_070, lat: 1_411_380, heightM: 45.72, mbps: 1.5 },
  { id: 'b2', lon: -3_476_436, lat: 1_411_655, heightM: 30.48, mbps: 250 },
  { id: 'c3', lon: -3_475_801, lat: 1_411_920, heightM: 7.62, mbps: 0.25 },
];
const AXES = [
  ['lat', 'Latitude', 'NS'],
  ['lon', 'Longitude', 'EW'],
];

function partsOf(tenths, sides) {
  const size = Math.abs(tenths);
  return {
    d: Math.floor(size / 36_000),
    m: Math.floor(size / 600) % 60,
    s: (size % 600) / 10,
    h: sides[Number(tenths < 0)],
    degrees: tenths / 36_000,
  };
}

/** Each gives the columns of one axis, as [heading, cell]. `n` writes a number. */
const SPELLINGS = [
  ({ degrees }, short, _, n) => [[short, n(degrees)]],
  ({ degrees }, _, long, n) => [[`${long} (WGS84)`, `${n(degrees)}°`]],
  ({ d, m, s, h }, _, long, n) => [[long, `${d}°${m}'${n(s)}"${h}`]],
  ({ d, m, s, h }, short, _, n) => [[`site_${short}`, `${h} ${d} ${m} ${n(s)}`]],
  ({ d, m, s, h }, short, _, n) => [[short.toUpperCase(), `${d}-${m}-${n(s)}${h}`]],
  ({ d, m, s, h }, short, _, n) => [[short, `${d}${h}${m}′${n(s)}″`]],
  ({ d, m, s, h }, short, _, n) => [[short, `${d}d ${m}m ${n(s)}s ${h}`]],
  ({ d, m, s, degrees }, short, _, n) => [[short, `${degrees < 0 ? '-' : ''}${d}:${m}:${n(s)}`]],
  ({ d, m, s, h }, short, _, n) => [[short, `${d}º ${n(m + s / 60)}' ${h}`]],
  ({ degrees, h }, _, long, n) => [
    [long, n(Math.abs(degrees))],
    [`${long} hemisphere`, h],
  ],
  ({ d, m, s, h }, short, _, n) => [
    [`${short}_degrees`, d],
    [`${short}_minutes`, m],
    [`${short}_seconds`, n(s)],
    [`${short}_direction`, h],
  ],
  ({ d, m, s, h }, short, _, n) => [
    [`${short}dir`, h],
    [`${short}deg`, d],
    [`${short}min`, m],
    [`${short}sec`, n(s)],
  ],
  ({ d, m, s, h }, short, _, n) =>
    [
      ['NB_DG', d],
      ['NB_MN', m],
      ['NB_SC', n(s)],
      [short === 'lat' ? 'CD_NS' : 'CD_EW', h],
    ].map(([name, cell]) => [`COR_${name}_${short.toUpperCase()}`, cell]),
  ({ d, m, s, h }, _, long, n) => [
    [`${long} deg`, d],
    ['Min', m],
    ['Sec', n(s)],
    ['', h],
  ],
];
const HEIGHTS = [
  (m, n) => ['height', n(m)],
  (m, n) => ['Height (ft)', n(m / 0.3048)],
  (m, n) => ['antenna_height_ft', n(m / 0.3048)],
  (m, n) => ['Height AGL [cm]', n(100 * m)],
  (m, n) => ['height', `${n(m / 0.3048)} feet`],
  (m, n) => ['heightM', `${n(m)} m`],
];
const RATES = [
  (mbps, n) => ['demand', n(mbps)],
  (mbps, n) => ['Demand (kbit/s)', n(1000 * mbps)],
  (mbps, n) => ['trafficGbps', n(mbps / 1000)],
  (mbps, n) => ['demand', `${n(1000 * mbps)} kbps`],
];

const styles = fc.record({
  spelling: fc.constantFrom(...SPELLINGS),
  height: fc.constantFrom(...HEIGHTS),
  rate: fc.constantFrom(...RATES),
  separator: fc.constantFrom(',', ';', '\t', '|'),
  hasDecimalCommas: fc.boolean(),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  titles: fc.array(
    fc.constantFrom(
      '',
      'Customers, north and east',
      'Latitude; longitude: WGS 84',
      'From: survey, to: planning',
      'x y',
    ),
    { maxLength: 40 },
  ),
});

function tableIn({ spelling, height, rate, separator, hasDecimalCommas, order, titles }) {
  const n = (value) => String(Number(value.toFixed(9))).replace('.', hasDecimalCommas ? ',' : '.');
  const rows = SITES.map((site) => {
    const places = AXES.map(([short, long, sides]) => spelling(partsOf(site[short], sides), short, long, n));
    const groups = [[['id', site.id]], ...places, [height(site.heightM, n)], [rate(site.mbps, n)]];
    return order.flatMap((group) => groups[group]);
  });
  const quoted = (cell) => (/[",]/.test(cell) ? `"${String(cell).replaceAll('"', '""')}"` : cell);
  const lines = [rows[0].map(([heading]) => heading), ...rows.map((row) => row.map(([, cell]) => cell))];
  return [...titles, ...lines.map((cells) => cells.map(quoted).join(separator))].join('\n');
}

test('one set of sites gives one scenario, however the table is written', async () => {
  const expected = SITES.map(({ id, lon, lat, heightM, mbps }) => ({
    id,
    roles: ['DEMAND'],
    x: expect.closeTo(lon / 36_000, 7),
    y: expect.closeTo(lat / 36_000, 7),
    heightM,
    demandMbps: mbps,
  }));
  const property = fc.asyncProperty(styles.map(tableIn), async (table) => {
    expect((await convert({ 'list.csv': table })).scenario.sites).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each([
  ['lat,lon\n391218N,0963327W', [-96.5575, 39.205]],
  ['lat;lon\n39°12\'18"N;96°33\'27"O', [-96.5575, 39.205]],
  ['Breitengrad;Längengrad\n39°12\'18"N;96°33\'27"O', [96.5575, 39.205]],
  ['lat,lon\n96.5575 W,39.205 N', [-96.5575, 39.205]],
  ['lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n-0,30,0,-0,15,0', [-0.25, -0.5]],
  ['id,lat_d,lat_m,lon_d,lon_m\na,39,30,96,15\nTotal,390,300,960,150', [96.25, 39.5]],
  ['lat,s/n,lon\n39.205,S,9.5', [9.5, 39.205]],
  ['lat,lon,lat_min,lon_min\n39.205,9.5,39,9', [9.5, 39.205]],
  ['coordinates\n"39.205, -96.5575"', [-96.5575, 39.205]],
  ['coordinates\n"-96.5575,39.205,0"', [-96.5575, 39.205]],
  ['lon_lat\n9.5 39.205', [9.5, 39.205]],
  ['name;where\na;39°12\'18"N 96°33\'27"W', [-96.5575, 39.205]],
  ['name;geo_point_2d\na;39,205, 9,5', [9.5, 39.205]],
  ['name;geo_shape\na;"{""type"":""Point"",""coordinates"":[9.5,39.205]}"', [9.5, 39.205]],
  ['id,shape\na,\\x0101000000000000000000244000000000000049 40'.replace(' ', ''), [10, 50]],
  ['X (m),Y (m)\n9.5,39.205', [9.5, 39.205]],
  ['Site,Position,\n,Lat,Lon\na,39.205,9.5', [9.5, 39.205]],
])('%j is at %j', async (table, place) => {
  const { sites } = (await convert({ 'masts.csv': table })).scenario;
  expect(sites.map(({ x, y }) => [x, y])).toEqual([place.map((value) => expect.closeTo(value, 7))]);
});

test.each([
  ['lat,lon\n39 72 18 N,96 33 27 W', /line 2: lat is "39 72 18 N"/],
  ['lat,lon\n39.2 N,96.5 N', /hemisphere of its axis/],
  ['lat,ns,lon,ew\n39.2,N,96.5,W\n39.2,N,96.5,', /line 3: ew is ""/],
  ['lat,lon,height\n39.2,9.5,3 floors', /height is "3 floors"/],
  ['wkt\nSRID=4326;POINT(10 50)\nSRID=3857;POINT(10 50)', /line 3.*not in EPSG:4326/],
  ['lat,lon,cost\n39.2,9.5,1.5m', /cost is "1.5m"/],
])('%j is refused with its cause', async (table, cause) => {
  await expect(convert({ 'masts.csv': table })).rejects.toThrow(cause);
});

test.each([
  'x1,y1,x2,y2',
  'From Lon,From Lat,To Lon,To Lat',
  'lon,lat,endLon,endLat',
  'LON_A,LAT_A,LON_B,LAT_B',
])('rows under %s are ducts, with their units', async (header) => {
  const { ducts } = (
    await convert({ 'a.csv': `${header},Length (km),cost per ft\n10,50,10.01,50,0.8,3.048` })
  ).scenario;
  expect(ducts).toMatchObject([
    {
      coordinates: [
        [10, 50],
        [10.01, 50],
      ],
      lengthM: 800,
      costPerM: 10,
    },
  ]);
});

test('a guess about the order, and a second pair of coordinates, are reported', async () => {
  expect(codesOf(await convert({ 'masts.csv': 'lat_d,lat_m,lon_d,lon_m\n39,,96,15' }))).toEqual([
    'COORDINATES_ASSUMED',
  ]);
  expect(codesOf(await convert({ 'masts.csv': 'gps\n"10.5, 50.5"' }))).toEqual(['COORDINATES_ASSUMED']);
  expect(
    codesOf(await convert({ 'masts.csv': 'site_lat,site_lon,hub_lat,hub_lon\n50,10,50.1,10.1' })),
  ).toEqual(['OTHER_COORDINATES']);
});
