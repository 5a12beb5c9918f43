import { describe, expect, test } from '@jest/globals';
import { range } from '../../../src/planning/collections.js';
import { generateBusyTown } from '../../../src/planning/examples/busy-town.js';
import { generateTown } from '../../../src/planning/examples/town.js';
import { quickLog } from '../../../src/planning/search/quick-log.js';
import { heard, idsOf, PLAIN_RADIO, scenario, site, solved } from '../../support/scenarios.js';
import { threadsInTurn } from '../../support/threads.js';
import { withParameters } from '../../support/tiny-cases.js';

const BRIEF = { idleRounds: 2, streetMoves: 100, reuseMoves: 100, boundWork: 0.02 };
const IN_PARTS = { ...BRIEF, mostWholeStations: 6, partStations: 2, boundWork: 0.1 };
const busyTown = (demands) =>
  generateBusyTown({ demands, stations: demands / 2, splitters: 8, testPoints: 30, olts: 1 });
const AIMED = { aiming: {}, sectorCost: 2000, masts: [{ heightM: 35, cost: 6000 }], minDownlinkMbps: 20 };
const withAiming = (file) =>
  withParameters(withParameters(file, 'wcn', AIMED), 'radio', { terminal: { beamwidthDeg: 90, cost: 100 } });
const decisionsOf = ({ radio, pon, bound, stopReason }) => ({ radio, pon, bound, stopReason });

test.each([
  ['one band', () => generateTown({ demands: 16, stations: 44, splitters: 8, testPoints: 30, olts: 1 })],
  ['reuse', () => busyTown(60)],
  ['aimed equipment', () => withAiming(busyTown(60))],
])('with %s, a seed gives the same plan on one, two and five threads', async (_, make) => {
  const alone = await solved(make(), {}, { tuning: BRIEF });
  expect(alone.stopReason).not.toBe('TIME_LIMIT');
  const pools = [threadsInTurn(2), threadsInTurn(5)];
  for (const threads of pools)
    expect(decisionsOf(await solved(make(), {}, { tuning: BRIEF, threads }))).toEqual(decisionsOf(alone));
  expect(pools[1].orders.length).toBeGreaterThan(pools[0].orders.length);
});

test('a large area is improved part by part, to near the plan of the whole search', async () => {
  const town = busyTown(220);
  const threads = threadsInTurn(2);
  const costs = [];
  const inParts = await solved(
    town,
    {},
    { tuning: IN_PARTS, threads, onPlan: (plan) => costs.push(plan.objective) },
  );
  const sizes = threads.orders.flatMap(({ input }) => input.area?.problem.stations.length ?? []);
  expect(sizes.filter((size) => size < 55).length).toBeGreaterThan(10);
  expect(inParts.objective).toBeLessThan(0.9 * costs[0]);
  expect(inParts.objective).toBeLessThan(1.1 * (await solved(town, {}, { tuning: BRIEF })).objective);
  // With reuse, the number of stations is what cannot be proven.
  expect(inParts.boundAtCount).toBeGreaterThan(1.1 * inParts.bound);
  expect(inParts.boundAtCount).toBeLessThan(inParts.objective);
});

test('aiming saves stations, and works part by part and with short lists too', async () => {
  const town = withParameters(busyTown(220), 'wcn', { aiming: {} });
  const costs = [];
  const costWith = async (file, tuning, onPlan) => (await solved(file, {}, { tuning, onPlan })).objective;
  const whole = await costWith(town, BRIEF);
  expect(whole).toBeLessThan(0.97 * (await costWith(busyTown(220), BRIEF)));
  const shortLists = { leastCellsListed: 30, openCellsListed: 0, mostWholePilots: 0, nearPilots: 30 };
  expect(await costWith(town, { ...BRIEF, ...shortLists })).toBeLessThan(1.1 * whole);
  const inParts = await costWith(withAiming(busyTown(220)), IN_PARTS, ({ objective }) =>
    costs.push(objective),
  );
  expect(inParts).toBeLessThan(0.9 * costs[0]);
}, 600_000);

test('a search that has stopped gaining ends, however long it may run', async () => {
  const plan = await solved(
    busyTown(60),
    { timeLimitSeconds: 3000 },
    { tuning: { ...BRIEF, boundWork: 1e-4 } },
  );
  expect(plan.stopReason).toBe('NO_GAIN');
});

describe.each([
  ['WCN', 'SHARED'],
  ['WCN', 'REUSED'],
  ['PON_WCN', 'SHARED'],
  ['PON_WCN', 'REUSED'],
])('after an edit, %s with a %s band', (model, spectrum) => {
  /** Four homes, each heard by an old and a new mast. The first old one is forbidden. */
  function homes(newCost) {
    const sites = range(4).flatMap((home) => [
      site(`home${home}`, 'DEMAND', 0, 0, { demandMbps: 1 }),
      site(`old${home}`, 'STATION', home, 10, {
        cost: 1000,
        ...(newCost && home === 0 && { state: 'FORBIDDEN' }),
      }),
      site(`new${home}`, 'STATION', home, 10, { cost: newCost ?? 2000 }),
    ]);
    const links = range(4).flatMap((home) =>
      ['old', 'new'].map((age) => heard(age + home, `home${home}`, 100)),
    );
    const olts = model === 'WCN' ? [] : [site('olt', 'OLT', 0, 0)];
    return scenario(model, [...olts, ...sites], { radio: PLAIN_RADIO, wcn: { spectrum } }, { links });
  }
  const solvedAfter = async (newCost) => solved(homes(newCost), {}, { startPlans: [await solved(homes())] });

  test('keeps the stations that it can where that costs a trifle more, and says so', async () => {
    const plan = await solvedAfter(950);
    expect(idsOf(plan.radio.stations)).toEqual(['new0', 'old1', 'old2', 'old3']);
    expect(plan.status).toBe('FEASIBLE');
    expect(plan.warnings).toContainEqual({
      code: 'FEWER_CHANGES',
      message: expect.stringContaining('150 less'),
    });
  });

  test('moves them for a real saving', async () => {
    expect(idsOf((await solvedAfter(100)).radio.stations)).toEqual(['new0', 'new1', 'new2', 'new3']);
  });
});

test('the quick logarithm is as near as it says', () => {
  for (const x of range(2000).map((step) => 1.0137 ** step))
    expect(Math.abs(quickLog(x) - Math.log(x))).toBeLessThan(2e-7);
});

test('the first tree of many stations fits ports that are nearly full', async () => {
  const town = generateBusyTown({ demands: 150, stations: 150, splitters: 40, testPoints: 1, olts: 1 });
  const sites = town.sites
    .filter(({ roles }) => !['DEMAND', 'TEST_POINT'].includes(roles[0]))
    .map((one) => (one.roles[0] === 'STATION' ? { ...one, demandMbps: 100 } : one));
  const file = { ...town, model: 'PON', sites, parameters: { pon: { portCapacityMbps: 2000, oltPorts: 8 } } };
  let hasPlan = false;
  const { pon } = await solved(file, {}, { onPlan: () => (hasPlan = true), isCancelled: () => hasPlan });
  expect(pon.ports).toHaveLength(8);
});
