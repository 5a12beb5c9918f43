import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { open, readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { PGlite } from '@electric-sql/pglite';
import { SetupError, TRANSACTION_LIMITS, type Database, type RunSql } from './database.js';
import { diskFullError } from './disk-space.js';
import { lockFolder } from './folder-lock.js';
import { GuardedPglite } from './guarded-pglite.js';
import { migrate } from './migrate.js';
import { isDiskFull } from './outage.js';
import { ThreadedPglite } from './threaded-pglite.js';

async function flush(path: string): Promise<void> {
  // Windows flushes only what is open for writing, and opens no folder that way.
  const handle = await open(path, process.platform === 'win32' ? 'r+' : 'r').catch(() => null);
  try {
    await handle?.sync();
  } finally {
    await handle?.close();
  }
}

/** A first start that is interrupted leaves only a draft, which the next one throws away. */
async function createIfMissing(dataDir: string): Promise<void> {
  if (existsSync(dataDir)) return;
  const draft = `${dataDir}-draft`;
  rmSync(draft, { recursive: true, force: true });
  await new ThreadedPglite(draft).close();
  // PGlite unpacks the first files itself, past PostgreSQL's own flushing.
  for (const name of await readdir(draft, { recursive: true })) await flush(join(draft, name));
  await flush(draft);
  renameSync(draft, dataDir);
  await flush(join(dataDir, '..'));
}

export async function openEmbedded(folderPath: string): Promise<Database> {
  const folder = resolve(folderPath);
  let unlock: () => void;
  try {
    mkdirSync(folder, { recursive: true });
    unlock = lockFolder(folder);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot use ${folder} as the data folder: ${(error as Error).message}`);
  }
  const dataDir = join(folder, 'postgres');
  let opened: GuardedPglite | undefined;
  try {
    await createIfMissing(dataDir);
    const pglite = (opened = new GuardedPglite(dataDir));
    // Prisma loads while the database starts.
    const [{ PrismaPGlite }, { PrismaClient }] = await Promise.all([
      import('pglite-prisma-adapter'),
      import('../generated/client.js'),
    ]);
    const prisma = new PrismaClient({ adapter: new PrismaPGlite(pglite as unknown as PGlite) });
    await prisma.$connect();
    const runSql: RunSql = async (text, values) =>
      values?.length
        ? pglite.query(text, values)
        : { rows: (await pglite.exec(text)).flatMap(({ rows }) => rows) };
    await migrate(runSql);
    return {
      kind: 'embedded',
      prisma,
      runSql,
      isDiskFull: () => pglite.isDiskFull,
      async transaction(work) {
        let failedBefore = 0;
        const result = await prisma.$transaction((queries) => {
          failedBefore = pglite.failedCommits;
          return work(queries);
        }, TRANSACTION_LIMITS);
        if (pglite.failedCommits > failedBefore)
          throw pglite.isDiskFull
            ? diskFullError(dataDir)
            : new Error('The embedded database could not commit. Nothing was stored.');
        return result;
      },
      async close() {
        await prisma.$disconnect();
        await pglite.close();
        unlock();
      },
    };
  } catch (error) {
    await opened?.close();
    unlock();
    if (error instanceof SetupError) throw error;
    if (isDiskFull(error)) throw new SetupError(diskFullError(folder).message);
    const cause = error instanceof Error ? error.message : JSON.stringify(error);
    throw new SetupError(
      `Cannot open the database in ${folder}: ${cause}\nIf a newer release wrote it, upgrade. If it is damaged, restore a backup into a new FIWI_DATA_DIR.`,
    );
  }
}
