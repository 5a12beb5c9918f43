import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from '@jest/globals';
import pg from 'pg';
import lockfile from 'proper-lockfile';
import { ROOT, scratchFolder } from './files.js';

export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

/** For what only a server shows. CI runs the suites once on each database. */
export const testOnPostgres = POSTGRES_URL ? test : test.skip;

/** Making an embedded database takes many seconds, so one is made for the whole run and copied. */
async function template() {
  const folder = join(process.env.FIWI_TEST_DIR, 'template');
  const unlock = await lockfile.lock(process.env.FIWI_TEST_DIR, {
    lockfilePath: `${folder}.lock`,
    stale: 300_000,
    retries: { forever: true, factor: 1, minTimeout: 200 },
  });
  if (!existsSync(folder)) {
    const [draft, module] = [scratchFolder(), pathToFileURL(join(ROOT, 'dist/store/database/embedded.js'))];
    const script = `const { openEmbedded } = await import('${module}'); await (await openEmbedded(process.argv[1])).close();`;
    execFileSync(process.execPath, ['--input-type=module', '--eval', script, draft]);
    renameSync(draft, folder);
  }
  await unlock();
  return folder;
}

export async function newEmbeddedDatabase() {
  const dataDir = scratchFolder();
  cpSync(await template(), dataDir, { recursive: true });
  return { dataDir };
}

export async function querySql(databaseUrl, text, values) {
  // With no address, pg would try whatever listens on its default port.
  if (!databaseUrl) throw new Error('This test needs PostgreSQL: declare it with testOnPostgres.');
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return client.query(text, values).finally(() => client.end());
}

/** An empty database: on PostgreSQL if TEST_DATABASE_URL is set, and embedded if not. */
export async function newDatabase() {
  if (!POSTGRES_URL) return newEmbeddedDatabase();
  const url = new URL(POSTGRES_URL);
  url.pathname = `fiwi_test_${randomUUID().slice(0, 8)}`;
  await querySql(POSTGRES_URL, `CREATE DATABASE ${url.pathname.slice(1)}`);
  return { databaseUrl: url.href, dataDir: scratchFolder() };
}

export const environmentFor = ({ databaseUrl, dataDir }) => ({
  DATABASE_URL: databaseUrl ?? '',
  FIWI_DATA_DIR: dataDir,
});
