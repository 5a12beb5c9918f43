import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../planning/input-error.js';
import { counted } from '../planning/wording.js';
import { openBackup, writeBackup } from '../store/backup.js';
import { SetupError, type Database } from '../store/database/database.js';
import { withDatabase } from '../store/database/open.js';
import { databaseLocation } from './settings.js';

async function contents({ prisma }: Database): Promise<string> {
  return [
    counted(await prisma.project.count(), 'project'),
    counted(await prisma.scenarioVersion.count(), 'version'),
    counted(await prisma.plan.count(), 'plan'),
  ].join(', ');
}

export async function backupCommand(path: string): Promise<void> {
  const location = databaseLocation();
  if (!location.databaseUrl && !existsSync(join(location.dataDir, 'postgres'))) {
    throw new SetupError(`There is no database in ${location.dataDir}. Set FIWI_DATA_DIR or DATABASE_URL.`);
  }
  await withDatabase(location, async (database) => {
    // An earlier backup of the same name stays whole until this one is.
    const draft = `${path}.partial`;
    try {
      await writeBackup(database, createWriteStream(draft, { mode: 0o600 }));
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true });
      const { syscall, message } = error as NodeJS.ErrnoException;
      throw syscall
        ? new InputError({ code: 'UNWRITABLE_FILE', message: `Cannot write ${path}: ${message}` })
        : error;
    }
    console.log(`Wrote ${await contents(database)} to ${path}.`);
  });
}

export async function restoreCommand(path: string): Promise<void> {
  const restore = await openBackup(createReadStream(path));
  await withDatabase(databaseLocation(), async (database) => {
    await restore(database);
    console.log(`Restored ${await contents(database)}.`);
  });
}
