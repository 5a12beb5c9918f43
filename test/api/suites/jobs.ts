import { expect, test } from '@jest/globals';
import { checkPlan } from '../../../src/planning/check.js';
import { reference } from '../../support/files.js';
import { lastOf, until } from '../../support/fiwi.js';
import { scenario, site } from '../../support/scenarios.js';
import { street } from './storage.js';

export function jobSuite(api) {
  const cancel = (id) =>
    api.ask(
      `mutation { cancelJob(id: "${id}", waitSeconds: 60) { ... on Job { status plan { stopReason file } } } }`,
    );

  test('the same version, settings and seed reuse the plan, even when asked at once', async () => {
    const { id: scenarioId } = await api.importScenario(street());
    const [one, same, other] = await Promise.all([
      api.solve({ scenarioId }),
      api.solve({ scenarioId, seed: 1, growthRatio: 1 }),
      api.solve({ scenarioId, seed: 2 }),
    ]);
    expect(same.plan.id).toBe(one.plan.id);
    expect(other.plan.id).not.toBe(one.plan.id);
    expect((await api.solve({ scenarioId }, 'id', 0)).plan.id).toBe(one.plan.id);
  });

  test('those who wait on a job that is deleted are told so', async () => {
    const { id: scenarioId } = await api.importScenario(reference('pon-wcn-3'));
    const { id } = await api.solve({ scenarioId }, 'id', 0);
    const events = api.follow(id);
    await events.next();
    const waits = Promise.allSettled([api.job(id, 100), lastOf(events)]);
    // Requests are read in order, so by this answer the one above is waiting.
    await api.job(id, 0.3);
    await api.ask(`mutation { deleteScenario(id: "${scenarioId}") { __typename } }`);
    expect((await waits).map(({ reason }) => reason?.message ?? JSON.stringify(reason))).toEqual(
      Array(2).fill(expect.stringContaining('was deleted')),
    );
  });

  test('a solve that cannot run is refused before it is queued', async () => {
    const { id } = await api.importScenario(scenario('PON', [site('a', 'STATION', 0, 0)]));
    expect(await api.solve({ scenarioId: id })).toMatchObject({ code: 'MISSING_ROLE' });
    expect(await api.solve({ scenarioId: id, version: 9 })).toMatchObject({
      code: 'NOT_FOUND',
      problems: [{ field: 'version' }],
    });
    expect(
      await api.solve({ scenarioId: (await api.importScenario(street())).id, timeLimitSeconds: 99_999 }),
    ).toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
  });

  test('a subscription reports progress, the API answers meanwhile, and cancelling keeps a checked plan', async () => {
    const file = reference('pon-wcn-3');
    const { id: scenarioId } = await api.importScenario(file);
    const { id } = await api.solve({ scenarioId }, 'id', 0);
    const statuses = [];
    let cancelled;
    for await (const { status, progress } of api.follow(id, 'status progress { objective }')) {
      statuses.push(status);
      if (progress?.objective && !cancelled) {
        expect((await api.job(id)).status).toBe('RUNNING');
        cancelled = await cancel(id);
      }
    }
    expect(statuses.at(-1)).toBe('CANCELLED');
    expect(cancelled).toMatchObject({ status: 'CANCELLED', plan: { stopReason: 'CANCELLED' } });
    expect(checkPlan(file, cancelled.plan.file).violations).toEqual([]);

    const again = await api.solve({ scenarioId }, 'id', 0);
    expect(again.id).not.toBe(id);
    await cancel(again.id);
  });

  test('the time limit ends a search with its best plan', async () => {
    const { id: scenarioId } = await api.importScenario(reference('pon-wcn-3'));
    expect((await api.solve({ scenarioId, timeLimitSeconds: 2 }, 'status stopReason')).plan).toEqual({
      status: 'FEASIBLE',
      stopReason: 'TIME_LIMIT',
    });
  });

  test('deleting a project ends its running job, and the server goes on', async () => {
    const { id: scenarioId, project } = await api.importScenario(reference('pon-wcn-3'));
    const { id } = await api.solve({ scenarioId }, 'id', 0);
    await until(async () => (await api.job(id)).status === 'RUNNING');
    await api.ask(`mutation { deleteProject(id: "${project.id}") { __typename } }`);
    expect(await api.job(id)).toBeNull();
    expect((await api.solve({ scenarioId: (await api.importScenario(street())).id })).status).toBe(
      'SUCCEEDED',
    );
  });
}
