import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { PrismaClient } from '../generated/client.js';
import { SetupError, TRANSACTION_LIMITS, type Database, type RunSql } from './database.js';
import { migrate } from './migrate.js';

const POOL_SIZE = 10;
/** A machine that vanishes inside a transaction would otherwise hold its locks, and so its job, for two hours. */
const DROP_SILENT_CLIENTS =
  'SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4; SET tcp_user_timeout = 30000';

const HINTS: [RegExp, string][] = [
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

async function prepare(pool: pg.Pool): Promise<void> {
  const client = await pool.connect();
  try {
    await migrate(sqlOn(client));
  } finally {
    client.release();
  }
}

export async function openPostgresql(url: string): Promise<Database> {
  if (!/^postgres(ql)?:\/\//.test(url)) throw new SetupError('DATABASE_URL must start with postgresql://.');
  const pool = new pg.Pool({
    connectionString: url,
    max: POOL_SIZE,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, whatever its types say.
    onConnect: (client) => client.query(DROP_SILENT_CLIENTS),
  });
  // A connection that breaks is dropped, and the query on it fails. Unheard, the event would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  try {
    await prepare(pool);
  } catch (error) {
    await pool.end();
    if (error instanceof SetupError) throw error;
    const { message, code } = error as NodeJS.ErrnoException;
    const [, hint = ''] = HINTS.find(([words]) => words.test(message)) ?? [];
    throw new SetupError(`Cannot use the database at DATABASE_URL: ${message || code}.${hint}`);
  }
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool) });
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
