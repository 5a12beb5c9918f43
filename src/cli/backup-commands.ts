import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { InputError } from '../planning/input-error.js';
import { counted } from '../planning/wording.js';
import { openBackup, writeBackup } from '../store/backup.js';
import type { Database } from '../store/database/database.js';
import { withDatabase } from '../store/database/open.js';
import { assertReadable } from './files.js';
import { databaseLocation, existingDatabase } from './settings.js';

async function contents({ prisma }: Database): Promise<string> {
  return [
    counted(await prisma.project.count(), 'project'),
    counted(await prisma.scenarioVersion.count(), 'version'),
    counted(await prisma.plan.count(), 'plan'),
  ].join(', ');
}

export async function backupCommand(path: string): Promise<void> {
  await withDatabase(existingDatabase(), async (database) => {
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
  await assertReadable(path);
  const restore = await openBackup(createReadStream(path));
  await withDatabase(databaseLocation(), async (database) => {
    await restore(database);
    console.log(`Restored ${await contents(database)}.`);
  });
}
