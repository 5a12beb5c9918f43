import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expressMiddleware } from '@as-integrations/express5';
import type { GraphQLSchema } from 'graphql';
import type { Backend } from '../jobs/backend.js';
import { SetupError } from '../store/database/database.js';
import { Access } from './access.js';
import { createApp } from './app.js';
import { contextOf } from './graphql/context.js';
import { startApollo } from './graphql/http.js';
import { serveSubscriptions } from './graphql/websocket.js';
import { inStep } from './in-step.js';
import { trackRequests } from './open-requests.js';
import type { BaseMap } from './page-routes.js';

const UPLOAD_TIMEOUT_MS = 3_600_000;
/** Above the 60 s of common proxies, which would otherwise send requests into connections that are closing. */
const KEEP_ALIVE_MS = 75_000;
/** With the time that jobs take to stop, this stays inside the 10 s that Docker allows. */
const DRAIN_MS = 5000;

export interface ServerSettings {
  host: string;
  port: number;
  /** The address under which a proxy shows the server. */
  publicUrl?: string;
  /** Other web pages that may use the API. */
  allowedOrigins?: string[];
  baseMap?: BaseMap;
}

export interface RunningServer {
  url: string;
  needsToken: boolean;
  close(): Promise<void>;
}

export async function startServer(
  backend: Backend,
  schema: GraphQLSchema,
  { host, port, publicUrl, allowedOrigins, baseMap }: ServerSettings,
): Promise<RunningServer> {
  const { log } = backend;
  const access = new Access(backend.database.prisma, host, publicUrl, allowedOrigins);
  const apollo = await startApollo(schema, log);

  const graphql = expressMiddleware(apollo, { context: ({ res }) => inStep().then(() => contextOf(res)) });
  const app = createApp(backend, access, graphql, baseMap);
  const server = createServer({ requestTimeout: UPLOAD_TIMEOUT_MS, keepAliveTimeout: KEEP_ALIVE_MS }, app);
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
