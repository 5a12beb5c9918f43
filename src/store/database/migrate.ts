import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { SetupError, type RunSql } from './database.js';

const FOLDER = new URL('../../../migrations/', import.meta.url);
const LOCK_ID = 0x66697769;

export function migrationNames(): string[] {
  return readdirSync(FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
}

async function applyMissing(runSql: RunSql): Promise<void> {
  await runSql(`SELECT pg_advisory_xact_lock(${LOCK_ID})`);
  // Prisma's own table, so that `prisma migrate status` agrees.
  await runSql(`CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
    logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`);
  const { rows } = await runSql(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  const applied = (rows as { name: string }[]).map(({ name }) => name);
  const known = migrationNames();
  const foreign = applied.find((name) => !known.includes(name));
  if (foreign && !applied.includes(known[0]))
    throw new SetupError(
      `This schema has another application's migration "${foreign}". Add ?schema=fiwi to DATABASE_URL.`,
    );
  if (foreign) {
    throw new SetupError(
      `The database has the migration "${foreign}", so it belongs to a newer release. It was left untouched. Upgrade Fiwi Planner.`,
    );
  }
  for (const name of known.filter((one) => !applied.includes(one))) {
    const sql = readFileSync(new URL(`${name}/migration.sql`, FOLDER), 'utf8');
    await runSql(sql);
    await runSql(
      'INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)',
      [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
    );
  }
}

/** Applies all missing migrations or none. `runSql` must stay on one connection. */
export async function migrate(runSql: RunSql): Promise<void> {
  await runSql('BEGIN');
  try {
    await applyMissing(runSql);
    await runSql('COMMIT');
  } catch (error) {
    await runSql('ROLLBACK').catch(() => {});
    throw error;
  }
}
