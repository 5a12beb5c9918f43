import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { checkPlan } from '../../src/planning/check.js';
import { environmentFor, newDatabase } from '../support/database.js';
import { ROOT, scratchFolder } from '../support/files.js';
import { runFiwi, startServer } from '../support/fiwi.js';

/** Written by the first release: six projects, of every model, and ten plans. */
const BACKUP = join(ROOT, 'test/fixtures/release-1.backup');

async function expectItsPlans(location) {
  const lines = gunzipSync(readFileSync(BACKUP))
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const documents = lines.flatMap(({ table, rows }) => (table === 'plan_document' ? rows : []));
  expect(documents).toHaveLength(10);
  const api = await startServer(location);
  try {
    expect((await api.ask('{ projects { totalCount } }')).totalCount).toBe(6);
    for (const [id, text] of documents) {
      const { file, version, exports } = await api.ask(
        `{ plan(id: "${id}") { file version { file } exports { report } } }`,
      );
      expect(file).toEqual(JSON.parse(text));
      const expected =
        file.objective === null
          ? { violations: [{ code: 'NO_PLAN' }] }
          : { violations: [], objective: expect.closeTo(file.objective, 4) };
      expect(checkPlan(version.file, file)).toMatchObject(expected);
      expect((await fetch(exports.report)).status).toBe(200);
    }
    expect((await api.solve({ scenarioId: 'example-relay-chains', seed: 9 })).status).toBe('SUCCEEDED');
  } finally {
    await api.stop();
  }
}

test("the first release's backup restores with every plan unchanged, and still valid", async () => {
  const location = await newDatabase();
  expect(await runFiwi(['restore', BACKUP], environmentFor(location))).toMatchObject({ status: 0 });
  await expectItsPlans(location);
}, 240_000);

// The folder from which that backup was taken is too large to keep here.
(process.env.RELEASE_1_FOLDER ? test : test.skip)(
  'so does its data folder, at RELEASE_1_FOLDER',
  async () => {
    const dataDir = scratchFolder();
    cpSync(process.env.RELEASE_1_FOLDER, dataDir, { recursive: true });
    await expectItsPlans({ dataDir });
  },
);
