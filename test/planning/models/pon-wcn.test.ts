import { describe, expect, test } from '@jest/globals';
import { generateTown } from '../../../src/planning/examples/town.js';
import { solverFixture } from '../../support/files.js';
import { ENGINES, heard, idsOf, PLAIN_RADIO, scenario, site, solved } from '../../support/scenarios.js';

const both = (sites, links, pon = {}) =>
  scenario(
    'PON_WCN',
    [site('olt', 'OLT', 0, 0), ...sites],
    { radio: PLAIN_RADIO, wcn: { stationCost: 1000 }, pon },
    { links },
  );
const demand = (id, demandMbps) => site(id, 'DEMAND', 0, 0, { demandMbps });
const SMALL_TOWN = { demands: 12, stations: 14, splitters: 10, testPoints: 40, olts: 1 };

describe.each(ENGINES)('PON_WCN on %s', (engine) => {
  test('the joint method takes a dearer station that is cheaper to reach', async () => {
    const file = both(
      [site('far', 'STATION', 5000, 0), site('near', 'STATION', 10, 0, { cost: 100 }), demand('d', 1)],
      [heard('far', 'd', 10), heard('near', 'd', 10)],
    );
    expect(await solved(file, { engine, method: 'sequential' })).toMatchObject({
      status: 'FEASIBLE',
      objective: 13_000,
    });
    expect(await solved(file, { engine })).toMatchObject({ status: 'OPTIMAL', objective: 3120 });
  });

  test('where the cheapest stations have no valid tree, only the joint method finds a plan', async () => {
    const sites = [
      site('a', 'STATION', 100, 0),
      site('b', 'STATION', 3000, 0),
      site('c', 'STATION', 200, 0, { cost: 9000 }),
      demand('d', 1),
      demand('e', 1),
    ];
    const file = both(sites, [heard('a', 'd', 10), heard('b', 'e', 10), heard('c', 'e', 10)], {
      nearFarM: 500,
      nearFarScope: 'NETWORK',
    });
    expect(await solved(file, { engine, method: 'sequential' })).toMatchObject({
      status: 'UNKNOWN',
      findings: [{ parameter: 'pon.nearFarM', suggestedValue: 2900 }],
    });
    expect(idsOf((await solved(file, { engine })).radio.stations)).toEqual(['a', 'c']);
  });

  test('a demand that two stations serve counts once on their shared port', async () => {
    const sites = [
      site('s', 'SPLITTER', 0, 0),
      site('a', 'STATION', 10, 0),
      site('b', 'STATION', 0, 10),
      demand('d', 29),
    ];
    const plan = await solved(
      both(sites, [heard('a', 'd', 3), heard('b', 'd', 4)], { portCapacityMbps: 30 }),
      { engine },
    );
    expect(plan.pon.ports).toMatchObject([{ stationCount: 2, trafficMbps: 29 }]);
  });

  test('demands go to weaker stations where that lets them fit the ports', async () => {
    expect(await solved(solverFixture('full-ports'), { engine })).toMatchObject({
      status: 'OPTIMAL',
      objective: 5580,
    });
  });

  test("demands beyond one port's capacity need another station", async () => {
    const sites = [site('a', 'STATION', 10, 0), site('b', 'STATION', 0, 10), demand('d', 6), demand('e', 6)];
    const links = ['a', 'b'].flatMap((id) => [heard(id, 'd', 100), heard(id, 'e', 100)]);
    const plan = await solved(both(sites, links, { portCapacityMbps: 10 }), { engine });
    expect(plan.pon.ports.map(({ trafficMbps }) => trafficMbps)).toEqual([6, 6]);
    expect(await solved(both(sites, links, { portCapacityMbps: 5 }), { engine })).toMatchObject({
      status: 'INFEASIBLE',
      findings: [{ code: 'PORT_CAPACITY' }],
    });
  });
});

test('on a town, joint is no dearer than sequential, and a seed fixes it', async () => {
  const town = generateTown(SMALL_TOWN);
  const [sequential, joint, again] = [
    await solved(town, { method: 'sequential' }),
    await solved(town),
    await solved(town),
  ];
  expect(joint.objective).toBeLessThanOrEqual(sequential.objective);
  expect(sequential.bound).toBeLessThanOrEqual(joint.objective);
  expect([again.radio, again.pon]).toEqual([joint.radio, joint.pon]);
});

test('cancelling keeps the best plan so far', async () => {
  let first;
  const plan = await solved(
    generateTown(),
    {},
    { onPlan: ({ objective }) => (first ??= objective), isCancelled: () => first !== undefined },
  );
  expect(plan).toMatchObject({ status: 'FEASIBLE', stopReason: 'CANCELLED' });
  expect(plan.objective).toBeLessThanOrEqual(first);
});

test('a city is divided into sections, and merged into one plan on several OLTs', async () => {
  const city = generateTown({ demands: 36, stations: 60, splitters: 30, testPoints: 90, olts: 2 });
  city.parameters.wcn = { divideFromDemands: 30, sectionDemands: 12, coverageRatio: 0.9 };
  // Past what one band can carry.
  const plan = await solved(city, { growthRatio: 6, timeLimitSeconds: 20 });
  expect(plan.radio.sections).toHaveLength(3);
  expect(plan.warnings.map(({ code }) => code)).toContain('SECTIONS_REUSE_BAND');
  expect(idsOf(plan.pon.stations)).toEqual(idsOf(plan.radio.stations));
  expect(plan.bound).toBeGreaterThan(0);
});
