import { once } from 'node:events';
import express from 'express';
import { healthRoutes } from '../api/health-routes.js';
import { counted } from '../planning/wording.js';
import { SetupError } from '../store/database/database.js';
import { databaseOpener } from '../store/database/open.js';
import { closeOnSignal, startBackend } from './startup.js';
import { backendSettings, databaseLocation, serverSettings } from './settings.js';

export async function workerCommand({ healthPort }: { healthPort?: number }): Promise<void> {
  const { jobSlots } = backendSettings();
  if (!databaseLocation().databaseUrl)
    throw new SetupError(
      'A worker needs DATABASE_URL. An embedded database serves one process, which runs its own jobs.',
    );
  if (jobSlots === 0) throw new SetupError('A worker needs FIWI_JOB_SLOTS above 0.');
  const backend = await startBackend(await databaseOpener(databaseLocation()));
  closeOnSignal(() => backend.close());
  if (healthPort !== undefined) {
    await once(
      express().use(healthRoutes(backend)).listen(healthPort, serverSettings().host),
      'listening',
    ).catch(async ({ message }: Error) => {
      await backend.close();
      throw new SetupError(`Cannot listen on the health port: ${message}`);
    });
  }
  console.log(`Worker ready, with ${counted(jobSlots, 'job slot')}.`);
}
