// Small files of the kinds that importers are reported to misread. The positions are from GDAL.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { zipSync } from 'fflate';
import { placesOf } from '../../src/formats/osm/places.js';
import { readOsmXml } from '../../src/formats/readers/osm-xml.js';
import { runFiwi } from '../support/fiwi.js';
import { bytesOf, codesOf, convert } from '../support/gis-files.js';
import { bytesAt, pathOf, read } from '../support/import-fixtures.js';

const near = (point, digits = 5) => point.map((value) => expect.closeTo(value, digits));
const placesIn = ({ scenario }) => scenario.sites.map(({ x, y }) => [x, y]);
const rolesIn = ({ scenario }) =>
  Object.fromEntries(scenario.sites.map(({ id, roles }) => [id, roles.join()]));
const messagesOf = ({ report }) => report.items.map(({ message }) => message).join('\n');
const MASTS = [
  [9.302, 48.6025],
  [9.306, 48.6052],
];

test.each([
  [
    'split-dms.csv',
    {},
    [
      [-96.5575, 39.205],
      [-96.567667, 39.2125],
      [-96.565, 39.22],
    ],
  ],
  [
    'split-dms-two-row-header.csv',
    {},
    [
      [9.302, 48.6025],
      [10.41, 49.105],
    ],
  ],
  [
    'hemisphere.csv',
    {},
    [
      [-46.5575, -23.205],
      [-46.57, -23.2125],
      [-46.565, -23.22],
    ],
  ],
  [
    'dms-spelling.csv',
    {},
    [
      [-96.5575, 39.205],
      [-96.57, 39.2125],
    ],
  ],
  ['short-header.csv', {}, MASTS],
  [
    'one-column-position.csv',
    {},
    [
      [8.5575, 47.205],
      [8.57, 47.2125],
    ],
  ],
  [
    'one-column-position.json-cell.csv',
    {},
    [
      [1.5575, 47.205],
      [1.57, 47.2125],
      [1.565, 47.22],
    ],
  ],
  ['hex-wkb.csv', {}, [[8.55671875, 47.205]]],
  [
    'geojson-lines.geojsonl',
    {},
    [
      [9.3, 48.6],
      [9.31, 48.59],
    ],
  ],
  ['kml-namespace.kml', {}, [[12.5, 41.2]]],
  ['zip-drops-member.zip', {}, MASTS],
  [
    'column-for-all-files.csv customers.csv',
    { columns: { x: 'Sitelng', y: 'Sitelat' } },
    [...MASTS, [9.3002, 48.6005], [9.305, 48.606]],
  ],
  [
    'numbered-masts.csv numbered-customers.csv',
    { mergeDuplicates: true },
    [MASTS[0], [9.3002, 48.6005], MASTS[1], [9.305, 48.606]],
  ],
  ['epsg-8353.csv', { crs: 'EPSG:8353' }, [[17.11, 48.15]]],
  ['epsg-24047.csv', { crs: 'EPSG:24047' }, [[100.5, 13.75]]],
  ['epsg-31700.csv', { crs: 'EPSG:31700' }, [[26.1, 44.43]]],
])('%s has its sites in their places', async (names, options, places) => {
  expect(placesIn(await read(names, options))).toEqual(places.map((place) => near(place)));
});

test.each([
  [
    'two-ended-rows.csv',
    {},
    [
      [
        [-96.5575, 39.205],
        [-96.57, 39.2125],
      ],
      [
        [-96.57, 39.2125],
        [-96.565, 39.22],
      ],
    ],
  ],
  [
    'kml-coordinates.kml',
    {},
    [
      [
        [12.5, 41.2],
        [12.51, 41.2],
        [12.51, 41.21],
      ],
    ],
  ],
  ['zip-with-code-list.zip', {}, [[[9.3, 48.6], ...MASTS]]],
  [
    'unread-format.dxf',
    { crs: 'EPSG:25832' },
    [
      [
        [9.3, 48.6],
        [9.31, 48.6],
      ],
    ],
  ],
])('%s has its ducts, and no site', async (name, options, lines) => {
  const { sites, ducts } = (await read(name, options)).scenario;
  expect([sites, ducts.map(({ coordinates }) => coordinates)]).toEqual([
    [],
    lines.map((line) => line.map((point) => near(point, 4))),
  ]);
});

test.each([
  ['units-row.csv', {}],
  ['units-in-cell.csv', {}],
  ['units-in-header.csv', {}],
  ['units-in-header.csv', { columns: { heightM: 'Height (ft)' } }],
])('%s gives feet as metres', async (name, options) => {
  expect((await read(name, options)).scenario.sites.map(({ heightM }) => heightM)).toEqual([45.72, 30.48]);
});

test('one unknown status affects only its row', async () => {
  const result = await read('status-word.csv');
  expect(result.scenario.ducts.map(({ existing }) => existing)).toEqual([true, false, true]);
  expect(messagesOf(result)).toMatch(/row 3: status is "Abandoned"/);
});

describe('options have a scope', () => {
  const both = 'crs-for-all-files.kml crs-sites-utm.csv';

  test('a system fills in only where one is lacking', async () => {
    const result = await read(`${both} masts.csv`, { crs: 'EPSG:25832' });
    expect(placesIn(result)).toEqual(
      expect.arrayContaining([near([9.300001, 48.600003]), near([9.301996, 48.602499]), ...MASTS]),
    );
    expect(result.scenario.ducts[0].coordinates).toEqual([[9.3, 48.6], MASTS[0]]);
  });

  test('where none is lacking it overrides, with a note', async () => {
    const result = await read('kml-namespace.kml', { crs: 'EPSG:3857' });
    expect([placesIn(result), codesOf(result)]).toEqual([
      [near([0.000112, 0.00037])],
      expect.arrayContaining(['CRS_OVERRIDDEN']),
    ]);
  });

  test('a role fills in only where one is lacking, and else overrides', async () => {
    expect(rolesIn(await read('addresses.csv masts.csv', { role: 'DEMAND' }))).toEqual({
      C1: 'DEMAND',
      C2: 'DEMAND',
      M1: 'STATION',
      M2: 'STATION',
    });
    const alone = await read('masts.csv', { role: 'RELAY' });
    expect([rolesIn(alone), codesOf(alone)]).toEqual([{ M1: 'RELAY', M2: 'RELAY' }, ['ROLE_OVERRIDDEN']]);
  });

  test('the command forces either on one named file', async () => {
    const files = ['crs-sites-utm.csv', 'epsg-31700.csv', 'olt.csv'].map(pathOf);
    const { stdout } = await runFiwi([
      'convert',
      ...files,
      '--crs',
      '25832',
      '--crs',
      'epsg-31700.csv=EPSG:31700',
      '--role',
      'olt.csv=test-point',
    ]);
    expect(JSON.parse(stdout).sites).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ id: 'mast', x: expect.closeTo(26.1, 4) }),
        expect.objectContaining({ id: 'M1', x: expect.closeTo(9.302, 4) }),
        expect.objectContaining({ roles: ['TEST_POINT'], x: 9.3 }),
      ]),
    );
  });

  test('a column that no file has, and an unknown system, are refused', async () => {
    await expect(read('masts.csv', { columns: { x: 'Lonn' } })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(read('crs-sites-utm.csv', { crs: 'EPSG:99999' })).rejects.toMatchObject({
      code: 'UNKNOWN_CRS',
    });
  });

  test('an import takes the shift of the region that a place is in, and flags a system that needs a grid', async () => {
    const prague = await convert({ 'masts.csv': 'x,y\n-742000,-1043000' }, { crs: 'EPSG:5514' });
    expect([placesIn(prague), codesOf(prague)]).toEqual([[near([14.432438, 50.088572])], []]);
    expect(codesOf(await convert({ 'masts.csv': 'x,y\n2660000,5990000' }, { crs: 'EPSG:27200' }))).toEqual([
      'CRS_INEXACT',
    ]);
  });

  test('a huge number is no position in Web Mercator', async () => {
    await expect(
      convert({ 'a.geojson': { type: 'Point', coordinates: [1e30, 0] } }, { crs: 'EPSG:3857' }),
    ).rejects.toMatchObject({ code: 'POSITION_OUT_OF_RANGE' });
  });

  test('ducts of two files that share a row number are both kept', async () => {
    const table = (lon) => `id,wkt\n1,"LINESTRING(${lon} 50,${lon} 50.01)"`;
    expect(
      (await convert({ 'a.csv': table(10), 'b.csv': table(10.1) }, { mergeDuplicates: true })).scenario.ducts,
    ).toHaveLength(2);
  });
});

describe('nothing vanishes in silence', () => {
  test("KML's folders give roles and states through their parents", async () => {
    for (const layers of [[], [{ layer: 'Existing', use: 'EXISTING_DUCT' }]]) {
      const { sites, ducts } = (await read('kml-parents.kml', { layers })).scenario;
      expect(sites.slice(0, 2)).toMatchObject([
        { name: 'C1', roles: ['DEMAND'], attributes: { folder: 'Customers/North' } },
        { name: 'M1', roles: ['STATION'] },
      ]);
      expect(ducts.map(({ name, existing }) => [name, existing])).toEqual([
        ['A', true],
        ['B', undefined],
      ]);
    }
  });

  test.each([
    ['a table', (text) => text],
    [
      'a table inside another',
      (text) =>
        text
          .replace('<table>', '<table><tr><td>North</td></tr><tr><td><table>')
          .replace('</table>', '</table></td></tr></table>'),
    ],
    [
      'lines',
      (text) =>
        text.replace(/<table>.*<\/table>/, '<b>SITE_ID</b>: M1<br/>HEIGHT = 42&nbsp;m<br>STATUS: Existing'),
    ],
    [
      'a header over a row',
      (text) =>
        text.replace(
          /<table>.*<\/table>/,
          '<table><tr><th>SITE_ID<th>HEIGHT<th>STATUS<tr><td>M1<td>42<td>Existing</table>',
        ),
    ],
  ])('a description that is %s gives fields', async (_, change) => {
    const text = change(readFileSync(pathOf('kml-description.kml'), 'utf8'));
    expect((await convert({ 'a.kml': text })).scenario.sites).toMatchObject([
      { id: 'M1', heightM: 42, state: 'EXISTING' },
    ]);
  });

  test('a link, a member and a cut text are reported, and a broken vertex is refused', async () => {
    expect(messagesOf(await read('kml-network-link.kml'))).toContain(
      '"Ducts" (ducts_north.kml) is a network link',
    );
    expect(messagesOf(await read('zip-with-code-list.zip'))).toContain('codes.csv was left out');
    expect(
      messagesOf(
        await convert({ 'masts.csv': `id,name,lon,lat\n${'i'.repeat(200)},${'n'.repeat(600)},10,50` }),
      ),
    ).toMatch(/row 2: id was cut.*\n.*row 2: name was cut/);
    const broken = readFileSync(pathOf('kml-coordinates.kml'), 'utf8').replace('41.21', '41.2x');
    await expect(convert({ 'a.kml': broken })).rejects.toThrow('12.51,41.2x');
  });

  test('a zip gives up its inner zips and folders, and names the rest', async () => {
    const zip = zipSync({
      'inner.zip': bytesAt('zip-with-code-list.zip'),
      customers: { 'north.txt': bytesAt('addresses.csv') },
      'plan.pdf': bytesOf('%PDF-1.4'),
      'read me.txt': bytesOf('Hello'),
    });
    const result = await convert({ 'all.zip': zip });
    expect([rolesIn(result), result.scenario.ducts.length]).toEqual([{ C1: 'DEMAND', C2: 'DEMAND' }, 1]);
    expect(messagesOf(result)).toMatch(
      /codes.csv was left out.*\n.*plan.pdf is a PDF.*\n.*read me.txt was left out/,
    );
  });

  test('a feature of several parts carries its demand once', async () => {
    expect((await read('multipart-demand.kml')).scenario.sites).toMatchObject([
      { demandMbps: 50, x: 12.5003 },
    ]);
    const { sites } = (await convert({ 'a.csv': 'wkt,demand\n"MULTIPOINT(10 50,10.1 50)",50' })).scenario;
    expect(sites.map(({ demandMbps }) => demandMbps)).toEqual([25, 25]);
  });

  test('an export comes back with its ids and roles', async () => {
    const points = JSON.parse(readFileSync(pathOf('plan-export.geojson'), 'utf8')).features.filter(
      ({ properties }) => properties.siteId,
    );
    const { sites } = (await read('plan-export.geojson')).scenario;
    expect(sites.map(({ id, roles }) => [id, `${roles[0].toLowerCase()}s`])).toEqual(
      points.map(({ properties }) => [properties.siteId, properties.layer]),
    );
  });

  test.each([
    [{ encoding: 'windows-1251' }, 'Вишка Север'],
    [{ encoding: 'koi8-r' }, 'бХЬЙЮ яЕБЕП'],
  ])('a Shapefile takes the code page %j', async (options, name) => {
    expect((await read('shapefile-codepage.zip', options)).scenario.sites).toMatchObject([
      { id: 'M1', name, x: 25.3, y: 42.6 },
    ]);
  });
});

describe('OpenStreetMap', () => {
  const floorM2Of = (name) => placesOf(readOsmXml(Buffer.from(bytesAt(name)).toString(), name))[0].floorM2;

  test("a relation's rings are joined, and its courtyard is no floor", () => {
    expect(floorM2Of('mp-reversed-way.osm')).toBe(floorM2Of('mp-ordered.osm'));
    expect([floorM2Of('mp-ordered.osm') / 9997, floorM2Of('mp-courtyard.osm') / 3611]).toEqual(
      near([1, 1], 2),
    );
  });

  test('coordinates on ways are read, and ways with no nodes at all are named as such', async () => {
    const { ducts, sites } = (await read('osm-way-locations.osm', { estimates: { takeUp: 0.1 } })).scenario;
    expect([ducts.length, sites.filter(({ roles }) => roles[0] === 'DEMAND').length]).toEqual([6, 4]);
    const bare = readFileSync(pathOf('osm-way-locations.osm'), 'utf8').replace(/ (lat|lon)="[\d.]+"/g, '');
    await expect(convert({ 'a.osm': bare })).rejects.toThrow('not their nodes');
  });

  test('a history file is refused', async () => {
    await expect(read('history.osh.pbf')).rejects.toThrow('HistoricalInformation');
  });
});
