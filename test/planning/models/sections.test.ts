import { describe, expect, test } from '@jest/globals';
import { checkPlan } from '../../../src/planning/check.js';
import { range } from '../../../src/planning/collections.js';
import { solverFixture } from '../../support/files.js';
import { heard, PLAIN_RADIO, scenario, site, solved } from '../../support/scenarios.js';
import { withParameters } from '../../support/tiny-cases.js';

const codesOf = (entries) => entries.map(({ code }) => code);

/** Each home stands beside one mast and hears only the other. Each needs 8.3 MHz of the 10. */
function crossed(model = 'WCN', more = []) {
  const sites = [
    site('olt', 'OLT', 500, 0),
    site('west', 'STATION', 0, 0),
    site('east', 'STATION', 1000, 0),
    site('d', 'DEMAND', 0, 10, { demandMbps: 25 }),
    site('e', 'DEMAND', 1000, 10, { demandMbps: 25 }),
    site('p', 'TEST_POINT', 0, 20),
    ...more,
  ];
  const links = [heard('east', 'd', 7), heard('west', 'e', 7), heard('east', 'p', 100)];
  return scenario(
    model,
    sites,
    { radio: PLAIN_RADIO, wcn: { divideFromDemands: 2, sectionDemands: 1 } },
    { links },
  );
}

test.each(['light-load', 'one-mast-heard'])(
  '200 demands that one band carries are not divided: %s',
  async (name) => {
    const plan = await solved(solverFixture(name));
    expect(plan).toMatchObject({ status: 'OPTIMAL', objective: 20_000, radio: { sections: [] } });
    expect(codesOf(plan.warnings)).not.toContain('AREA_DIVIDED');
  },
);

describe.each(['WCN', 'PON_WCN'])('%s that one band cannot carry', (model) => {
  test('is divided by signal, and says so', async () => {
    const plan = await solved(crossed(model));
    expect(plan.radio.stations).toHaveLength(2);
    expect(plan.warnings).toContainEqual({
      code: 'AREA_DIVIDED',
      message: expect.stringContaining('2 sections'),
    });
    const sectionOf = (entries, id) => entries.find(({ siteId }) => siteId === id).section;
    const east = sectionOf(plan.radio.stations, 'east');
    expect([sectionOf(plan.radio.demands, 'd'), sectionOf(plan.radio.testPoints, 'p')]).toEqual([east, east]);
  });

  test('names its division with no plan too', async () => {
    const plan = await solved(crossed(model), { growthRatio: 2 });
    expect(plan.status).toBe('INFEASIBLE');
    expect(codesOf(plan.warnings)).toContain('AREA_DIVIDED');
  });
});

describe('the solver allows the plans that the checker does', () => {
  const divided = solverFixture('three-villages.plan');

  test.each(['three-villages', 'three-villages-covered'])('%s', async (name) => {
    const file = solverFixture(name);
    expect(checkPlan(file, divided)).toMatchObject({ objective: 260_000, violations: [] });
    const plan = await solved(file);
    expect(plan.objective).toBeLessThanOrEqual(260_000);
    expect(plan.radio.sections).toHaveLength(3);
    expect(codesOf(plan.warnings)).toContain('AREA_DIVIDED');
  });

  test('one band alone is proven where division is off', async () => {
    const file = withParameters(solverFixture('three-villages'), 'wcn', { divideFromDemands: null });
    expect(await solved(file)).toMatchObject({ status: 'OPTIMAL', objective: 300_000 });
    expect(codesOf(checkPlan(file, divided).violations)).toContain('SECTIONS');
  });

  test("a baseline's bound on one band is not given as the scenario's", async () => {
    const plan = await solved(solverFixture('three-villages'), { method: 'thesis', timeLimitSeconds: 3 });
    expect(plan.bound).toBeLessThanOrEqual(260_000);
  });

  test.each(['WCN', 'PON_WCN'])('in %s, one section may leave out more than its share', async (model) => {
    const file = crossed(model, [site('faint', 'DEMAND', 0, 30, { demandMbps: 12 })]);
    file.links.push(heard('east', 'faint', 0.01));
    const plan = await solved(withParameters(file, 'wcn', { servedRatio: 0.8, sectionDemands: 2 }));
    expect(plan.traffic).toEqual({ askedMbps: 62, servedMbps: 50 });
  });
});

test('demands of zero do not count toward a division', async () => {
  const zeros = range(3).map((index) => site(`zero${index}`, 'DEMAND', index, 0, { demandMbps: 0 }));
  const plan = await solved(withParameters(crossed('WCN', zeros), 'wcn', { divideFromDemands: 3 }));
  expect([plan.status, codesOf(plan.warnings)]).toEqual([
    'INFEASIBLE',
    ['INPUT_NOT_USED', 'PARAMETER_NOT_USED'],
  ]);
});

describe('the checker', () => {
  const violationsOf = async (change, file = crossed()) => {
    const plan = structuredClone(await solved(crossed()));
    change(plan.radio);
    return codesOf(checkPlan(file, plan).violations);
  };

  test('refuses more sections than the scenario allows', async () => {
    for (const limit of [{ divideFromDemands: null }, { divideFromDemands: 3 }, { sectionDemands: 2 }])
      expect(await violationsOf(() => {}, withParameters(crossed(), 'wcn', limit))).toEqual(['SECTIONS']);
  });

  test('counts demands of zero toward a division only in a plan of the first release', async () => {
    const zero = site('zero', 'DEMAND', 0, 0, { demandMbps: 0 });
    const { radio, traffic } = await solved(crossed('WCN', [zero]));
    const file = withParameters(crossed('WCN', [zero]), 'wcn', { divideFromDemands: 3 });
    const codesWith = (header) => codesOf(checkPlan(file, { radio, ...header }).violations);
    expect(codesWith({})).toEqual(['SECTIONS']);
    expect(codesWith({ softwareVersion: '0.1.0', traffic })).toEqual(['SECTIONS']);
    expect(codesWith({ softwareVersion: '0.1.0' })).toEqual([]);
  });

  test("holds each site to the plan's own division", async () => {
    const swapped = (name) => (name === '1' ? '2' : '1');
    expect(await violationsOf(({ demands }) => (demands[0].section = swapped(demands[0].section)))).toContain(
      'STATION_NOT_BUILT',
    );
    expect(
      await violationsOf(({ testPoints: [point] }) => (point.section = swapped(point.section))),
    ).toContain('COVERAGE');
    expect(await violationsOf(({ stations }) => (stations[0].section = null))).toContain('SECTIONS');
  });

  test('gives a plan that states no sections one band', async () => {
    const undivide = (radio) => {
      radio.sections = [];
      for (const entry of [...radio.stations, ...radio.demands, ...radio.testPoints]) entry.section = null;
    };
    expect(await violationsOf(undivide)).toContain('BANDWIDTH');
  });

  test('passes a stored plan that was divided with no need, and states no sections for its test points', () => {
    const { scenario: file, plan } = solverFixture('divided-with-no-test-point-sections');
    expect(plan.radio.sections).toHaveLength(2);
    expect(checkPlan(file, plan).violations).toEqual([]);
    expect(codesOf(checkPlan(withParameters(file, 'wcn', { coverageSnrDb: 60 }), plan).violations)).toContain(
      'COVERAGE',
    );
  });
});
