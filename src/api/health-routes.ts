import { setTimeout as sleep } from 'node:timers/promises';
import { Router } from 'express';
import type { Backend } from '../jobs/backend.js';

const READY_TIMEOUT_MS = 3000;

/** /health says that the process answers, and /ready that its database does too. */
export function healthRoutes({ database }: Backend): Router {
  return Router()
    .get('/health', (_, response) => void response.json({ status: 'up' }))
    .get('/ready', async (_, response) => {
      if (database.isDiskFull?.()) return void response.status(503).json({ status: 'disk full' });
      const answer = database.runSql('SELECT 1').catch(() => null);
      const isReady = await Promise.race([answer, sleep(READY_TIMEOUT_MS, null, { ref: false })]);
      response.status(isReady ? 200 : 503).json({ status: isReady ? 'ready' : 'no database' });
    });
}
