import { destination, pino } from 'pino';
import { startServer, type RunningServer } from '../api/server.js';
import { openBackend, type Backend } from '../jobs/backend.js';
import { loadExample } from '../jobs/example.js';
import { amount } from './progress-line.js';
import { backendSettings, serverSettings } from './settings.js';

const EXAMPLE_WAIT_SECONDS = 150;

/** Logs are JSON lines on standard error. In a terminal, only what needs attention is shown. */
export function startBackend(usualLevel = process.stderr.isTTY ? 'warn' : 'info'): Promise<Backend> {
  const level = process.env.FIWI_LOG_LEVEL || usualLevel;
  return openBackend(backendSettings(), pino({ level }, destination({ fd: 2, sync: true })));
}

export function closeOnSignal(close: () => Promise<void>): void {
  let closing: Promise<void> | undefined;
  // npm passes on the Ctrl-C that the terminal has already sent, so a second signal must not cut the first short.
  const onSignal = (): void => void (closing ??= close().finally(() => process.exit()));
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
}

async function solveExample(backend: Backend): Promise<void> {
  const jobs = await loadExample(backend);
  if (jobs.length === 0) return;
  console.log('Solving the example town...');
  await backend.queue.settled(jobs, EXAMPLE_WAIT_SECONDS);
  for (const [index, job] of jobs.entries()) {
    const plan = await backend.database.prisma.plan.findFirst({ where: { jobId: job.id } });
    if (plan?.objective)
      console.log(`  Version ${index + 1} has a checked plan that costs ${amount(plan.objective)}.`);
  }
}

export async function startServing(logLevel?: string): Promise<{
  backend: Backend;
  server: RunningServer;
  close: () => Promise<void>;
}> {
  const settings = serverSettings();
  const backend = await startBackend(logLevel);
  const server = await startServer(backend, settings).catch(async (error: unknown) => {
    await backend.close();
    throw error;
  });
  const close = (): Promise<void> => server.close().finally(() => backend.close());
  closeOnSignal(close);
  return { backend, server, close };
}

export async function serveCommand(flags: { example?: boolean }): Promise<void> {
  console.log('Opening the database...');
  const { backend, server } = await startServing();
  if (flags.example) await solveExample(backend);
  if (server.needsToken) console.log('Clients need a token: see `fiwi token --help`.');
  console.log(`Map: ${server.url}/`);
  console.log(`Playground: ${server.url}/graphql`);
}
