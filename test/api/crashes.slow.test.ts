import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { range } from '../../src/planning/collections.js';
import { newDatabase, querySql } from '../support/database.js';
import { until } from '../support/fiwi.js';
import { growingTown } from '../support/growing-town.js';
import { serve } from '../support/processes.js';

/** Tables grow on disk as rows are written, before they are committed. */
async function storedBytes({ databaseUrl, dataDir }) {
  if (databaseUrl)
    return Number((await querySql(databaseUrl, "SELECT pg_relation_size('site') AS bytes")).rows[0].bytes);
  return readdirSync(join(dataDir, 'postgres/base'), { recursive: true, withFileTypes: true })
    .map(({ parentPath, name }) => statSync(join(parentPath, name), { throwIfNoEntry: false })?.size ?? 0)
    .reduce((sum, bytes) => sum + bytes);
}

test('an import cut off by kill -9 as it stores is stored whole and once; a thread out of memory fails alone; a full queue refuses', async () => {
  const location = await newDatabase();
  const first = await serve(location);
  const rows = range(20_000).map(
    (index) => `m${index},${10 + (index % 200) / 1e4},${50 + Math.floor(index / 200) / 1e4}`,
  );
  const upload = await first.upload('masts.csv', ['id,lon,lat', ...rows].join('\n'));
  const bytesBefore = await storedBytes(location);
  const { id } = await first.mutate('importFiles', { uploadIds: [upload.id] }, '... on Job { id }');
  await until(async () => (await storedBytes(location)) > bytesBefore + 1e6);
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
