import { amount } from './progress-line.js';
import { startServing, type Serving } from './startup.js';

const EXAMPLE_WAIT_SECONDS = 150;

async function solveExample({ backend, isClosing }: Serving): Promise<void> {
  const jobs = await (await import('../jobs/example.js')).loadExample(backend);
  if (jobs.length === 0) return;
  console.log('Solving the example town...');
  await backend.queue.watcher.settled(jobs, EXAMPLE_WAIT_SECONDS);
  for (const [index, job] of jobs.entries()) {
    if (isClosing()) return;
    const plan = await backend.database.prisma.plan.findFirst({ where: { jobId: job.id } });
    if (plan?.objective)
      console.log(`  Version ${index + 1} has a checked plan that costs ${amount(plan.objective)}.`);
  }
}

export async function serveCommand(flags: { example?: boolean }): Promise<void> {
  console.log('Opening the database...');
  const serving = await startServing();
  if (flags.example) await solveExample(serving);
  const { server, isClosing } = serving;
  if (isClosing()) return;
  if (server.needsToken) console.log('Clients need a token: see `fiwi token --help`.');
  console.log(`Map: ${server.url}/`);
  console.log(`Playground: ${server.url}/graphql`);
}
