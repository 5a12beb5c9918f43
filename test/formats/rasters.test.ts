import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { zipSync } from 'fflate';
import { Relief } from '../../src/planning/terrain/relief.js';
import { findProgram, testWith } from '../support/browser.js';
import { scratchFile } from '../support/files.js';
import { at, bytesOf, codesOf, convert, osmXml, village } from '../support/gis-files.js';
import { scenario, site } from '../support/scenarios.js';
import { asciiGrid } from '../support/terrain.js';

const GDALWARP = findProgram('gdalwarp');
const PLACES = [at(-400, -300), at(130, 70), at(510, 380)];
const MASTS = ['id,lon,lat', ...PLACES.map((place, index) => `m${index},${place}`)].join('\n');
const AROUND = [9.95, 49.97, 10.05, 50.03];
/** A plane, which bilinear sampling gives exactly. It rises 7 m in 100 to the east and 4.5 to the north. */
const slope = (lon, lat) => Number((600 + 5000 * (lon - 10) + 5000 * (lat - 50)).toFixed(2));
const GRID = asciiGrid(AROUND, 0.001, slope);

function groundAt({ scenario: { terrain, crs } }, places = PLACES) {
  const relief = new Relief(terrain, crs);
  return places.map((place) => relief.spotAt(place).groundM);
}
const near = (heightsM, digits = 1) => heightsM.map((heightM) => expect.closeTo(heightM, digits));
const TRUE_M = PLACES.map((place) => slope(...place));
const withMasts = (files, options) => convert({ 'masts.csv': MASTS, ...files }, options);

function warped(...options) {
  const path = scratchFile('dem.asc', GRID);
  // Toward coarser cells, GDAL would blur the plane.
  if (!options.includes('-tr')) options.push('-ts', '250', '250');
  execFileSync(GDALWARP, [
    '-q',
    '-s_srs',
    'EPSG:4326',
    '-ot',
    'Float32',
    '-r',
    'bilinear',
    '-et',
    '0',
    '-dstnodata',
    '-9999',
    ...options,
    path,
    `${path}.tif`,
  ]);
  return `${path}.tif`;
}

function translated(path, ...options) {
  execFileSync('gdal_translate', ['-q', ...options, path, `${path}.2.tif`]);
  return readFileSync(`${path}.2.tif`);
}

test.each([
  ['as it is', GRID],
  ['from Windows', `\ufeff${GRID.toUpperCase().replaceAll('\n', '\r\n')}\r\n\r\n`],
  ['with decimal commas', GRID.replaceAll('.', ',')],
  [
    'placed by a cell centre',
    GRID.replace('xllcorner 9.95', 'xllcenter 9.9505').replace('yllcorner 49.97', 'yllcenter 49.9705'),
  ],
  ['gzipped', gzipSync(GRID)],
  ['zipped', zipSync({ 'dem/a.asc': bytesOf(GRID) })],
])('an ASCII grid %s gives the heights, and only the area needed is kept', async (_, content) => {
  const result = await withMasts({ 'dem.asc': content });
  expect(groundAt(result)).toEqual(near(TRUE_M));
  expect(result.scenario.terrain.grids[0].columns).toBeLessThan(50);
  expect(codesOf(result)).toContain('CRS_ASSUMED');
});

testWith(GDALWARP).each([
  ['UTM', 'EPSG:32632', ['-co', 'COMPRESS=DEFLATE', '-co', 'PREDICTOR=3', '-co', 'TILED=YES']],
  [
    'a grid with northing first and another datum',
    'EPSG:31467',
    ['-co', 'COMPRESS=LZW', '-co', 'ENDIANNESS=BIG'],
  ],
  ['a system with no code', '+proj=laea +lat_0=40 +lon_0=-20 +datum=WGS84', ['-co', 'BIGTIFF=YES']],
  ['degrees, with heights at points', 'EPSG:4326', ['-mo', 'AREA_OR_POINT=Point']],
  [
    'scaled integers',
    'EPSG:3857',
    ['-ot', 'UInt16', '-scale', '0', '1000', '0', '50000', '-a_scale', '0.02', '-a_nodata', '0'],
  ],
])('a GeoTIFF that GDAL wrote in %s lies in the right place', async (_, crs, options) => {
  const result = await withMasts({ 'dem.tif': translated(warped('-t_srs', crs), ...options) });
  expect(groundAt(result)).toEqual(near(TRUE_M));
});

testWith(GDALWARP)(
  'heights in feet are known by their unit, by a map in feet, or by the option',
  async () => {
    const inFeet = near(TRUE_M.map((height) => height * 0.3048));
    const stated = translated(warped('-t_srs', 'EPSG:32632'), '-a_srs', 'EPSG:32632+6360');
    const assumed = readFileSync(warped('-t_srs', '+proj=utm +zone=32 +datum=WGS84 +units=us-ft'));
    expect(groundAt(await withMasts({ 'dem.tif': stated }))).toEqual(inFeet);
    const guessed = await withMasts({ 'dem.tif': assumed });
    expect([groundAt(guessed), codesOf(guessed)]).toEqual([
      inFeet,
      expect.arrayContaining(['ELEVATION_UNIT_ASSUMED']),
    ]);
    expect(groundAt(await withMasts({ 'dem.tif': assumed }, { elevationUnit: 'METRES' }))).toEqual(
      near(TRUE_M, 0),
    );
    expect(groundAt(await withMasts({ 'dem.asc': GRID }, { elevationUnit: 'FEET' }))).toEqual(inFeet);
  },
);

testWith(GDALWARP)('a fine raster is thinned with a note, and a grid takes its .prj', async () => {
  const fine = await withMasts({
    'dem.tif': readFileSync(
      warped(
        '-t_srs',
        'EPSG:32632',
        '-tr',
        '1.2',
        '1.2',
        '-te',
        '570200',
        '5537700',
        '573200',
        '5540600',
        '-et',
        '0.1',
      ),
    ),
  });
  expect([groundAt(fine), codesOf(fine)]).toEqual([
    near(TRUE_M, 0),
    expect.arrayContaining(['TERRAIN_THINNED']),
  ]);
  const path = warped('-t_srs', 'EPSG:25832', '-tr', '50', '50');
  execFileSync('gdal_translate', ['-q', '-of', 'AAIGrid', path, `${path}.asc`]);
  const [grid, prj] = ['asc', 'prj'].map((ending) => readFileSync(`${path}.${ending}`));
  expect(groundAt(await withMasts({ 'dem.asc': grid, 'DEM.PRJ': prj }))).toEqual(near(TRUE_M));
  await expect(withMasts({ 'dem.asc': grid })).rejects.toMatchObject({ code: 'CRS_REQUIRED' });
});

function hgt(south, west, heightAt) {
  const bytes = Buffer.alloc(2 * 1201 ** 2);
  for (let cell = 0; cell < 1201 ** 2; cell++)
    bytes.writeInt16BE(
      heightAt(1200 * west + (cell % 1201), 1200 * (south + 1) - Math.floor(cell / 1201)),
      2 * cell,
    );
  return bytes;
}

test('four SRTM tiles become one grid, with no seam at their corner', async () => {
  const heightAt = (east, north) => 3000 + (east - 12_000) + (north - 60_000);
  const tiles = {
    'N49E009.hgt': hgt(49, 9, heightAt),
    'n49e010.SRTMGL3.hgt': hgt(49, 10, heightAt),
    'north.zip': zipSync(
      { 'N50E009.hgt': hgt(50, 9, heightAt), 'N50E010.hgt': hgt(50, 10, heightAt) },
      { level: 1 },
    ),
  };
  const [result, places] = [await withMasts(tiles), [...PLACES, [10, 50], at(20, -20)]];
  expect(result.scenario.terrain.grids).toHaveLength(1);
  expect(groundAt(result, places)).toEqual(
    near(
      places.map(([lon, lat]) => heightAt(1200 * lon, 1200 * lat)),
      2,
    ),
  );
});

test('tiles meet across the antimeridian', async () => {
  const rise = (lon) => 50 + 1000 * (lon < 0 ? lon + 180 : lon - 180);
  const [west, east] = [179.97, -180].map((lon) => asciiGrid([lon, -16.82, lon + 0.03, -16.78], 0.001, rise));
  const result = await convert({
    'masts.csv': 'lon,lat\n-179.995,-16.8\n179.995,-16.8',
    'west.asc': west,
    'east.asc': east,
  });
  expect(
    groundAt(result, [
      [179.995, -16.8],
      [-179.995, -16.8],
    ]),
  ).toEqual(near([45, 55]));
});

test.each([-9999, -32768, 'nan'])(
  'a site on a void of %s or outside the raster is reported',
  async (mark) => {
    const holed = asciiGrid([9.95, 49.97, 10.005, 50.03], 0.001, (lon, lat) =>
      Math.hypot(lon - PLACES[1][0], lat - PLACES[1][1]) < 0.001 ? mark : 200,
    );
    const result = await withMasts({ 'dem.asc': holed });
    expect(groundAt(result)).toEqual([200, NaN, NaN]);
    expect(result.report.items.filter(({ featureIds }) => featureIds.length > 0)).toMatchObject([
      { code: 'ON_TERRAIN_VOID', featureIds: ['m1'] },
      { code: 'OUTSIDE_TERRAIN', featureIds: ['m2'] },
    ]);
  },
);

test('a scenario file keeps all that it has, and its earlier ground where the new raster ends', async () => {
  const file = scenario(
    'WCN',
    [site('a', 'STATION', 50, 50), site('b', 'STATION', 450, 50)],
    {},
    { description: 'Mine', links: [] },
  );
  const first = await convert({ 'a.json': file, 'wide.asc': asciiGrid([0, 0, 500, 100], 50, () => 7) });
  const second = await convert({
    'fine.asc': asciiGrid([0, 0, 100, 100], 10, () => 9),
    'a.json': first.scenario,
  });
  expect(second.scenario).toEqual({ ...file, terrain: expect.anything() });
  expect(
    groundAt(second, [
      [50, 50],
      [450, 50],
    ]),
  ).toEqual([9, 7]);
});

test('an extract gets a candidate on its hill', async () => {
  const hill = (lon, lat) =>
    100 + 60 * Math.exp(-(((lon - at(300, 300)[0]) / 0.001) ** 2) - ((lat - at(300, 300)[1]) / 0.0007) ** 2);
  const { scenario: made } = await convert({
    'village.osm': osmXml(village()),
    'dem.asc': asciiGrid([9.99, 49.99, 10.02, 50.02], 0.0002, hill),
  });
  expect(made.sites.filter(({ id }) => id.startsWith('hill')).map(({ x, y }) => [x, y])).toEqual([
    near(at(300, 300), 6),
  ]);
});

test.each([
  [
    'a grid elsewhere',
    { 'dem.asc': asciiGrid([20, 50, 20.01, 50.01], 0.001, () => 1) },
    /no height near the sites. It covers 20, 50/,
  ],
  ['a grid that is cut short', { 'dem.asc': GRID.slice(0, -100) }, /header promises 100 × 60/],
  ['a word among the heights', { 'dem.asc': GRID.replace(' 600 ', ' void ') }, /"void" among its heights/],
  ['a grid above the limit', { 'dem.asc': 'ncols 60000\nnrows 60000\n' }, /limit of 2,500,000,000 cells/],
  ['a tile with no corner in its name', { 'dem.hgt': Buffer.alloc(2 * 1201 ** 2) }, /as in N49E011/],
  ['a tile that is cut short', { 'N50E010.hgt': Buffer.alloc(1000) }, /cut short/],
  ['a damaged TIFF', { 'dem.tif': Buffer.from('II*\0broken') }, /cannot be read as GeoTIFF/],
])('%s is refused with its cause', async (_, files, cause) => {
  await expect(withMasts(files)).rejects.toThrow(cause);
});

testWith(GDALWARP)(
  'a picture, a GeoTIFF that is cut short and a raster with no sites are refused',
  async () => {
    const path = warped('-t_srs', 'EPSG:32632');
    await expect(
      withMasts({
        'photo.tif': translated(
          path,
          '-ot',
          'Byte',
          '-a_nodata',
          'none',
          '-b',
          '1',
          '-b',
          '1',
          '-b',
          '1',
          '-co',
          'PHOTOMETRIC=RGB',
        ),
      }),
    ).rejects.toThrow('picture');
    await expect(withMasts({ 'dem.tif': readFileSync(path).subarray(0, 9000) })).rejects.toThrow('cut short');
    await expect(convert({ 'dem.asc': GRID })).rejects.toMatchObject({ code: 'NOTHING_TO_IMPORT' });
  },
);
