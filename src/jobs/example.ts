import { EXAMPLES } from '../planning/examples/examples.js';
import type { Job } from '../store/generated/client.js';
import { editScenario, importScenario } from '../store/scenarios.js';
import { versionByRef } from '../store/versions.js';
import type { Backend } from './backend.js';
import { startSolve } from './solve-jobs.js';

/** The id of the example's project and of its scenario, which the playground's tabs use. */
export const EXAMPLE_ID = 'example';

const SOLVED_AT_START = [
  { label: 'Version 1', scenarioId: EXAMPLE_ID, version: 1 },
  { label: 'Version 2', scenarioId: EXAMPLE_ID, version: 2 },
  {
    label: 'The valley with fixed wireless',
    scenarioId: `${EXAMPLE_ID}-reuse`,
    version: 1,
    timeLimitSeconds: 10,
  },
];

export interface ExampleSolve {
  label: string;
  job: Job;
}

/**
 * Stores the examples in a database that has never held a project, and starts solving the town and the valley. An example
 * that was deleted stays deleted.
 */
export async function loadExample(backend: Backend): Promise<ExampleSolve[]> {
  const { database } = backend;
  const isNew = await database.transaction(async (queries) => {
    await queries.$executeRaw`LOCK TABLE project IN SHARE ROW EXCLUSIVE MODE`;
    const [{ isUsed }] = await queries.$queryRaw<
      { isUsed: boolean }[]
    >`SELECT is_called AS "isUsed" FROM project_seq_seq`;
    if (isUsed) return false;
    const { town: makeTown, ...others } = EXAMPLES;
    const town = makeTown();
    await importScenario(queries, town, null, EXAMPLE_ID);
    for (const [name, make] of Object.entries(others))
      await importScenario(queries, make(), null, `${EXAMPLE_ID}-${name}`);
    const demands = town.sites.filter(({ roles }) => roles.includes('DEMAND'));
    const middleY = demands.map(({ y }) => y).sort((one, other) => one - other)[demands.length >> 1];
    const siteOverrides = demands
      .filter(({ y }) => y >= middleY)
      .map(({ id, demandMbps = 0 }) => ({ id, demandMbps: Math.round(40 * demandMbps) / 10 }));
    await editScenario(
      queries,
      {
        scenarioId: EXAMPLE_ID,
        expectedVersion: 1,
        siteOverrides,
        message: 'Demand in the north grows fourfold',
      },
      null,
    );
    return true;
  });
  const started: ExampleSolve[] = [];
  for (const { label, timeLimitSeconds, ...ref } of isNew ? SOLVED_AT_START : [])
    started.push({
      label,
      job: await startSolve(backend, await versionByRef(database.prisma, ref), { timeLimitSeconds }),
    });
  return started;
}
