// Many readers, many solves, many workers, and starting up.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { range, sumOf } from '../dist/planning/collections.js';
import { relayCapacityCase } from '../dist/planning/examples/cells.js';
import { EXAMPLE_TOWN, generateTown } from '../dist/planning/examples/town.js';
import { tenths } from './measure.mjs';
import { withCommand, withFiwi, withFolder } from './processes.mjs';
import { onServer, percentile95, row, scenarioOf, secondsOf, solve } from './server-parts.mjs';

const TREE = `query ($id: ID!) { plan(id: $id) { objective costBreakdown { category cost } pon { olts { ports { child { ...Node
  ... on Splitter { children { ...Node ... on Splitter { children { ...Node } } } } } } } } } }
  fragment Node on PonNode { ... on Splitter { ratio site { name } } ... on Station { site { name } path { lengthM lossDb } } }`;

const BARE_POSTGIS = `import { PGlite } from '@electric-sql/pglite'; import { postgis } from '@electric-sql/pglite-postgis';
  await PGlite.create({ dataDir: process.argv[1], extensions: { postgis } }); process.exit(0);`;

async function load(api, { databaseUrl, readLog }) {
  const large = generateTown(
    Object.fromEntries(Object.entries(EXAMPLE_TOWN).map(([key, count]) => [key, 4 * count])),
  );
  const [smallId, largeId] = [await scenarioOf(api, generateTown()), await scenarioOf(api, large)];
  const plans = [
    await solve(api, { scenarioId: smallId }),
    await solve(api, { scenarioId: largeId, timeLimitSeconds: 8 }),
  ];
  const read = async () => {
    const seconds = [];
    await Promise.all(
      range(50).map(async () => {
        for (const turn of range(30))
          seconds.push(await secondsOf(() => api.ask(TREE, { id: plans[turn % 2].id })));
      }),
    );
    return percentile95(seconds);
  };
  await read();
  const idle = await read();
  const { id } = await api.runJob('solve', { scenarioId: largeId, seed: 2 }, '... on Job { id }', 1);
  const busy = await read();
  const { status } = await api.ask(`{ job(id: "${id}") { status } }`);
  await api.ask(`mutation { cancelJob(id: "${id}", waitSeconds: 60) { __typename } }`);
  row(
    `50 clients reading whole trees beside a solve (${status}), 95th percentile`,
    busy,
    `No solve: ${idle}`,
  );

  const counts = [];
  const logging = new URL(databaseUrl);
  logging.searchParams.set('options', '-c log_statement=all');
  await withFiwi(['serve'], { DATABASE_URL: logging.href, FIWI_JOB_SLOTS: '0' }, async (cold) => {
    for (const plan of plans) {
      const before = readLog().length;
      await cold.ask(TREE, { id: plan.id });
      counts.push(
        `${plan.stations.totalCount} stations: ${
          readLog()
            .slice(before)
            .match(/LOG: +(execute|statement)/g).length
        }`,
      );
    }
  });
  row('SQL statements for a whole tree, with nothing cached', counts[1], counts[0]);
}

async function memory(api) {
  const scenarioId = await scenarioOf(api, relayCapacityCase());
  const sizesMb = [];
  for (const seed of range(1000, 1)) {
    await solve(api, { scenarioId, seed });
    if (seed % 200 === 0) sizesMb.push(api.residentMb());
  }
  row(
    'Resident MB after 400, 600, 800 and 1,000 solves',
    sizesMb.slice(1).join(', '),
    `After 200: ${sizesMb[0]}`,
  );
}

const busyMs = () => sumOf(cpus(), ({ times }) => times.user + times.sys);

/** Each worker compiles the solvers during its first jobs, so new and running workers are timed apart. */
async function workers(api, { databaseUrl }) {
  const withWorker = (work) => withFiwi(['worker'], { DATABASE_URL: databaseUrl, FIWI_JOB_SLOTS: '1' }, work);
  const growthRatios = range(10).map((step) => 2 - step / 10);
  const sweep = async () => {
    const scenarioId = await scenarioOf(api, generateTown());
    const [startedMs, busyBeforeMs] = [performance.now(), busyMs()];
    const { points } = await api.runJob(
      'sweep',
      { scenarioId, growthRatios },
      '... on Sweep { points { job { status startedAt endedAt } } }',
    );
    if (points.some(({ job }) => job.status !== 'SUCCEEDED')) throw new Error('The sweep did not finish.');
    const seconds = (performance.now() - startedMs) / 1000;
    const jobSeconds = sumOf(
      points,
      ({ job }) => (Date.parse(job.endedAt) - Date.parse(job.startedAt)) / 1000,
    );
    // Unlike the times, these do not change with the speed of the cores.
    const [jobs, cores] = [jobSeconds, (busyMs() - busyBeforeMs) / 1000].map((sum) =>
      (sum / seconds).toFixed(2),
    );
    return { seconds, load: `${jobs} jobs and ${cores} cores at once` };
  };
  const twice = async () => [await sweep(), await sweep()];
  const [one, two] = [await withWorker(twice), await withWorker(() => withWorker(twice))];
  ['just started', 'already running'].forEach((state, turn) =>
    row(
      `A sweep of 10 points on two workers, ${state}`,
      `${tenths(two[turn].seconds)} s, ${(one[turn].seconds / two[turn].seconds).toFixed(2)} times as fast, ${two[turn].load}`,
      `One: ${tenths(one[turn].seconds)} s, ${one[turn].load}`,
    ),
  );
}

async function start(folder) {
  const npmStart = () => {
    const startedMs = performance.now();
    return withCommand(['npm', 'start'], { FIWI_DATA_DIR: folder }, () =>
      tenths((performance.now() - startedMs) / 1000),
    );
  };
  const first = await npmStart();
  const later = [];
  while (later.length < 5) later.push(await npmStart());
  const bareSeconds = await secondsOf(() =>
    execFileSync(process.execPath, ['--input-type=module', '--eval', BARE_POSTGIS, join(folder, 'postgres')]),
  );
  row(
    'Five later runs of `npm start`',
    `${later.join(', ')} s`,
    `The first: ${first} s; opening stock PGlite with PostGIS: ${tenths(bareSeconds)} s`,
  );
}

export const TEAM_PARTS = {
  load: onServer(load),
  memory: onServer(memory),
  workers: onServer(workers, { FIWI_JOB_SLOTS: '0' }),
  start: () => withFolder(start),
};
