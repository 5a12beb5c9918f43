import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from '@jest/globals';
import { zipSync } from 'fflate';
import { EXPORT_FORMATS } from '../../src/formats/writers/exports.js';
import { EXAMPLES } from '../../src/planning/examples/examples.js';
import { applyDecisions } from '../../src/planning/built-network.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { planLayers } from '../../src/planning/gis/plan-layers.js';
import { findProgram, testWith } from '../support/browser.js';
import { scratchFile, scratchFolder } from '../support/files.js';
import { runFiwi } from '../support/fiwi.js';
import { at, collection, convert, feature, line, osmXml, village } from '../support/gis-files.js';
import { solved } from '../support/scenarios.js';

const OGR2OGR = findProgram('ogr2ogr');
const DUCT = line(
  'd1',
  [
    [0, 0],
    [300, 0],
    [300, 200],
  ],
  { name: 'Rue Hélène' },
);
const near = (point) => point.map((value) => expect.closeTo(value, 5));

/** The files that GDAL writes, by their paths, and their folder. */
function written(format, name, options, source = collection(DUCT)) {
  const folder = scratchFolder();
  execFileSync(
    OGR2OGR,
    ['-q', '-f', format, ...options, join(folder, name), scratchFile('ducts.geojson', source)],
    { stdio: 'ignore' },
  );
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return {
    folder,
    files: Object.fromEntries(
      paths.map((path) => [relative(folder, path), new Uint8Array(readFileSync(path))]),
    ),
  };
}

const IN_UTM = ['-t_srs', 'EPSG:25832'];
const NAMED = { id: 'd1', name: 'Rue Hélène' };

testWith(OGR2OGR).each(
  [
    ['DXF', 'a.dxf', IN_UTM, {}, { crs: 'EPSG:25832' }],
    ['MapInfo File', 'a.tab', [...IN_UTM, '-lco', 'ENCODING=CP1252'], NAMED],
    ['MapInfo File', 'a.mif', IN_UTM, NAMED],
    ['GML', 'a.gml', IN_UTM, NAMED],
    ['GML', 'a.gml', ['-dsco', 'FORMAT=GML3.2'], NAMED],
    ['GML', 'a.gml', ['-t_srs', 'EPSG:31467', '-dsco', 'XSISCHEMA=OFF'], NAMED],
    ['GPX', 'a.gpx', ['-select', 'name'], { name: NAMED.name }],
    ['FlatGeobuf', 'a.fgb', IN_UTM, NAMED],
    ['GeoJSONSeq', 'a.geojsons', [], NAMED],
    ['ESRI Shapefile', 'a.shp', ['-lco', 'ENCODING=CP850'], NAMED],
    ['ESRI Shapefile', 'a.shp', [], NAMED],
    [
      'ODS',
      'a.ods',
      ['-dialect', 'sqlite', '-sql', 'SELECT id, NULL AS note, name, ST_AsText(geometry) AS wkt FROM ducts'],
      NAMED,
    ],
  ].map(([format, name, flags, fields, options]) => ({ format, name, flags, fields, options })),
)(
  'what GDAL writes as $format with $flags is read, alone or zipped',
  async ({ format, name, flags, fields, options }) => {
    const { files } = written(format, name, flags);
    for (const given of [files, { 'all.zip': zipSync({ data: files }) }]) {
      const { sites, ducts } = (await convert(given, options)).scenario;
      expect([sites, ducts]).toMatchObject([
        [],
        [{ ...fields, coordinates: DUCT.geometry.coordinates.map(near) }],
      ]);
    }
  },
);

testWith(OGR2OGR)('a File Geodatabase is read as a folder, and zipped', async () => {
  const { folder, files } = written('OpenFileGDB', 'plant.gdb', IN_UTM);
  const expected = [{ ...NAMED, coordinates: DUCT.geometry.coordinates.map(near) }];
  expect((await convert({ 'plant.gdb.zip': zipSync(files) })).scenario.ducts).toMatchObject(expected);
  expect(JSON.parse((await runFiwi(['convert', join(folder, 'plant.gdb')])).stdout).ducts).toMatchObject(
    expected,
  );
});

test("a drawing's layers give roles, its symbols are points, and its texts are reported", async () => {
  const entity = (kind, layer, ...codes) => [0, kind, 100, 'AcDbEntity', 8, layer, ...codes];
  const drawing = [
    [
      0,
      'SECTION',
      2,
      'HEADER',
      0,
      'ENDSEC',
      0,
      'SECTION',
      2,
      'BLOCKS',
      0,
      'BLOCK',
      2,
      'MAST',
      ...entity('LINE', '0', 10, 0, 20, 0, 11, 1, 21, 1),
      0,
      'ENDBLK',
      0,
      'ENDSEC',
      0,
      'SECTION',
      2,
      'ENTITIES',
    ],
    entity('INSERT', 'Masts', 100, 'AcDbBlockReference', 2, 'MAST', 10, 50, 20, 60),
    entity('CIRCLE', 'Manholes', 100, 'AcDbCircle', 10, 5, 20, 6, 40, 1),
    entity('TEXT', 'Masts', 100, 'AcDbText', 10, 1, 20, 1, 40, 1, 1, 'North'),
    entity('LINE', 'Existing ducts', 100, 'AcDbLine', 10, 0, 20, 0, 11, 90, 21, 0),
    [0, 'ENDSEC', 0, 'EOF'],
  ];
  const { scenario, report } = await convert(
    { 'a.dxf': `${drawing.flat().join('\r\n')}\r\n` },
    { crs: 'local' },
  );
  expect(scenario).toMatchObject({
    sites: [
      { roles: ['STATION'], x: 50, y: 60 },
      { roles: ['SPLITTER'], x: expect.closeTo(5), y: expect.closeTo(6) },
    ],
    ducts: [{ existing: true }],
  });
  expect(report.items).toMatchObject([{ code: 'PART_NOT_READ', message: expect.stringContaining('1 item') }]);
});

test('no format reads another file', async () => {
  const secret = scratchFile('secret.geojson', collection(feature('Point', at(0, 0), { name: 'secret' })));
  const entity = (root) => `<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e SYSTEM "${secret}">]>${root}`;
  const files = {
    'a.gpx': entity('<gpx version="1.1"><wpt lat="50" lon="10"><name>&e;</name></wpt></gpx>'),
    'a.gml': entity('<FeatureCollection xmlns:gml="http://www.opengis.net/gml">&e;</FeatureCollection>'),
    'a.tab': `!table\n!version 300\nOpen Table "${secret}" Hide\nCreate View a As Select * From secret`,
    'a.fgb': `fgb\x03fgb\0<OGRVRTDataSource><OGRVRTLayer name="secret"><SrcDataSource>${secret}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`,
    'a.dxf': `0\nSECTION\n<OGRVRTDataSource><OGRVRTLayer name="secret"><SrcDataSource>${secret}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`,
    'a.ods': zipSync({
      'META-INF/manifest.xml': new Uint8Array(),
      'content.xml': Buffer.from(entity('<a>&e;</a>')),
    }),
  };
  for (const [name, content] of Object.entries(files))
    await expect(convert({ [name]: content })).rejects.toThrow(name);
});

test.each([
  ['AC1032\0\0', 'DWG'],
  ['PAR1\0', 'Parquet'],
  ['<!DOCTYPE html><html>', 'web page'],
  ['{"type":"Topology","objects":{}}', 'TopoJSON'],
])('a file that starts %j is named as %s', async (content, kind) => {
  await expect(convert({ data: content })).rejects.toMatchObject({
    code: 'UNKNOWN_FORMAT',
    message: expect.stringMatching(`${kind}.*The formats are`),
  });
});

test('Overpass JSON and bzip2 give what the XML gives', async () => {
  const { nodes, ways } = village();
  const positionOf = (id) => ({ lon: nodes[id - 1].position[0], lat: nodes[id - 1].position[1] });
  const elementsOf = (more) =>
    ways.map(({ refs, tags }, index) => ({ type: 'way', id: index + 1, nodes: refs, tags, ...more(refs) }));
  const forms = [
    {
      elements: [
        ...elementsOf(() => ({})),
        ...nodes.map(({ id }) => ({ type: 'node', id, ...positionOf(id) })),
      ],
    },
    { elements: elementsOf((refs) => ({ geometry: refs.map(positionOf) })) },
    new Uint8Array(readFileSync(new URL('../fixtures/imports/village.osm.bz2', import.meta.url))),
  ];
  const { scenario } = await convert({ village: osmXml({ nodes, ways }) });
  for (const form of forms) expect((await convert({ village: form })).scenario).toEqual(scenario);
  await expect(
    convert({ village: { ...forms[0], remark: 'runtime error: Query timed out' } }),
  ).rejects.toThrow('cut short');
});

test('each export of a plan imports again with its ids, and no radio link becomes a duct', async () => {
  const file = EXAMPLES.town();
  const plan = await solved(file, { method: 'sequential', timeLimitSeconds: 5 });
  const layers = planLayers(applyDecisions(resolveScenario(file), plan));
  const equipment = ['stations', 'splitters', 'olts'].flatMap((name) =>
    layers[name].map(({ properties }) => properties.siteId),
  );
  for (const ending of ['geojson', 'gpkg', 'kml', 'ofds.json']) {
    const content = await EXPORT_FORMATS[ending].write({ id: 'p', title: 'Plan', attribution: null, layers });
    const { scenario, report } = await convert({ [`plan.${ending}`]: content });
    expect(scenario.sites.map(({ id }) => id)).toEqual(expect.arrayContaining(equipment));
    expect(scenario.sites.filter(({ id }) => id.includes('#'))).toEqual([]);
    expect(report.layers.filter(({ ducts }) => ducts > 0).map(({ name }) => name)).toEqual([
      ending === 'ofds.json' ? 'spans' : 'trenches',
    ]);
  }
}, 60_000);
