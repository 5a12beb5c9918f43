// The embedded database takes seconds to start, in a thread of its own. The rest of the code loads meanwhile.
import type { GraphQLSchema } from 'graphql';
import type { RunningServer } from '../api/server.js';
import type { Backend } from '../jobs/backend.js';
import type { Database } from '../store/database/database.js';
import { databaseOpener } from '../store/database/open.js';
import { backendSettings, databaseLocation, logLevel, serverSettings } from './settings.js';

export interface Serving {
  backend: Backend;
  server: RunningServer;
  close: () => Promise<void>;
  isClosing: () => boolean;
}

/** Logs are JSON lines on standard error. In a terminal, only what needs attention is shown. */
export async function startBackend(
  open: () => Promise<Database>,
  usualLevel = process.stderr.isTTY ? 'warn' : 'info',
): Promise<Backend> {
  const [settings, level] = [backendSettings(), logLevel() ?? usualLevel];
  const [database, { destination, pino }, { openBackend }] = await Promise.all([
    open(),
    import('pino'),
    import('../jobs/backend.js'),
  ]);
  return openBackend(database, settings, pino({ level }, destination({ fd: 2, sync: true })));
}

export function closeOnSignal(close: () => Promise<void>): void {
  let closing: Promise<void> | undefined;
  // npm passes on the Ctrl-C that the terminal has already sent, so a second signal must not cut the first short.
  const onSignal = (): void => void (closing ??= close().finally(() => process.exit()));
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
}

async function loadSchema(): Promise<GraphQLSchema> {
  return (await import('../api/graphql/schema.js')).createSchema();
}

export async function startServing(usualLogLevel?: string): Promise<Serving> {
  const settings = serverSettings();
  const open = await databaseOpener(databaseLocation());
  const [backend, schema, { startServer }] = await Promise.all([
    startBackend(open, usualLogLevel),
    loadSchema(),
    import('../api/server.js'),
  ]);
  const server = await startServer(backend, schema, settings).catch(async (error: unknown) => {
    await backend.close();
    throw error;
  });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= server.close().finally(() => backend.close()));
  closeOnSignal(close);
  return { backend, server, close, isClosing: () => closing !== undefined };
}
