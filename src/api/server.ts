import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type RequestHandler } from 'express';
import type { GraphQLSchema } from 'graphql';
import type { Backend } from '../jobs/backend.js';
import { SetupError } from '../store/database/database.js';
import { Access } from './access.js';
import { exportRoutes } from './gis/export-routes.js';
import { ogcRoutes } from './gis/ogc-routes.js';
import { tileRoutes } from './gis/tile-routes.js';
import { contextFor, contextOf } from './graphql/context.js';
import { startApollo } from './graphql/http.js';
import { serveSubscriptions } from './graphql/websocket.js';
import { healthRoutes } from './health-routes.js';
import { errorHandler, HttpError } from './http-errors.js';
import { inStep } from './in-step.js';
import { trackRequests } from './open-requests.js';
import { pageRoutes, type BaseMap } from './page-routes.js';
import { uploadRoute } from './upload-route.js';

const MOST_BODY_BYTES = 32 * 2 ** 20;
const UPLOAD_TIMEOUT_MS = 3_600_000;
/** With the time that jobs take to stop, this stays inside the 10 s that Docker allows. */
const DRAIN_MS = 5000;

export interface ServerSettings {
  host: string;
  port: number;
  /** The address under which a proxy shows the server. */
  publicUrl?: string;
  baseMap?: BaseMap;
}

export interface RunningServer {
  url: string;
  needsToken: boolean;
  close(): Promise<void>;
}

function signIn(backend: Backend, access: Access): RequestHandler {
  return async (request, response, next) => {
    await inStep();
    const caller = await access.callerOf(request.headers).catch((error: unknown) => {
      if (!(error instanceof HttpError)) throw error;
      // Basic makes GIS clients ask for a password. On our own pages it would only bring up the browser's dialog.
      response.set(
        'WWW-Authenticate',
        `${request.path === '/graphql' || request.get('sec-fetch-site') === 'same-origin' ? 'Bearer' : 'Basic'} realm="Fiwi Planner"`,
      );
      throw error;
    });
    response.locals.context = contextFor(backend, caller, access.originOf(request.headers));
    response.set('Cache-Control', 'private, no-cache');
    next();
  };
}

export async function startServer(
  backend: Backend,
  schema: GraphQLSchema,
  { host, port, publicUrl, baseMap }: ServerSettings,
): Promise<RunningServer> {
  const { log } = backend;
  const access = new Access(backend.database.prisma, host, publicUrl);
  const apollo = await startApollo(schema, log);

  const app = express().disable('x-powered-by');
  app.use((request, response, next) => {
    const [{ method, path }, startedMs] = [request, performance.now()];
    response.on('finish', () =>
      log.debug(
        { method, path, status: response.statusCode, ms: Math.round(performance.now() - startedMs) },
        'Request',
      ),
    );
    response.set({
      'X-Content-Type-Options': 'nosniff',
      'X-Frame-Options': 'SAMEORIGIN',
      'Referrer-Policy': 'strict-origin',
    });
    access.originOf(request.headers);
    next();
  });
  app.use(healthRoutes(backend), pageRoutes(baseMap));
  // All that follows holds data, and is behind the sign-in.
  app.use(signIn(backend, access));
  app.use(
    '/graphql',
    express.json({ limit: MOST_BODY_BYTES }),
    expressMiddleware(apollo, { context: ({ res }) => inStep().then(() => contextOf(res)) }),
  );
  app.post('/uploads', uploadRoute);
  app.use('/ogc', ogcRoutes());
  app.use('/tiles', tileRoutes());
  app.use('/exports', exportRoutes());
  app.use(() => {
    throw new HttpError(404, 'NOT_FOUND', 'There is nothing at this address.');
  });
  app.use(errorHandler(log));

  const server = createServer({ requestTimeout: UPLOAD_TIMEOUT_MS }, app);
  const allAnswered = trackRequests(server);
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const advice = error.code === 'EADDRINUSE' ? 'The port is in use. Set PORT to another.' : error.message;
    throw new SetupError(`Cannot listen on ${host}:${port}. ${advice}`);
  });
  const subscriptions = serveSubscriptions(server, schema, backend, access);
  const shownHost = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return {
    url: `http://${shownHost.includes(':') ? `[${shownHost}]` : shownHost}:${(server.address() as AddressInfo).port}`,
    needsToken: access.needsToken,
    async close() {
      server.close();
      backend.queue.watcher.endWaits();
      const drained = Promise.all([allAnswered(), subscriptions.dispose()]);
      await Promise.race([drained, sleep(DRAIN_MS, null, { ref: false })]);
      server.closeAllConnections();
      await apollo.stop();
    },
  };
}
