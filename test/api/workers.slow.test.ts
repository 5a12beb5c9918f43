// Several processes on one PostgreSQL.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from '@jest/globals';
import pg from 'pg';
import { newDatabase, testOnPostgres } from '../support/database.js';
import { reference, ROOT } from '../support/files.js';
import { lastOf, until } from '../support/fiwi.js';
import { growingTown } from '../support/growing-town.js';
import { serve, startWorker } from '../support/processes.js';

/** A cluster that can be stopped without harm to the other tests. */
let clusterFolder;
function cluster(action) {
  clusterFolder ??= mkdtempSync(join(tmpdir(), 'fiwi-cluster-'));
  return execFileSync(join(ROOT, 'scripts/test-postgres.sh'), [action, clusterFolder]).toString().trim();
}
afterAll(() => {
  if (!clusterFolder) return;
  cluster('stop');
  rmSync(clusterFolder, { recursive: true });
});

async function runningSolve(api) {
  const { id: scenarioId } = await api.importScenario(reference('pon-wcn-3'));
  const { id } = await api.solve({ scenarioId, timeLimitSeconds: 6 }, 'id', 0);
  await until(async () => (await api.job(id)).progress?.objective);
  const planCount = async () =>
    (await api.ask(`{ scenario(id: "${scenarioId}") { plans { totalCount } } }`)).plans.totalCount;
  return { id, planCount };
}

testOnPostgres(
  "two servers migrate at once and share jobs, a killed worker's job gives exactly one plan, and SIGTERM hands a job back",
  async () => {
    const location = await newDatabase();
    const [one, other] = await Promise.all([1, 2].map(() => serve(location, { FIWI_JOB_SLOTS: '0' })));
    const doomed = await startWorker(location);
    const { id, planCount } = await runningSolve(one);
    await doomed.stop('SIGKILL');
    const leaving = await startWorker(location);
    expect(await lastOf(other.follow(id))).toEqual({ status: 'SUCCEEDED' });
    expect(await other.job(id)).toMatchObject({ status: 'SUCCEEDED', attempt: 2 });
    expect(await planCount()).toBe(1);

    const next = await runningSolve(one);
    expect((await leaving.stop()).status).toBe(0);
    expect((await one.job(next.id)).status).toBe('QUEUED');
    await startWorker(location);
    await until(async () => (await one.job(next.id)).progress?.objective);
    await other.ask(`mutation { cancelJob(id: "${next.id}") { __typename } }`);
    expect(await one.job(next.id, 60)).toMatchObject({
      status: 'CANCELLED',
      attempt: 2,
      plan: { stopReason: 'CANCELLED' },
    });
  },
  240_000,
);

testOnPostgres('a sweep runs in order, and a single solve does not wait behind it', async () => {
  const location = await newDatabase();
  const api = await serve(location, { FIWI_JOB_SLOTS: '0' });
  const { id: scenarioId } = await api.importScenario(growingTown());
  const { points } = await api.mutate(
    'sweep',
    { scenarioId, growthRatios: [1.1, 1.2, 1.3, 1.4] },
    '... on Sweep { points { job { id } } }',
  );
  const [first, ...rest] = points.map(({ job }) => job.id);
  const { id } = await api.solve({ scenarioId }, 'id', 0);
  const { output } = await startWorker(location);
  const started = () =>
    [...output.stderr.matchAll(/"jobId":"([^"]+)".*Job started/g)].map(([, jobId]) => jobId);
  await until(() => started().length === 5);
  expect(started()).toEqual([first, id, ...rest]);
});

testOnPostgres('a job whose connection breaks as it reads runs again, and does not fail', async () => {
  const location = await newDatabase();
  const api = await serve(location, { FIWI_JOB_SLOTS: '0' });
  const { id } = await api.solve({ scenarioId: (await api.importScenario(growingTown())).id }, 'id', 0);
  const blocker = new pg.Client(location.databaseUrl);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK TABLE site');
  await startWorker(location);
  const breakWaiting =
    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE relation = 'site'::regclass AND NOT granted";
  await until(async () => (await blocker.query(breakWaiting)).rowCount);
  await blocker.end();
  expect(await api.job(id, 100)).toMatchObject({ status: 'SUCCEEDED', attempt: 2 });
});

testOnPostgres(
  'a database restart in mid-solve loses no job, wait or subscription, and tells clients to try again',
  async () => {
    const location = { databaseUrl: cluster('start') };
    const [api] = await Promise.all([serve(location, { FIWI_JOB_SLOTS: '0' }), startWorker(location)]);
    const { id, planCount } = await runningSolve(api);
    const events = api.follow(id);
    const waiting = api.job(id, 200);
    await events.next();
    cluster('stop');
    const statusOf = async (path) => (await fetch(api.url + path)).status;
    expect(await Promise.all(['/health', '/ready', '/tiles'].map(statusOf))).toEqual([200, 503, 503]);
    const { errors } = await api.send('{ projects { totalCount } }');
    expect(errors).toMatchObject([{ extensions: { code: 'UNAVAILABLE' } }]);
    expect(JSON.stringify(errors)).not.toMatch(/127\.0\.0\.1|postgres|\.js/);
    cluster('restart');
    expect([(await waiting).status, (await lastOf(events)).status]).toEqual(['SUCCEEDED', 'SUCCEEDED']);
    expect(await planCount()).toBe(1);
  },
  240_000,
);
