import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { PGlite } from '@electric-sql/pglite';
import { PrismaPGlite } from 'pglite-prisma-adapter';
import { PrismaClient } from '../generated/client.js';
import { SetupError, TRANSACTION_LIMITS, type Database, type RunSql } from './database.js';
import { lockFolder } from './folder-lock.js';
import { GuardedPglite, startPglite } from './guarded-pglite.js';
import { migrate } from './migrate.js';

/** A first start that is interrupted leaves only a draft, which the next one throws away. */
async function createIfMissing(dataDir: string): Promise<void> {
  if (existsSync(dataDir)) return;
  const draft = `${dataDir}-draft`;
  rmSync(draft, { recursive: true, force: true });
  await (await startPglite(draft)).close();
  renameSync(draft, dataDir);
}

export async function openEmbedded(folderPath: string): Promise<Database> {
  const folder = resolve(folderPath);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new SetupError(`Cannot use ${folder} as the data folder: ${(error as Error).message}`);
  }
  const unlock = await lockFolder(folder);
  const dataDir = join(folder, 'postgres');
  let opened: GuardedPglite | undefined;
  try {
    await createIfMissing(dataDir);
    const pglite = (opened = new GuardedPglite(await startPglite(dataDir), dataDir));
    const runSql: RunSql = async (text, values) =>
      values?.length
        ? pglite.query(text, values)
        : { rows: (await pglite.exec(text)).flatMap(({ rows }) => rows) };
    await migrate(runSql);
    const prisma = new PrismaClient({ adapter: new PrismaPGlite(pglite as unknown as PGlite) });
    return {
      kind: 'embedded',
      prisma,
      runSql,
      async transaction(work) {
        let failedBefore = 0;
        const result = await prisma.$transaction((queries) => {
          failedBefore = pglite.failedCommits;
          return work(queries);
        }, TRANSACTION_LIMITS);
        if (pglite.failedCommits > failedBefore)
          throw new Error('The embedded database could not commit. Nothing was stored.');
        return result;
      },
      async close() {
        await prisma.$disconnect();
        await pglite.close();
        await unlock();
      },
    };
  } catch (error) {
    await opened?.close().catch(() => {});
    await unlock();
    throw error;
  }
}
