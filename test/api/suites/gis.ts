import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from '@jest/globals';
import { VectorTile } from '@mapbox/vector-tile';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { PbfReader } from 'pbf';
import { EXAMPLES } from '../../../src/planning/examples/examples.js';
import { findProgram, testWith } from '../../support/browser.js';
import { querySql, testOnPostgres } from '../../support/database.js';
import { ROOT, scratchFile } from '../../support/files.js';
import { at, convert } from '../../support/gis-files.js';
import { growingTown } from '../../support/growing-town.js';

const OGRINFO = findProgram('ogrinfo');
const NAME = '=1+1 <b>&"Å"';
const PLAN_COUNTS = { trenches: 1, fibers: 1, radio_links: 1, demands: 1, stations: 1, olts: 1 };
const json = async (url) => (await fetch(url)).json();
const bytes = async (url) => new Uint8Array(await (await fetch(url)).arrayBuffer());

/** Counts the features that GDAL really reads, layer by layer. */
async function countsByGdal(source) {
  const { stdout } = await promisify(execFile)(OGRINFO, ['-ro', '-al', '-q', '-oo', 'PAGE_SIZE=3', source], {
    maxBuffer: 1e8,
    env: { ...process.env, no_proxy: '*' },
  });
  const counts = {};
  for (const [, layer] of stdout.matchAll(/^OGRFeature\((\w+)\)/gm)) counts[layer] = (counts[layer] ?? 0) + 1;
  return counts;
}

export function gisSuite(api) {
  const SELECTION =
    'id objective gis { ogc tileJson } exports { geoJson geoPackage kml ofds billCsv billXlsx }';
  let scenario, plan, later;
  beforeAll(async () => {
    const town = growingTown();
    const sites = town.sites.map((site) => ({
      ...site,
      name: NAME,
      x: at(site.x, site.y)[0],
      y: at(site.x, site.y)[1],
    }));
    const ducts = [{ id: 'street', coordinates: [0, 100, 200].map((eastM) => at(eastM, 0)) }];
    scenario = await api.importScenario({
      ...town,
      name: NAME,
      attribution: NAME,
      crs: 'EPSG:4326',
      sites,
      ducts,
    });
    ({ plan } = await api.solve({ scenarioId: scenario.id }, SELECTION));
    later = (await api.solve({ scenarioId: scenario.id, growthRatio: 3 }, SELECTION)).plan;
  });

  testWith(OGRINFO)('GDAL reads every collection of an inventory, a plan and a difference', async () => {
    const { gis } = await api.ask(
      `{ comparePlans(from: { id: "${plan.id}" }, to: { id: "${later.id}" }) { gis { ogc } } }`,
    );
    expect(await countsByGdal(`OAPIF:${api.url}/ogc/projects/${scenario.project.id}`)).toEqual({
      sites: 4,
      ducts: 1,
    });
    expect(await countsByGdal(`OAPIF:${plan.gis.ogc}`)).toEqual(PLAN_COUNTS);
    expect(await countsByGdal(`OAPIF:${gis.ogc}`)).toEqual({ trench_changes: 2, equipment_changes: 2 });
  });

  testWith(OGRINFO).each(['relay-capacity', 'relay-chains', 'mesh', 'coverage'])(
    'GDAL reads the relays of a %s plan',
    async (name) => {
      const { id } = await api.importScenario(EXAMPLES[name]());
      const own = (await api.solve({ scenarioId: id }, 'gis { ogc } relays { totalCount }')).plan;
      const { collections } = await json(`${own.gis.ogc}/collections`);
      const stated = await Promise.all(
        collections.map(async ({ id: layer }) => [
          layer,
          (await json(`${own.gis.ogc}/collections/${layer}/items`)).numberMatched,
        ]),
      );
      expect(await countsByGdal(`OAPIF:${own.gis.ogc}`)).toEqual({
        ...Object.fromEntries(stated),
        relays: own.relays.totalCount,
      });
    },
  );

  test('items filter by box, clamp the limit and refuse an unknown parameter', async () => {
    const items = `${api.url}/ogc/projects/${scenario.project.id}/collections/sites/items`;
    expect(
      (
        await json(
          `${items}?bbox=${[...at(90, -5), ...at(110, 5)]}&limit=9999999&datetime=2020-01-01T00:00:00Z`,
        )
      ).features,
    ).toMatchObject([{ properties: { siteId: 'near', name: NAME } }]);
    expect((await json(`${items}?bbox=170,-90,0,11,90,0`)).features).toHaveLength(4);
    expect((await fetch(`${items}?colour=red`)).status).toBe(400);
  });

  test("a scenario's address shows its latest plan, and not a later what-if", async () => {
    const { features } = await json(`${api.url}/ogc/scenarios/${scenario.id}/collections/stations/items`);
    expect(features.map(({ properties }) => properties.siteId)).toEqual(['near']);
  });

  test('a tile holds the layers, and an empty one is a 204', async () => {
    const { tiles, vector_layers: layers } = await json(plan.gis.tileJson);
    const tileAt = (path) => tiles[0].replace('{z}/{x}/{y}', path);
    const tile = new VectorTile(new PbfReader(await bytes(tileAt('10/540/347'))));
    expect(Object.keys(tile.layers)).toEqual(layers.map(({ id }) => id));
    expect(tile.layers.stations.feature(0).toGeoJSON(540, 347, 10).geometry.coordinates).toEqual(
      at(100, 0).map((value) => expect.closeTo(value, 3)),
    );
    expect((await fetch(tileAt('10/0/0'))).status).toBe(204);
  });

  test.each([
    ['geoJson', 'a.geojson'],
    ['geoPackage', 'a.gpkg'],
    ['kml', 'a.kml'],
    ['ofds', 'a.json'],
  ])('the %s export reads back, with its text whole', async (key, name) => {
    const { sites } = (await convert({ [name]: await bytes(plan.exports[key]) })).scenario;
    expect(sites).toContainEqual(
      expect.objectContaining({ name: NAME, x: expect.closeTo(at(100, 0)[0], 6) }),
    );
  });

  // The standard's schema is not ours to ship.
  (process.env.OFDS_SCHEMA ? test : test.skip)(
    'the OFDS export is valid against the schema at OFDS_SCHEMA',
    async () => {
      const ajv = addFormats(new Ajv({ strict: false, validateSchema: false, logger: false }));
      ajv.validate(JSON.parse(readFileSync(process.env.OFDS_SCHEMA, 'utf8')), await json(plan.exports.ofds));
      expect(ajv.errors).toBeNull();
    },
  );

  test("the bill adds up to the plan's cost in cents, and holds no formula", async () => {
    const cost = Number(plan.objective.toFixed(2));
    const rows = parse(Buffer.from(await bytes(plan.exports.billCsv)), { bom: true, columns: true });
    expect(rows.reduce((sum, row) => sum + Number(row.cost), 0)).toBeCloseTo(cost, 6);
    expect(rows.find(({ item }) => item === 'Fiber').quantity).toBe('100');
    expect(rows[0].source).toBe(`'${NAME}`);
    const sheet = strFromU8(unzipSync(await bytes(plan.exports.billXlsx))['xl/worksheets/sheet1.xml']);
    const costs = [...sheet.matchAll(/r="F\d+"[^>]*><v>([^<]*)/g)].slice(1).map(([, value]) => Number(value));
    expect(costs).toEqual([...rows.map((row) => Number(row.cost)), cost]);
    expect(sheet).not.toContain('<f>');
  });

  testWith(OGRINFO)('GDAL opens the GeoPackage', async () => {
    expect(await countsByGdal(scratchFile('a.gpkg', await bytes(plan.exports.geoPackage)))).toEqual(
      PLAN_COUNTS,
    );
  });

  testOnPostgres('the SQL views have typed geometry, and cannot be written', async () => {
    const sql = async (text, values) => (await querySql(api.location.databaseUrl, text, values)).rows;
    expect(
      await sql('SELECT site_id, name FROM gis.plan_stations WHERE is_latest AND scenario_id = $1', [
        scenario.id,
      ]),
    ).toEqual([{ site_id: 'near', name: NAME }]);
    expect(
      await sql(
        "SELECT DISTINCT type, srid FROM geometry_columns WHERE f_table_schema = 'gis' ORDER BY type",
      ),
    ).toEqual([
      { type: 'LINESTRING', srid: 4326 },
      { type: 'POINT', srid: 4326 },
    ]);
    const grafana = [...readFileSync(join(ROOT, 'docs/gis.md'), 'utf8').matchAll(/```sql\n([^`]*)/g)].at(
      -1,
    )[1];
    expect(await sql(grafana.replace("'example'", '$1'), [scenario.id])).toMatchObject([
      { latitude: 50, site_id: 'near' },
    ]);
    await expect(sql('DELETE FROM gis.sites')).rejects.toThrow('cannot delete');
  });
}
