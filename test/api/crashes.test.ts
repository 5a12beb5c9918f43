import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { range } from '../../src/planning/collections.js';
import { environmentFor, newDatabase, POSTGRES_URL } from '../support/database.js';
import { reference, ROOT } from '../support/files.js';
import { spawnFiwi, startServer, until } from '../support/fiwi.js';
import { growingTown } from '../support/growing-town.js';

const onPostgres = POSTGRES_URL ? test : test.skip;
const processes = [];
const tracked = (started) => processes[processes.push(started) - 1];
afterEach(() => Promise.all(processes.splice(0).map(({ stop }) => stop('SIGKILL'))));

const serve = async (location, env) => tracked(await startServer(location, { env }));

async function startWorker(location) {
  const worker = tracked(spawnFiwi(['worker'], environmentFor(location)));
  await worker.printed(/Worker ready/);
  return worker;
}

async function runningSolve(api) {
  const { id: scenarioId } = await api.importScenario(reference('pon-wcn-3'));
  const { id } = await api.solve({ scenarioId, timeLimitSeconds: 6 }, 'id', 0);
  await until(async () => (await api.job(id)).progress?.objective);
  const planCount = async () =>
    (await api.ask(`{ scenario(id: "${scenarioId}") { plans { totalCount } } }`)).plans.totalCount;
  return { id, planCount };
}

test('an import cut off by kill -9 is stored whole and once; a thread out of memory fails alone; a full queue refuses', async () => {
  const location = await newDatabase();
  const first = await serve(location);
  const rows = range(20_000).map(
    (index) => `m${index},${10 + (index % 200) / 1e4},${50 + Math.floor(index / 200) / 1e4}`,
  );
  const upload = await first.upload('masts.csv', ['id,lon,lat', ...rows].join('\n'));
  const { id } = await first.mutate('importFiles', { uploadIds: [upload.id] }, '... on Job { id }');
  await until(() => first.output.stderr.includes('Job started'));
  await first.stop('SIGKILL');

  const api = await serve(location, { FIWI_THREAD_MEMORY_MB: '160', FIWI_MAX_QUEUED_JOBS: '3' });
  expect(await api.job(id, 100)).toMatchObject({ status: 'SUCCEEDED', attempt: 2 });
  expect((await api.ask('{ projects { nodes { sites { totalCount } } } }')).nodes).toEqual([
    { sites: { totalCount: 20_000 } },
  ]);

  const huge = await api.upload(
    'a.geojson',
    `{"type":"LineString","coordinates":[${'[10,50],'.repeat(4e6)}[10,50]]}`,
  );
  const { id: scenarioId } = await api.importScenario(growingTown());
  const [failed, solved] = await Promise.all([
    api.mutate('importFiles', { uploadIds: [huge.id] }, '... on Job { failure { code } }', 'waitSeconds: 60'),
    api.solve({ scenarioId }),
  ]);
  expect([failed.failure.code, solved.status]).toEqual(['OUT_OF_MEMORY', 'SUCCEEDED']);
  expect((await api.solve({ scenarioId, seed: 2 })).status).toBe('SUCCEEDED');
  expect((await api.mutate('sweep', { scenarioId, growthRatios: range(9, 2) }, '')).code).toBe(
    'LIMIT_EXCEEDED',
  );
}, 240_000);

onPostgres(
  "two servers migrate at once and share jobs, and a killed worker's job gives exactly one plan",
  async () => {
    const location = await newDatabase();
    const [one, other] = await Promise.all([1, 2].map(() => serve(location, { FIWI_JOB_SLOTS: '0' })));
    const doomed = await startWorker(location);
    const { id, planCount } = await runningSolve(one);
    await doomed.stop('SIGKILL');
    await startWorker(location);
    expect(await other.job(id, 100)).toMatchObject({ status: 'SUCCEEDED', attempt: 2 });
    expect(await planCount()).toBe(1);

    const next = await runningSolve(one);
    await other.ask(`mutation { cancelJob(id: "${next.id}") { __typename } }`);
    expect(await one.job(next.id, 60)).toMatchObject({
      status: 'CANCELLED',
      plan: { stopReason: 'CANCELLED' },
    });
  },
  240_000,
);

(process.env.TEST_CLUSTER ? test : test.skip)(
  'a database restart in mid-solve loses nothing',
  async () => {
    const api = await serve(await newDatabase());
    const { id, planCount } = await runningSolve(api);
    execFileSync(join(ROOT, 'scripts/test-postgres.sh'), ['restart', process.env.TEST_CLUSTER], {
      stdio: 'ignore',
    });
    await until(async () => (await fetch(`${api.url}/ready`)).ok);
    expect((await api.job(id, 100)).status).toBe('SUCCEEDED');
    expect(await planCount()).toBe(1);
  },
  240_000,
);
