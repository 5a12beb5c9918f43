import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { range, sumOf } from '../../../src/planning/collections.js';
import { generateBusyTown } from '../../../src/planning/examples/busy-town.js';
import { asBuilt } from '../../../src/planning/growth/as-built.js';
import { planRollout } from '../../../src/planning/growth/rollout.js';
import { Instance } from '../../../src/planning/instance.js';
import { StationBound } from '../../../src/planning/models/reuse/bounds/station-bound.js';
import { reuseProblem } from '../../../src/planning/models/reuse/reuse-problem.js';
import { tuningSchema } from '../../../src/planning/models/stations/tuning.js';
import { usableSites } from '../../../src/planning/scenario/roles.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { Deadline } from '../../../src/planning/search/deadline.js';
import { ROOT } from '../../support/files.js';
import { cheapestWithReuse, tinyEquipmentCase, tinyReuseCase } from '../../support/reuse-brute-force.js';
import { heard, idsOf, PLAIN_RADIO, scenario, site, solved } from '../../support/scenarios.js';

const fixture = (name) => JSON.parse(readFileSync(join(ROOT, `test/fixtures/reuse/${name}.json`), 'utf8'));
const CASES = Number(process.env.PROPERTY_CASES ?? 10);
const EXPECTED = fixture('expected');

const withParameters = (file, group, values) => ({
  ...file,
  parameters: { ...file.parameters, [group]: { ...file.parameters[group], ...values } },
});

/** About 550 Mbit/s: too many demands to enumerate, and few enough to search in a second or two. */
const village = () => generateBusyTown({ demands: 40, stations: 14, splitters: 6, testPoints: 10, olts: 1 });

function boundOn(file, tuning = {}) {
  const instance = new Instance(resolveScenario(file));
  const stations = usableSites(instance, 'STATION');
  const bound = new StationBound(reuseProblem(instance, stations, tuningSchema.parse(tuning)));
  bound.raiseByLoad(stations.length + 1, Deadline.after(60));
  const byLoad = bound.cost;
  bound.raiseByInterference(stations.length + 1, Deadline.after(60));
  return { byLoad, byInterference: bound.cost };
}

test.each(['reuse-tiny', 'reuse-tiny-single', 'reuse-tiny-sectors'])(
  '%s is proven at its optimum',
  async (name) => {
    expect(await solved(fixture(name))).toMatchObject({
      status: 'OPTIMAL',
      objective: EXPECTED[name].optimum,
    });
  },
);

test('reuse-1 beats the best plan known, and interference lifts its bound', async () => {
  const plan = await solved(fixture('reuse-1'));
  expect(plan.objective).toBeLessThan(EXPECTED['reuse-1'].bestKnown);
  expect(plan.bound).toBeGreaterThan(boundOn(fixture('reuse-1')).byLoad);
});

test.each([
  ['every cell', {}],
  ['one cell', { leastCellsListed: 1, openCellsListed: 0 }],
  ['two cells', { leastCellsListed: 2, openCellsListed: 0 }],
])(
  'with %s listed, the relaxation alone stays below the optimum, and reaches it in some cases',
  (_, tuning) => {
    const shares = [];
    for (let seed = 500; shares.length < CASES; seed++) {
      const file = tinyReuseCase(seed, 'WCN');
      const optimum = cheapestWithReuse(file);
      if (optimum > 0 && optimum < Infinity) shares.push(boundOn(file, tuning).byInterference / optimum);
    }
    expect(Math.max(...shares)).toBeCloseTo(1, 9);
  },
);

test.each([
  ['fixed sectors', tinyReuseCase],
  ['equipment', tinyEquipmentCase],
])(
  'with %s, three cells and one pilot listed, the search finds only true plans, and mostly the best',
  async (_, tinyCase) => {
    const tuning = { leastCellsListed: 3, openCellsListed: 0, mostWholePilots: 0, nearPilots: 1 };
    const shares = [];
    for (const seed of range(CASES, 600)) {
      // Sparse pilots switch the enumeration off, which leaves the annealer and the bounds to themselves.
      const file = tinyCase(seed, seed % 2 === 0 ? 'PON_WCN' : 'WCN');
      const optimum = cheapestWithReuse(file);
      const plan = await solved(file, { timeLimitSeconds: 8 }, { tuning });
      expect(plan.status === 'INFEASIBLE' ? Infinity : (plan.bound ?? 0)).toBeLessThanOrEqual(optimum + 1e-6);
      expect(plan.objective ?? Infinity).toBeGreaterThanOrEqual(optimum - 1e-6);
      if (optimum < Infinity) shares.push((plan.objective ?? Infinity) / optimum);
    }
    expect(shares.filter((share) => share < 1.001).length).toBeGreaterThan(shares.length / 2);
  },
);

test('a demand goes to a weaker cell when its strongest is full', async () => {
  const sites = [
    site('a', 'STATION', 0, 0),
    site('b', 'STATION', 0, 0),
    site('tied', 'DEMAND', 0, 0, { demandMbps: 22 }),
    site('free', 'DEMAND', 0, 0, { demandMbps: 6 }),
  ];
  const links = [heard('a', 'tied', 7), heard('a', 'free', 10), heard('b', 'free', 8)];
  const { radio } = await solved(
    scenario('WCN', sites, { radio: PLAIN_RADIO, wcn: { spectrum: 'REUSED' } }, { links }),
  );
  const loadOfA = 22 / 30;
  expect(radio.demands[1]).toMatchObject({
    servedBy: [{ stationId: 'b', sector: 0 }],
    sinrDb: expect.closeTo(10 * Math.log10(8 / (1 + 10 * loadOfA))),
    strongestInterferer: { stationId: 'a', sector: 0, inrDb: expect.closeTo(10 * Math.log10(10 * loadOfA)) },
  });
  expect(radio.cells[0]).toMatchObject({ azimuthDeg: null, load: expect.closeTo(loadOfA), trafficMbps: 22 });
});

test.each(['REUSED', 'SHARED'])(
  'with %s, a plan serves all that fits and gives a cause for the rest',
  async (spectrum) => {
    const rates = { big: 20, small: 2, deaf: 1, faint: 3, late: 15 };
    const sites = [
      site('a', 'STATION', 0, 0),
      ...Object.entries(rates).map(([id, demandMbps]) => site(id, 'DEMAND', 0, 0, { demandMbps })),
    ];
    const links = [
      heard('a', 'big', 15),
      heard('a', 'small', 15),
      heard('a', 'faint', 0.1),
      heard('a', 'late', 3),
    ];
    const plan = await solved(
      scenario('WCN', sites, { radio: PLAIN_RADIO, wcn: { spectrum, servedRatio: 0.4 } }, { links }),
    );
    expect(plan.traffic).toEqual({ askedMbps: 41, servedMbps: 22 });
    expect(plan.radio.unserved.map(({ siteId, cause }) => [siteId, cause])).toEqual([
      ['deaf', 'NO_SIGNAL'],
      ['faint', 'WEAK_SIGNAL'],
      ['late', 'NO_CAPACITY'],
    ]);
    expect(plan.warnings.map(({ code }) => code)).toContain('DEMANDS_LEFT_OUT');
  },
);

test('with too much traffic, each suggested value gives a plan', async () => {
  const file = fixture('reuse-tiny');
  const { status, findings } = await solved(file, { growthRatio: 1.6 });
  const suggested = Object.fromEntries(
    findings.map(({ parameter, suggestedValue }) => [parameter, suggestedValue]),
  );
  expect(status).toBe('INFEASIBLE');
  expect((await solved(file, { growthRatio: suggested.growthRatio })).status).toBe('OPTIMAL');
  const lenient = withParameters(file, 'wcn', { servedRatio: suggested['wcn.servedRatio'] });
  expect((await solved(lenient, { growthRatio: 1.6 })).status).toBe('OPTIMAL');
});

test('headroom is the growth at which the built network stops having a plan', async () => {
  const file = fixture('reuse-tiny-single');
  const plan = await solved(file);
  const kept = idsOf(plan.radio.stations);
  const only = {
    ...file,
    sites: file.sites.filter(({ id, roles }) => !roles.includes('STATION') || kept.includes(id)),
  };
  expect(plan.headroom.limit).toBe('CELL_LOAD');
  expect((await solved(only, { growthRatio: 0.999 * plan.headroom.growthRatio })).status).toBe('OPTIMAL');
  expect((await solved(only, { growthRatio: 1.01 * plan.headroom.growthRatio })).status).toBe('INFEASIBLE');
});

test('traffic is fitted to nearly full ports, and too few are proven so', async () => {
  const file = village();
  const neededMbps = 0.95 * sumOf(file.sites, ({ demandMbps = 0 }) => demandMbps);
  const portCapacityMbps = (1.02 * neededMbps) / 3;
  const { pon } = await solved(withParameters(file, 'pon', { portCapacityMbps, oltPorts: 3 }));
  expect(pon.ports).toHaveLength(3);
  expect(await solved(withParameters(file, 'pon', { portCapacityMbps, oltPorts: 2 }))).toMatchObject({
    status: 'INFEASIBLE',
    findings: [{ code: 'PORT_CAPACITY', parameter: 'pon.oltPorts', suggestedValue: 3 }],
  });
});

test('the joint plan is no dearer than the baselines, repeats, and is free once built', async () => {
  const plan = await solved(village());
  for (const method of ['sequential', 'spanning-tree'])
    expect(plan.objective).toBeLessThanOrEqual((await solved(village(), { method })).objective);
  expect((await solved(village())).radio).toEqual(plan.radio);
  expect(await solved(asBuilt(village(), plan))).toMatchObject({ status: 'OPTIMAL', objective: 0 });
  await expect(solved(village(), { method: 'thesis' })).rejects.toMatchObject({ code: 'INVALID_VALUE' });
});

test('a roll-out puts off the stations that early traffic does not need', async () => {
  const phases = [
    { year: 0, growthRatio: 0.4 },
    { year: 5, growthRatio: 2.2 },
  ];
  const { best, buildAllNow, bound } = await planRollout(village(), {
    phases,
    discountRate: 0.2,
    options: {},
  });
  const [first, last] = best.phases.map(({ plan }) => idsOf(plan.radio.stations));
  expect(first.length).toBeLessThan(last.length);
  expect(last).toEqual(expect.arrayContaining(first));
  expect(best.presentCost).toBeLessThan(buildAllNow.presentCost);
  expect(bound).toBeLessThanOrEqual(best.presentCost);
});

test('settings that reuse has no use for are named', async () => {
  const { warnings } = await solved(withParameters(fixture('reuse-tiny'), 'wcn', { minLinkPowerDbm: 20 }));
  expect(warnings).toMatchObject([
    { code: 'NO_TERRAIN' },
    { code: 'IGNORED_WITH_REUSE', message: expect.stringContaining('least power of a link') },
  ]);
});
