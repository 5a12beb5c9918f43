import { Router } from 'express';
import type { Backend } from '../jobs/backend.js';

/** /health says that the process answers, and /ready that its database does too. */
export function healthRoutes({ database }: Backend): Router {
  return Router()
    .get('/health', (_, response) => void response.json({ status: 'up' }))
    .get('/ready', async (_, response) => {
      const isReady = await database.runSql('SELECT 1').then(
        () => true,
        () => false,
      );
      response.status(isReady ? 200 : 503).json({ status: isReady ? 'ready' : 'no database' });
    });
}
