import { cpSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { checkPlan } from '../../src/planning/check.js';
import { backupPath, RELEASES, storedPlans } from '../support/backups.js';
import { environmentFor, newDatabase } from '../support/database.js';
import { scratchFolder } from '../support/files.js';
import { runFiwi, startServer } from '../support/fiwi.js';

async function expectItsPlans({ name, projectCount, planCount }, location) {
  const stored = storedPlans(name);
  expect(stored).toHaveLength(planCount);
  const api = await startServer(location);
  try {
    expect((await api.ask('{ projects { totalCount } }')).totalCount).toBe(projectCount);
    for (const { id, plan } of stored) {
      const { file, version, exports } = await api.ask(
        `{ plan(id: "${id}") { file version { file } exports { report } } }`,
      );
      expect(file).toEqual(plan);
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

test.each(RELEASES)(
  'the backup of $name restores with every plan unchanged, and still valid',
  async (release) => {
    const location = await newDatabase();
    expect(await runFiwi(['restore', backupPath(release.name)], environmentFor(location))).toMatchObject({
      status: 0,
    });
    await expectItsPlans(release, location);
  },
  240_000,
);

// The folder from which the first backup was taken is too large to keep here.
(process.env.RELEASE_1_FOLDER ? test : test.skip)(
  "so does the first release's data folder, at RELEASE_1_FOLDER",
  async () => {
    const dataDir = scratchFolder();
    cpSync(process.env.RELEASE_1_FOLDER, dataDir, { recursive: true });
    await expectItsPlans(RELEASES[0], { dataDir });
  },
);
