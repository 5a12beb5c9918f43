// A backup is gzipped JSON lines: a header, then batches of rows with every value in PostgreSQL's own text form,
// then an end mark. That form is exact for numbers, JSON and geometry, and is the same on both databases.
import { createInterface } from 'node:readline';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { InputError } from '../planning/input-error.js';
import { SOFTWARE_VERSION } from '../planning/version.js';
import type { Database, Queries } from './database/database.js';
import { migrationNames } from './database/migrate.js';
import { isDiskFull, isOutage } from './database/outage.js';

const BACKUP_FORMAT = 1;
const KIND = 'fiwi-backup';
const NOT_A_BACKUP = 'The file is not a whole backup, as `fiwi backup` writes it. Nothing was restored.';

/** Parents come first. Each has its order, and how many rows make a batch. Uploads are passing, and are left out. */
const TABLES: Record<string, [order: string, batchRows: number] | undefined> = {
  attachment: ['hash', 1],
  project: ['seq', 1000],
  site: ['project_id, position, from_revision', 2000],
  duct: ['project_id, position, from_revision', 2000],
  link: ['project_id, position, from_revision', 2000],
  landmark: ['project_id, key', 2000],
  scenario: ['seq', 1000],
  scenario_version: ['seq', 20],
  job: ['seq', 20],
  plan: ['seq', 100],
  plan_document: ['plan_id', 1],
  plan_feature: ['plan_id, layer, position', 2000],
  sweep: ['seq', 1000],
  token: ['id', 1000],
};

interface Line {
  kind?: string;
  format?: number;
  migrations?: string[];
  table?: string;
  columns?: string[];
  rows?: (string | null)[][];
  isEnd?: boolean;
}

const refused = (code: string, message: string): InputError => new InputError({ code, message });

async function columnTypes(queries: Queries, table: string): Promise<Map<string, string>> {
  const rows = await queries.$queryRaw<{ name: string; type: string }[]>`
    SELECT attname::text AS name, format_type(atttypid, NULL) AS type FROM pg_attribute
    WHERE attrelid = ${table}::text::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum`;
  return new Map(rows.map(({ name, type }) => [name, type]));
}

async function* dump(queries: Queries): AsyncGenerator<string> {
  yield `${JSON.stringify({ kind: KIND, format: BACKUP_FORMAT, softwareVersion: SOFTWARE_VERSION, migrations: migrationNames() })}\n`;
  for (const [table, [order, batchRows] = []] of Object.entries(TABLES)) {
    const columns = [...(await columnTypes(queries, table)).keys()];
    const values = columns.map((column) => `"${column}"::text`).join();
    await queries.$executeRawUnsafe(
      `DECLARE dump_${table} NO SCROLL CURSOR FOR SELECT to_json(ARRAY[${values}])::text AS line FROM ${table} ORDER BY ${order}`,
    );
    for (;;) {
      const rows = await queries.$queryRawUnsafe<{ line: string }[]>(`FETCH ${batchRows} FROM dump_${table}`);
      if (rows.length === 0) break;
      yield `{"table":"${table}","columns":${JSON.stringify(columns)},"rows":[${rows.map(({ line }) => line).join()}]}\n`;
    }
  }
  yield '{"isEnd":true}\n';
}

/** Writes one consistent state, while a server on PostgreSQL goes on working. */
export function writeBackup(database: Database, output: Writable): Promise<void> {
  return database.transaction(async (queries) => {
    await queries.$executeRaw`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ`;
    await pipeline(Readable.from(dump(queries)), createGzip(), output);
  });
}

async function* linesOf(input: Readable): AsyncGenerator<Line> {
  const text = input.pipe(createGunzip());
  input.on('error', (error) => text.destroy(error));
  let hasBegun = false;
  try {
    for await (const line of createInterface({ input: text, crlfDelay: Infinity })) {
      yield JSON.parse(line) as Line;
      hasBegun = true;
    }
  } catch (error) {
    if (!hasBegun) throw refused('UNREADABLE_FILE', NOT_A_BACKUP);
    throw refused(
      'UNREADABLE_FILE',
      `The backup is damaged: ${(error as Error).message.slice(0, 100)}. Nothing was restored.`,
    );
  }
}

async function insertRows(queries: Queries, { table = '', columns = [], rows = [] }: Line): Promise<void> {
  const types = Object.hasOwn(TABLES, table) ? await columnTypes(queries, table) : null;
  if (!types || !columns.every((column) => types.has(column)))
    throw refused('UNREADABLE_FILE', `The backup has an unknown table or column in "${table}".`);
  const values = columns.map((column, index) => `(line ->> ${index})::${types.get(column)}`);
  await queries
    .$executeRawUnsafe(
      `INSERT INTO ${table} (${columns.map((column) => `"${column}"`).join()}) SELECT ${values.join()} FROM json_array_elements($1::text::json) AS line`,
      JSON.stringify(rows),
    )
    .catch((error: unknown) => {
      if (isOutage(error) || isDiskFull(error)) throw error;
      const cause = (error as Error).message.trim().split('\n').at(-1);
      throw refused(
        'UNREADABLE_FILE',
        `The backup's rows of "${table}" were refused. Nothing was restored. ${cause}`,
      );
    });
}

/** Reads the header before any database is opened. Returns the function that restores the rest, all or nothing. */
export async function openBackup(input: Readable): Promise<(database: Database) => Promise<void>> {
  const lines = linesOf(input);
  const { kind, format = 0, migrations = [] } = ((await lines.next()).value as Line | undefined) ?? {};
  if (kind !== KIND) throw refused('UNREADABLE_FILE', NOT_A_BACKUP);
  if (format > BACKUP_FORMAT || migrations.some((name) => !migrationNames().includes(name))) {
    throw refused(
      'NEWER_FORMAT',
      'The backup is from a newer release. Nothing was restored. Upgrade Fiwi Planner.',
    );
  }
  return (database) =>
    database.transaction(async (queries) => {
      await queries.$executeRaw`LOCK TABLE project IN SHARE ROW EXCLUSIVE MODE`;
      if ((await queries.project.count()) + (await queries.job.count()) > 0) {
        throw refused('CONFLICT', 'The database is not empty. Restore into a new data folder or database.');
      }
      let isWhole = false;
      for await (const line of lines) {
        isWhole = line.isEnd ?? false;
        if (!isWhole) await insertRows(queries, line);
      }
      if (!isWhole) throw refused('UNREADABLE_FILE', 'The backup is cut short. Nothing was restored.');
      for (const table of Object.keys(TABLES).filter((name) => TABLES[name]?.[0] === 'seq')) {
        await queries.$executeRawUnsafe(
          `SELECT setval('${table}_seq_seq', max(seq)) FROM ${table} HAVING count(*) > 0`,
        );
      }
    });
}
