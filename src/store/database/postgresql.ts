import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { PrismaClient } from '../generated/client.js';
import { targetOf } from './connection-url.js';
import { SetupError, TRANSACTION_LIMITS, type Database, type RunSql } from './database.js';
import { migrate } from './migrate.js';
import { placementOn, type Placement } from './placement.js';

const POOL_SIZE = 10;

const HINTS: [RegExp, string][] = [
  [
    /certificate|altnames/i,
    " Give the certificate of the server's authority with ?sslrootcert=FILE, or use ?sslmode=no-verify to encrypt without checking who answers.",
  ],
  [/no encryption|SSL (off|required)/i, ' Add ?sslmode=require.'],
  [/does not support SSL/, ' Leave sslmode out, or turn on TLS at the server.'],
  [
    /permission denied for database/,
    " It creates schemas of its own, so have the database's owner run: GRANT CREATE ON DATABASE ... TO the role.",
  ],
  [
    /permission denied for schema/,
    ' Add ?schema=fiwi for a schema of its own, or grant the role CREATE on this one.',
  ],
  [
    /relation ".*" already exists/,
    " Another application's tables are in this schema. Add ?schema=fiwi for one of its own.",
  ],
  [/schema "gis" already exists/, ' That name is needed for its views, so give it another database.'],
  [/postgis/i, ' Install PostGIS, and have a superuser run CREATE EXTENSION postgis.'],
  [
    /Invalid URL|URI malformed|password must be a string/,
    ' Give the password in PGPASSWORD, or percent-encode it in the URL.',
  ],
];

function sqlOn(client: pg.Pool | pg.PoolClient): RunSql {
  return async (text, values) => {
    const results = [await client.query(text, values)].flat();
    return { rows: results.flatMap(({ rows }) => rows as unknown[]) };
  };
}

async function survey(config: pg.ClientConfig, schema: string | null): Promise<Placement> {
  const client = new pg.Client(config).on('error', () => {});
  await client.connect();
  return placementOn(client, schema).finally(() => client.end());
}

async function migratedPool(url: string): Promise<{ pool: pg.Pool; schema: string }> {
  const { connectionString, schema: asked } = targetOf(url);
  const config = {
    connectionString,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
  const { schema, setUpSql } = await survey(config, asked);
  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, whatever its types say.
  const pool = new pg.Pool({ ...config, max: POOL_SIZE, onConnect: (client) => client.query(setUpSql) });
  // A connection that breaks is dropped, and the query on it fails. Unheard, the event would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  try {
    const client = await pool.connect();
    await migrate(sqlOn(client)).finally(() => client.release());
    return { pool, schema };
  } catch (error) {
    await pool.end();
    throw error;
  }
}

export async function openPostgresql(url: string): Promise<Database> {
  const { pool, schema } = await migratedPool(url).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof SetupError) throw error;
    const [, hint = ''] = HINTS.find(([words]) => words.test(error.message)) ?? [];
    throw new SetupError(`Cannot use the database at DATABASE_URL: ${error.message || error.code}.${hint}`);
  });
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool, { schema }) });
  return {
    kind: 'postgresql',
    prisma,
    runSql: sqlOn(pool),
    transaction: (work) => prisma.$transaction(work, TRANSACTION_LIMITS),
    async close() {
      await prisma.$disconnect();
      await pool.end();
    },
  };
}
