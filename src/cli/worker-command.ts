import { once } from 'node:events';
import express from 'express';
import { healthRoutes } from '../api/health-routes.js';
import { SetupError } from '../store/database/database.js';
import { closeOnSignal, startBackend } from './serve-command.js';
import { backendSettings } from './settings.js';

export async function workerCommand({ healthPort }: { healthPort?: number }): Promise<void> {
  const { databaseUrl, jobSlots } = backendSettings();
  if (!databaseUrl)
    throw new SetupError(
      'A worker needs DATABASE_URL. An embedded database serves one process, which runs its own jobs.',
    );
  if (jobSlots === 0) throw new SetupError('A worker needs FIWI_JOB_SLOTS above 0.');
  const backend = await startBackend();
  closeOnSignal(() => backend.close());
  if (healthPort !== undefined) {
    await once(express().use(healthRoutes(backend)).listen(healthPort, '127.0.0.1'), 'listening').catch(
      async ({ message }: Error) => {
        await backend.close();
        throw new SetupError(`Cannot listen on the health port: ${message}`);
      },
    );
  }
  console.log(`Worker ready, with ${jobSlots} job slots.`);
}
