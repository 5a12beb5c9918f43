import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';
import type { Backend } from '../jobs/backend.js';
import { SetupError } from '../store/database/database.js';
import { LOCAL_CALLER } from './caller.js';
import { contextFor, type Context } from './graphql/context.js';
import { formatError } from './graphql/format-error.js';
import { createSchema } from './graphql/schema.js';
import { errorHandler, HttpError } from './http-errors.js';

const PAGES = fileURLToPath(new URL('../../dist/web/', import.meta.url));
const MOST_BODY_BYTES = 64 * 2 ** 20;

export interface ServerSettings {
  host: string;
  port: number;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

export async function startServer(backend: Backend, { host, port }: ServerSettings): Promise<RunningServer> {
  const { log } = backend;
  const schema = createSchema();
  const apollo = new ApolloServer<Context>({
    schema,
    logger: log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => formatError(formatted, error, log),
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();

  const app = express().disable('x-powered-by');
  app.use('/assets', express.static(`${PAGES}assets`, { immutable: true, maxAge: '1y' }));
  app.get('/', (_, response) => response.redirect('/graphql'));
  app.get('/graphql', (request, response, next) => {
    if (request.accepts(['json', 'html']) === 'html') response.sendFile('playground.html', { root: PAGES });
    else next();
  });
  app.use(
    '/graphql',
    express.json({ limit: MOST_BODY_BYTES }),
    expressMiddleware(apollo, {
      context: ({ req }) =>
        Promise.resolve(contextFor(backend, LOCAL_CALLER, `${req.protocol}://${req.host}`)),
    }),
  );
  app.use(() => {
    throw new HttpError(404, 'NOT_FOUND', 'There is nothing at this address.');
  });
  app.use(errorHandler(log));

  const server = createServer(app);
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const advice = error.code === 'EADDRINUSE' ? 'The port is in use. Set PORT to another.' : error.message;
    throw new SetupError(`Cannot listen on ${host}:${port}. ${advice}`);
  });
  const sockets = useServer(
    { schema, context: () => contextFor(backend, LOCAL_CALLER, '') },
    new WebSocketServer({ server, path: '/graphql' }),
  );
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      await sockets.dispose();
      server.close();
      server.closeAllConnections();
      await apollo.stop();
    },
  };
}
