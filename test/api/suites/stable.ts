import { expect, test } from '@jest/globals';
import { reference } from '../../support/files.js';
import { FAR_COST, growingTown, NEAR_COST } from '../../support/growing-town.js';
import { heard, PLAIN_RADIO, scenario, site } from '../../support/scenarios.js';

const WAIT = 'waitSeconds: 100';
/** Too short for a search to get past its first plan. */
const NO_TIME = 1e-6;

export function stableSuite(api) {
  const imported = async (file = growingTown()) => ({ scenarioId: (await api.importScenario(file)).id });
  const latest = async ({ scenarioId }) =>
    (await api.ask(`{ scenario(id: "${scenarioId}") { latestPlan { id objective isPart } } }`)).latestPlan;
  const curve = async (input) =>
    (
      await api.mutate(
        'costCurve',
        { toGrowthRatio: 3, points: 2, cooperationModes: [true], ...input },
        '... on Job { costCurve { series { points { cost bound status } } } }',
        WAIT,
      )
    ).costCurve.series[0].points;
  const rollout = async (input, growthRatio) =>
    (
      await api.mutate(
        'rollout',
        { discountRate: 0.1, phases: [{ year: 0, growthRatio }], ...input },
        '... on Job { rollout { provenBound best { presentCost phases { plan { bound status } } } } }',
        WAIT,
      )
    ).rollout;
  /** A plan at the version's own growth with the far station, which the near one beats. */
  const dearPlan = async (own) => {
    const { id } = (await api.solve({ ...own, growthRatio: 3 })).plan;
    return (await api.solve({ ...own, keepStationsOf: { id } }, 'id objective keptStationIds')).plan;
  };

  test('a dearer or an equal plan does not replace the latest', async () => {
    const own = await imported();
    const { plan } = await api.solve(own);
    expect(await dearPlan(own)).toMatchObject({ objective: FAR_COST, keptStationIds: ['far'] });
    await api.solve({ ...own, seed: 2 });
    expect((await latest(own)).id).toBe(plan.id);
    const layer = await (await fetch(`${api.url}/exports/scenarios/${own.scenarioId}.geojson`)).text();
    expect([layer.includes('"near"'), layer.includes('"far"')]).toEqual([true, false]);
  });

  test("a curve's plan becomes the latest and starts a solve, and a phase for other traffic does not", async () => {
    const own = await imported();
    await rollout(own, 3);
    expect(await latest(own)).toBeNull();
    const dear = await dearPlan(own);
    expect((await latest(own)).id).toBe(dear.id);
    expect((await curve(own))[0].cost).toBe(NEAR_COST);
    expect(await latest(own)).toMatchObject({ objective: NEAR_COST, isPart: true });
    expect((await api.solve(own, 'startPlanCount')).plan.startPlanCount).toBe(1);
  });

  test("a solve starts from the last version's plan while none of its own carries the traffic", async () => {
    const own = await imported();
    await api.solve({ ...own, growthRatio: 3 });
    await api.mutate(
      'editScenario',
      { ...own, expectedVersion: 1, siteOverrides: [{ id: 'near', cost: 5 }] },
      '__typename',
    );
    await api.solve(own);
    const startsAt = async (growthRatio) =>
      (await api.solve({ ...own, growthRatio }, 'startPlanCount')).plan.startPlanCount;
    expect([await startsAt(1.5), await startsAt(3)]).toEqual([1, 2]);
  });

  test.each([
    ['a model that starts from stored plans', growingTown],
    ['one that does not', () => reference('relay-chains-deep')],
  ])('a job is reused only until a better plan is stored, and then matches it, in %s', async (_, file) => {
    const own = await imported(file());
    const hurried = { ...own, timeLimitSeconds: NO_TIME };
    const first = await api.solve(hurried);
    expect((await api.solve(hurried)).id).toBe(first.id);
    const { objective } = (await api.solve(own)).plan;
    expect(objective).toBeLessThan(first.plan.objective ?? Infinity);
    const second = await api.solve(hurried);
    expect(second.plan.objective).toBe(objective);
    expect((await api.solve(hurried)).id).toBe(second.id);
  });

  test('where a model maximises, the latest plan is the highest', async () => {
    const sites = [
      site('small', 'STATION', 0, 0),
      site('large', 'STATION', 0, 0),
      ...['a', 'b', 'c'].map((id) => site(id, 'DEMAND', 0, 0)),
    ];
    const links = [heard('small', 'a', 1e4), heard('large', 'b', 1e4), heard('large', 'c', 1e4)];
    const parameters = { radio: PLAIN_RADIO, coverage: { goal: 'MOST_POINTS', budget: 120_000 } };
    const own = await imported(scenario('COVERAGE', sites, parameters, { links }));
    const setLarge = (expectedVersion, state) =>
      api.mutate(
        'editScenario',
        { ...own, expectedVersion, siteOverrides: [{ id: 'large', state }] },
        '__typename',
      );
    await setLarge(1, 'FORBIDDEN');
    await api.solve(own);
    await setLarge(2, 'CANDIDATE');
    const plans = [
      (await api.solve(own)).plan,
      (await api.solve({ ...own, keepStationsOf: { ...own, version: 2 } })).plan,
    ];
    expect(plans.map(({ objective }) => objective)).toEqual([2, 1]);
    expect((await latest(own)).id).toBe(plans[0].id);
  });

  test('stations are kept only from a plan of the same project', async () => {
    const { id } = (await api.solve(await imported())).plan;
    expect(await api.solve({ ...(await imported()), keepStationsOf: { id } })).toMatchObject({
      code: 'INVALID_VALUE',
      problems: [{ field: 'keepStationsOf' }],
    });
  });

  test("a curve and a roll-out use each other's plans and bounds", async () => {
    const proven = { cost: FAR_COST, bound: expect.closeTo(FAR_COST, -1), status: 'OPTIMAL' };
    const rolledFirst = await imported();
    await rollout(rolledFirst, 3);
    expect((await curve({ ...rolledFirst, timeLimitSeconds: NO_TIME }))[1]).toEqual(proven);

    const curvedFirst = await imported();
    const { bound } = (await curve(curvedFirst))[1];
    expect(await rollout({ ...curvedFirst, timeLimitSeconds: NO_TIME }, 3)).toEqual({
      provenBound: bound,
      best: { presentCost: FAR_COST, phases: [{ plan: { bound, status: 'OPTIMAL' } }] },
    });
  });
}
