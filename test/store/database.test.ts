import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { migrate } from '../../src/store/database/migrate.js';
import { openDatabase } from '../../src/store/database/open.js';
import { editInventory } from '../../src/store/inventory-edit.js';
import { createProject, deleteProject } from '../../src/store/projects.js';
import { importScenario } from '../../src/store/scenarios.js';
import { newDatabase, POSTGRES_URL } from '../support/database.js';
import { ROOT } from '../support/files.js';
import { duct, scenario, site } from '../support/scenarios.js';
import { terrainOver } from '../support/terrain.js';

let database;
const rowsOf = async (sql) => (await database.runSql(sql)).rows;

beforeAll(async () => (database = await openDatabase(await newDatabase())));
afterAll(() => database.close());

const SQL_TYPES = {
  String: 'text',
  'String[]': 'text[]',
  Int: 'integer',
  Float: 'double precision',
  Boolean: 'boolean',
  Json: 'json',
  DateTime: 'timestamp(3) with time zone',
  Bytes: 'bytea',
};

/** The columns and indexes that the Prisma schema describes, as lines of text. */
function describedByPrisma() {
  const models = readFileSync(join(ROOT, 'prisma/schema.prisma'), 'utf8').matchAll(
    /^model \w+ \{(.*?)^\}/gms,
  );
  return [...models].flatMap(([, body]) => {
    const table = /@@map\("(\w+)"\)/.exec(body)[1];
    const fields = [...body.matchAll(/^ {2}(\w+) +(Unsupported\("(.*?)"\)|[\w[\]]+)(\?)?(.*)$/gm)].map(
      ([, name, type, native, optional, rest]) => ({
        name,
        column: /@map\("(\w+)"\)/.exec(rest)?.[1] ?? name,
        type: native ?? SQL_TYPES[type],
        isRequired: !optional && !type.endsWith('[]'),
        isKey: /@id|@unique/.test(rest),
      }),
    );
    const columnsOf = (names) =>
      names.split(', ').map((name) => fields.find((field) => field.name === name).column);
    return [
      ...fields
        .filter(({ type }) => type)
        .map(({ column, type, isRequired }) => `${table}.${column} ${type} ${isRequired}`),
      ...fields.filter(({ isKey }) => isKey).map(({ column }) => `${table}(${column}) true`),
      ...[...body.matchAll(/@@(id|unique|index)\(\[(.*?)\]/g)].map(
        ([, kind, names]) => `${table}(${columnsOf(names)}) ${kind !== 'index'}`,
      ),
    ];
  });
}

test('the migrations make the columns and indexes of the Prisma schema', async () => {
  const ours =
    "t.relnamespace = 'public'::regnamespace AND t.relkind = 'r' AND t.relname NOT IN ('spatial_ref_sys', '_prisma_migrations')";
  const rows = await rowsOf(`
    SELECT t.relname || '.' || attname || ' ' || format_type(atttypid, atttypmod) || ' ' || attnotnull AS line
    FROM pg_class t JOIN pg_attribute ON attrelid = t.oid AND attnum > 0 AND NOT attisdropped WHERE ${ours}
    UNION ALL
    SELECT t.relname || '(' || (SELECT string_agg(pg_get_indexdef(indexrelid, n, true), ',' ORDER BY n) FROM generate_series(1, indnatts) n) || ') ' || indisunique
    FROM pg_class t JOIN pg_index ON indrelid = t.oid WHERE ${ours}`);
  expect(rows.map(({ line }) => line.replaceAll('"', '')).sort()).toEqual(describedByPrisma().sort());
});

test('editing one site adds one row, and copies no duct', async () => {
  const ducts = [
    duct('d', [
      [0, 0],
      [1, 1],
    ]),
    duct('e', [
      [1, 1],
      [2, 2],
    ]),
  ];
  const file = scenario('PON', [site('olt', 'OLT', 0, 0), site('a', 'STATION', 2, 2)], {}, { ducts });
  const { projectId } = await database.transaction((queries) => importScenario(queries, file, null));
  await database.transaction((queries) =>
    editInventory(queries, { projectId, expectedRevision: 1, updateSites: [{ id: 'a', cost: 5 }] }, null),
  );
  const where = { projectId };
  expect([await database.prisma.site.count({ where }), await database.prisma.duct.count({ where })]).toEqual([
    3, 2,
  ]);
});

test('the database itself refuses to change a version or a stored feature', async () => {
  await database.transaction((queries) =>
    importScenario(queries, scenario('PON', [site('olt', 'OLT', 0, 0)]), null),
  );
  await expect(database.runSql("UPDATE scenario_version SET message = 'other'")).rejects.toThrow('immutable');
  await expect(database.runSql("UPDATE site SET data = '{}'")).rejects.toThrow('immutable');
});

test('an error inside a geometry function fails its transaction, and the database goes on', async () => {
  const invalid = 'POLYGON((0 0,1 1,1 0,0 1,0 0))';
  const failing = database.transaction(async (queries) => {
    await createProject(queries, { id: 'half', name: 'Half', crs: 'local' });
    await queries.$queryRaw`SELECT ST_Intersection(${invalid}::text::geometry, 'POLYGON((0 0,2 1,1 0,0 3,0 0))'::geometry)::text`;
  });
  await expect(failing).rejects.toThrow(POSTGRES_URL ? 'Topology' : 'geometry function');
  await database.transaction((queries) =>
    createProject(queries, { id: 'whole', name: 'Whole', crs: 'local' }),
  );
  expect(await rowsOf("SELECT id FROM project WHERE id IN ('half', 'whole')")).toEqual([{ id: 'whole' }]);
});

test('a database from a newer release is refused', async () => {
  await database.runSql(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', '', '9999_future', now())",
  );
  await expect(migrate(database.runSql)).rejects.toThrow('newer release');
});

test('a terrain is stored once, cannot be changed, and goes with the last project that has it', async () => {
  const file = scenario('WCN', [], {}, { terrain: terrainOver([0, 0, 100, 100], 10, () => 3) });
  const store = () => database.transaction((queries) => importScenario(queries, file, null));
  const counts = [];
  const scenarios = [await store(), await store()];
  await expect(database.runSql("UPDATE attachment SET text = ''")).rejects.toThrow();
  for (const { projectId } of scenarios) {
    counts.push(await database.prisma.attachment.count());
    await database.transaction((queries) => deleteProject(queries, projectId));
  }
  expect([...counts, await database.prisma.attachment.count()]).toEqual([1, 1, 0]);
});
