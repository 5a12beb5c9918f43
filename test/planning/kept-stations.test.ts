import { expect, test } from '@jest/globals';
import { checkPlan, stationIdsOf } from '../../src/index.js';
import { EXAMPLES } from '../../src/planning/examples/examples.js';
import { FAR_COST, growingTown, NEAR_COST } from '../support/growing-town.js';
import { solved } from '../support/scenarios.js';

const withState = (file, id, state) => ({
  ...file,
  sites: file.sites.map((one) => (one.id === id ? { ...one, state } : one)),
});
const warningOf = ({ warnings }, code) => warnings.find((one) => one.code === code)?.message;

test("a solve keeps an earlier plan's stations, records that, and is checked against it", async () => {
  const file = growingTown();
  const keptStationIds = stationIdsOf(await solved(file, { growthRatio: 3 }));
  const plan = await solved(file, { keptStationIds });
  expect(plan).toMatchObject({ objective: FAR_COST, overrides: { keptStationIds: ['far'] } });
  expect(warningOf(plan, 'STATIONS_KEPT')).toContain('only among plans that keep the same');
  const free = await solved(file);
  expect(checkPlan(file, { ...free, overrides: plan.overrides }).violations).not.toEqual([]);
});

test('stations that are gone or forbidden are named, and narrow nothing', async () => {
  const plan = await solved(withState(growingTown(), 'far', 'FORBIDDEN'), {
    keptStationIds: ['far', 'razed', 'home'],
  });
  expect([plan.objective, plan.overrides, warningOf(plan, 'STATIONS_KEPT')]).toEqual([
    NEAR_COST,
    {},
    undefined,
  ]);
  expect(warningOf(plan, 'STATIONS_NOT_KEPT')).toBe(
    '3 stations could not be kept. No longer in the scenario as such: "razed", "home". Forbidden: "far".',
  );
});

test('a kept station that exists stays free', async () => {
  const file = withState(growingTown(), 'far', 'EXISTING');
  const plan = await solved(file, { keptStationIds: ['far'] });
  expect([plan.objective, plan.overrides]).toEqual([FAR_COST - 20_000, {}]);
});

test('a relay model keeps its relays', async () => {
  const file = EXAMPLES['relay-chains']();
  const usualIds = stationIdsOf(await solved(file));
  const { id } = file.sites.find((one) => one.roles.includes('RELAY') && !usualIds.includes(one.id));
  expect(stationIdsOf(await solved(file, { keptStationIds: [id] }))).toContain(id);
});
