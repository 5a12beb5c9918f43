import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import writeXlsx from 'write-excel-file/node';
import { numberOf } from '../../src/formats/import/values.js';
import { findProgram, testWith } from '../support/browser.js';
import { scratchFile, scratchFolder } from '../support/files.js';
import { at, codesOf, collection, convert, feature, line } from '../support/gis-files.js';

const OGR2OGR = findProgram('ogr2ogr');
const CLEAN =
  'id,name,lon,lat,cost,owner\nm1,Tour Hélène,10.5,50.25,1200.5,Télé\nm2,Château,10.51,50.26,900,Télé\n';
const SITES = [
  {
    id: 'm1',
    name: 'Tour Hélène',
    roles: ['STATION'],
    x: 10.5,
    y: 50.25,
    cost: 1200.5,
    attributes: { owner: 'Télé' },
  },
  {
    id: 'm2',
    name: 'Château',
    roles: ['STATION'],
    x: 10.51,
    y: 50.26,
    cost: 900,
    attributes: { owner: 'Télé' },
  },
];
const sitesOf = async (files, options) => (await convert(files, options)).scenario.sites;
const semicolons = CLEAN.replaceAll(',', ';');

describe('tables', () => {
  test.each([
    ['as it is', CLEAN],
    ['with semicolons and decimal commas', semicolons.replaceAll('.', ',')],
    ['with tabs and CRLF', CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')],
    ['in Latin-1', iconv.encode(CLEAN, 'latin1')],
    ['in UTF-16', iconv.encode(CLEAN, 'utf16')],
    ['with a BOM', `\ufeff${CLEAN}`],
    ['with a title row and blank rows', `Masts, 2025\n\n${CLEAN.replace('\nm2', '\n,,,,,\n\nm2')}`],
    [
      'with a row of units and a total',
      `${CLEAN.replace('\nm1', '\n,,°,°,EUR,\nm1')}Total,,21.01,80.51,2100.5,`,
    ],
    ['with a stray byte in its title', Buffer.concat([Buffer.from([65, 0xe9, 10]), Buffer.from(CLEAN)])],
    ['with an empty unnamed column', CLEAN.replaceAll('\n', ',\n')],
    ['with other letter case', CLEAN.replace('id,name,lon,lat,cost', 'ID,Name,LON,Lat,COST')],
    ['with WKT', CLEAN.replace('lon,lat', 'wkt').replace(/(10\.\d+),(50\.\d+)/g, 'POINT Z ($1 $2 7)')],
  ])('a CSV %s reads as the clean one', async (_, content) => {
    expect(await sitesOf({ 'masts.csv': content })).toEqual(SITES);
  });

  test('XLSX reads as the CSV', async () => {
    const rows = CLEAN.trim()
      .split('\n')
      .map((row) => row.split(',').map((text) => ({ value: Number(text) || text })));
    expect(await sitesOf({ 'masts.xlsx': new Uint8Array(await writeXlsx(rows).toBuffer()) })).toEqual(SITES);
  });

  test('columns can be named', async () => {
    expect(
      await sitesOf({ 'masts.csv': CLEAN.replace('lon,lat', 'p,q') }, { columns: { x: 'p', y: 'q' } }),
    ).toEqual(SITES);
  });

  test('a number reads back in either decimal style', () => {
    const property = fc.property(fc.integer({ min: -1e9, max: 1e9 }), (hundredths) => {
      const text = (hundredths / 100).toFixed(2);
      expect([numberOf(text), numberOf(text.replace('.', ','), true)]).toEqual([
        hundredths / 100,
        hundredths / 100,
      ]);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('refusals', () => {
  const entity =
    '<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY e SYSTEM "secret.txt">]><kml><Placemark><name>&e;</name><Point><coordinates>10,50</coordinates></Point></Placemark></kml>';
  const bomb = zipSync({ 'a.csv': randomBytes(600_000) });
  new DataView(bomb.buffer).setUint32(Buffer.from(bomb).lastIndexOf('PK\x01\x02') + 24, 6e8, true);
  test.each([
    [
      'a table with no coordinates',
      { 'a.csv': 'street,floors\nHigh Street,3' },
      'NO_COORDINATES',
      /street.*floors/,
    ],
    ['metres with no coordinate system', { 'a.csv': 'x,y\n500000,5500000' }, 'CRS_REQUIRED', /--crs/],
    ['a latitude beyond the pole', { 'a.csv': 'lon,lat\n37.7,-122.4' }, 'SWAPPED_COORDINATES', /row 2/],
    [
      'a cost that is no number',
      { 'a.csv': 'lon,lat,cost\n10,50,1\n10,50.1,2\n10,50.2,dear' },
      'INVALID_VALUE',
      /row 4/,
    ],
    [
      'a link to an unknown site',
      { 'a.csv': CLEAN, 'links.csv': 'from,to,pathLossDb\nm1,m9,100' },
      'UNKNOWN_SITE',
      /m1.*m9|m9.*m1/,
    ],
    ['an XML entity', { 'a.kml': entity }, 'UNREADABLE_FILE', /a\.kml/],
    [
      'a GDAL virtual file',
      {
        'a.gpkg':
          '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>b.csv</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>',
      },
      'UNKNOWN_FORMAT',
      /a\.gpkg/,
    ],
    ['a zip that unpacks past the limit', { 'a.zip': bomb }, 'LIMIT_EXCEEDED', /unpacked/],
    [
      'a cut-off GeoJSON',
      { 'a.geojson': '{"type":"FeatureCollection","features":[' },
      'UNREADABLE_FILE',
      /a\.geojson/,
    ],
  ])('%s', async (_, files, code, message) => {
    await expect(convert(files)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

describe('geometry', () => {
  test('Z values, multi-lines and collections are read', async () => {
    const raised = (...places) => places.map((place) => [...at(...place), 120, 0]);
    const mixed = {
      type: 'GeometryCollection',
      geometries: [
        { type: 'Point', coordinates: at(0, 0) },
        { type: 'LineString', coordinates: raised([0, 0], [0, 50]) },
      ],
    };
    const multi = feature('MultiLineString', [raised([0, 0], [100, 0]), raised([100, 0], [100, 100])]);
    const { scenario } = await convert({
      'a.geojson': collection(multi, { type: 'Feature', properties: {}, geometry: mixed }),
    });
    expect([scenario.sites.length, scenario.ducts.length]).toEqual([1, 3]);
    expect(scenario.ducts.flatMap(({ coordinates }) => coordinates.map(({ length }) => length))).toEqual([
      2, 2, 2, 2, 2, 2,
    ]);
  });

  test('a polygon gives a point inside it, even when its centre is outside', async () => {
    const ring = [
      [0, 0],
      [100, 0],
      [100, 100],
      [90, 100],
      [90, 10],
      [10, 10],
      [10, 100],
      [0, 100],
      [0, 0],
    ].map((place) => at(...place));
    const [{ x, y }] = await sitesOf({ 'a.geojson': collection(feature('Polygon', [ring])) });
    expect(x < at(10, 0)[0] || x > at(90, 0)[0] || y < at(0, 10)[1]).toBe(true);
  });

  test('a stray site and a swapped one are flagged by row', async () => {
    const rows = [0, 1, 2, 3, 4, 5, 6, 7].map((step) => at(100 * step, 0).join());
    const { report } = await convert({ 'masts.csv': ['lon,lat', ...rows, '50,10', '20,40'].join('\n') });
    expect(report.items.filter(({ action }) => action === 'FLAGGED')).toMatchObject([
      { code: 'SWAPPED_COORDINATES', message: expect.stringContaining('row 10') },
      { code: 'FAR_FROM_OTHERS', message: expect.stringContaining('row 11'), location: [20, 40] },
    ]);
  });

  test('repeated ids and positions are reported, and merged on request', async () => {
    const files = { 'masts.csv': 'id,lon,lat\na,10,50\na,10,50\nb,10.1,50\nc,10.1,50' };
    const kept = await convert(files);
    expect(codesOf(kept)).toEqual(expect.arrayContaining(['REPEATED_ID', 'SAME_POSITION']));
    expect(kept.scenario.sites).toHaveLength(4);
    expect(await sitesOf(files, { mergeDuplicates: true })).toHaveLength(2);
  });

  test('OFDS nodes and spans are read', async () => {
    const nodes = [0, 100].map((eastM) => ({
      id: `n${eastM}`,
      location: { type: 'Point', coordinates: at(eastM, 0) },
    }));
    const spans = [
      {
        id: 's',
        start: 'n0',
        end: 'n100',
        status: 'operational',
        route: line('s', [
          [0, 0],
          [100, 0],
        ]).geometry,
      },
    ];
    const { scenario } = await convert({ 'a.json': { networks: [{ id: 'n', nodes, spans }] } });
    expect(scenario).toMatchObject({
      sites: [{ id: 'n0' }, { id: 'n100' }],
      ducts: [{ id: 's', existing: true }],
    });
  });

  testWith(OGR2OGR).each([
    ['GPKG', 'masts.gpkg', 'EPSG:3857'],
    ['GPKG', 'masts.gpkg', 'EPSG:31467'],
    ['ESRI Shapefile', 'masts.shp', 'EPSG:25832'],
    ['GeoJSON', 'masts.geojson', 'EPSG:3035'],
    ['KML', 'masts.kml', 'EPSG:4326'],
  ])('what GDAL writes as %s (%s, %s) lands where it was, alone or zipped', async (format, name, crs) => {
    const folder = scratchFolder();
    const features = SITES.map(({ id, name, x, y, cost }) => feature('Point', [x, y], { id, name, cost }));
    execFileSync(
      OGR2OGR,
      [
        '-f',
        format,
        '-t_srs',
        crs,
        join(folder, name),
        scratchFile('masts.geojson', collection(...features)),
      ],
      { env: { ...process.env, PROJ_NETWORK: 'OFF' } },
    );
    const files = Object.fromEntries(
      readdirSync(folder).map((one) => [one, new Uint8Array(readFileSync(join(folder, one)))]),
    );
    const expected = SITES.map(({ attributes, x, y, ...site }) => ({
      ...site,
      x: expect.closeTo(x, 4),
      y: expect.closeTo(y, 4),
    }));
    for (const given of [files, { 'masts.zip': zipSync({ '../data': files }) }])
      expect(await sitesOf(given)).toMatchObject(expected);
  });
});

test('GeoJSON coordinates in quotes read as numbers, and an empty one is not taken for 0', async () => {
  const fileOf = (coordinates) => ({ 'a.geojson': JSON.stringify({ type: 'Point', coordinates }) });
  expect(await sitesOf(fileOf(['10.5', ' 50.25']))).toMatchObject([{ x: 10.5, y: 50.25 }]);
  await expect(sitesOf(fileOf(['', '50.25']))).rejects.toThrow('row 1: the geometry is malformed');
});

test('a zip with one digit changed is refused, and not read as another place', async () => {
  const zip = Buffer.from(zipSync({ 'masts.csv': Buffer.from(CLEAN) }, { level: 0 }));
  expect(await sitesOf({ 'a.zip': zip })).toEqual(SITES);
  zip.write('7', zip.indexOf('50.25'));
  await expect(sitesOf({ 'a.zip': zip })).rejects.toThrow('masts.csv fails its checksum');
});
