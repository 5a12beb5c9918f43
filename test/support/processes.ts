// Servers and workers that are killed after each test.
import { afterEach } from '@jest/globals';
import { environmentFor } from './database.js';
import { spawnFiwi, startServer } from './fiwi.js';

const processes = [];
const tracked = (started) => processes[processes.push(started) - 1];
afterEach(() => Promise.all(processes.splice(0).map(({ stop }) => stop('SIGKILL'))));

export const serve = async (location, env) => tracked(await startServer(location, { env }));

export async function startWorker(location) {
  const worker = tracked(spawnFiwi(['worker'], { ...environmentFor(location), FIWI_JOB_SLOTS: '1' }));
  await worker.printed(/Worker ready/);
  return worker;
}
