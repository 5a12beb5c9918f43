// The embedded database takes seconds to start, in a thread of its own. The rest of the code loads meanwhile.
import type { GraphQLSchema } from 'graphql';
import type { RunningServer } from '../api/server.js';
import type { Backend } from '../jobs/backend.js';
import type { Database } from '../store/database/database.js';
import { databaseOpener } from '../store/database/open.js';
import { backendSettings, databaseLocation, logLevel, serverSettings } from './settings.js';

/** Long enough for open requests and jobs to stop on a busy machine, and inside Kubernetes' 30 s. */
const MOST_CLOSING_SECONDS = 20;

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
  // A log that cannot be written, as on a full disk, must not end the server.
  return openBackend(
    database,
    settings,
    pino(
      { level },
      destination({ fd: 2, sync: true }).on('error', () => {}),
    ),
  );
}

export function closeOnSignal(close: () => Promise<void>): void {
  let closing: Promise<void> | undefined;
  // npm passes on the Ctrl-C that the terminal has already sent, so a second signal must not cut the first short.
  const onSignal = (): void => {
    setTimeout(() => {
      console.error(
        `Stopping took over ${MOST_CLOSING_SECONDS} s, and was cut short. All that was acknowledged is stored.`,
      );
      process.exit(1);
    }, 1000 * MOST_CLOSING_SECONDS);
    closing ??= close().finally(() => process.exit());
  };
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
