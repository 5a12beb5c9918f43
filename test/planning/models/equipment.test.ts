import { describe, expect, test } from '@jest/globals';
import { checkPlan } from '../../../src/planning/check.js';
import { asBuilt } from '../../../src/planning/growth/as-built.js';
import { solveScenario } from '../../../src/planning/solve.js';
import { equipmentFixture } from '../../support/files.js';
import { equipmentCase } from '../../support/figure-cases.js';
import { heard, idsOf, PLAIN_RADIO, scenario, site, solved } from '../../support/scenarios.js';
import { withParameters } from '../../support/tiny-cases.js';

const codesOf = (file, plan) => checkPlan(file, plan).violations.map(({ code }) => code);
const aimsOf = ({ radio }) =>
  radio.cells.map(({ stationId, azimuthDeg, downtiltDeg }) => [stationId, azimuthDeg, downtiltDeg]);
const withSite = (file, id, fields) => ({
  ...file,
  sites: file.sites.map((one) => (one.id === id ? { ...one, ...fields } : one)),
});

test.each([
  ['equipment-terminal', 98_500],
  ['equipment-service', 52_500],
  ['equipment-masts', 38_300],
  ['equipment-aiming', 26_000],
])('%s is proven at its optimum of %i', async (name, objective) => {
  expect(await solved(equipmentFixture(name))).toMatchObject({ status: 'OPTIMAL', objective });
});

/** "home" sees "a" and "b" 30° apart, at SNRs of 70 and 40, and its uplink reaches only "a". "b" fills half its band for "shop", which nothing disturbs. */
function twoMasts(radio = {}, wcn = {}) {
  const sites = [
    site('a', 'STATION', 0, 0, { state: 'REQUIRED' }),
    site('b', 'STATION', -500, 1000 - 500 * Math.sqrt(3), { state: 'REQUIRED', powerDbm: 20 }),
    site('home', 'DEMAND', 0, 1000, { demandMbps: 5, subscribers: 2.5 }),
    site('shop', 'DEMAND', -900, 0, { demandMbps: 20, terminal: { powerDbm: 30 } }),
  ];
  const parameters = {
    radio: {
      ...PLAIN_RADIO,
      uplinkNoiseDbmPerHz: -170,
      terminal: { beamwidthDeg: 45, powerDbm: -10 },
      ...radio,
    },
    wcn: { spectrum: 'REUSED', cooperation: false, maxLoad: 0.55, minUplinkMbps: 10, ...wcn },
  };
  return scenario('WCN', sites, parameters, {
    links: [heard('a', 'home', 70), heard('b', 'home', 0.4), heard('b', 'shop', 0.15)],
  });
}

describe('a terminal with a direction', () => {
  const sinr = 70 / (1 + 0.5 * 40 * 10 ** (-1.2 * (30 / 45) ** 2));

  test('hears other stations through its pattern, and has the speeds that are worked by hand', async () => {
    const [home] = (await solved(twoMasts())).radio.demands;
    expect(home.sinrDb).toBeCloseTo(10 * Math.log10(sinr), 6);
    expect(home.downlinkSpeedMbps).toBeCloseTo(10 * Math.log2(1 + sinr), 6);
    expect(home.uplinkSpeedMbps).toBeCloseTo(10 * Math.log2(1 + 7), 6);
  });

  test('stops growth where interference takes it under the speed that is sold', async () => {
    // At 34 Mbit/s the SINR is 2^3.4 − 1, which "b" reaches at this load.
    const load = (70 / (2 ** 3.4 - 1) - 1) / (40 * 10 ** (-1.2 * (30 / 45) ** 2));
    const { headroom } = await solved(twoMasts({}, { minDownlinkMbps: 34, maxLoad: 1 }));
    expect(headroom.growthRatio).toBeCloseTo(load / 0.5, 2);
    expect(headroom.message).toContain('speed that is sold');
  });

  test.each([
    ['SLOW_UPLINK', {}, { minUplinkMbps: 31 }],
    ['SLOW_DOWNLINK', {}, { minDownlinkMbps: 38 }],
    ['MIN_SINR', { minSinrDb: 11 }, {}],
  ])('the checker refuses a plan with %s', async (code, radio, wcn) => {
    const { violations } = checkPlan(twoMasts(radio, wcn), await solved(twoMasts()));
    expect(violations).toContainEqual(expect.objectContaining({ code, featureId: 'home' }));
  });

  test.each([
    ['SLOW_DOWNLINK', {}, { minDownlinkMbps: 38 }, 'downlink reaches 34.8 Mbit/s, and 38 Mbit/s are sold'],
    ['INTERFERENCE', { minSinrDb: 11 }, {}, 'under the least SINR of 11 dB'],
    ['NOT_NEEDED', { terminal: { beamwidthDeg: 45, cost: 400 } }, {}, 'saves 1000 in terminals'],
  ])('a demand that is left out has the cause %s', async (cause, radio, wcn, words) => {
    const { unserved } = (await solved(twoMasts(radio, { ...wcn, servedRatio: 0.8 }))).radio;
    expect(unserved).toMatchObject([{ siteId: 'home', cause, message: expect.stringContaining(words) }]);
  });
});

test("a station's own power does not help the uplink", async () => {
  const file = twoMasts({}, { minUplinkMbps: 31, servedRatio: 0.8 });
  const { unserved } = (await solved(withSite(file, 'a', { powerDbm: 20 }))).radio;
  expect(unserved).toMatchObject([
    {
      siteId: 'home',
      cause: 'SLOW_UPLINK',
      message: 'Its uplink reaches 30 Mbit/s, and 31 Mbit/s are sold.',
    },
  ]);
});

test('a plan warns of a SINR that no equipment works at, and a least SINR builds the second mast', async () => {
  const file = equipmentFixture('no-sinr-floor');
  const { warnings } = await solved(file);
  expect(warnings).toContainEqual({ code: 'LOW_SINR', message: expect.stringContaining('"farm"') });
  const floored = await solved(withParameters(file, 'radio', { minSinrDb: -7 }));
  expect(idsOf(floored.radio.stations)).toEqual(['A', 'B']);
  expect(floored.warnings.map(({ code }) => code)).not.toContain('LOW_SINR');
});

describe('the checker', () => {
  const firstCell = (fields) => (plan) => Object.assign(plan.radio.cells[0], fields);

  test.each([
    [
      'turns one sector',
      ({ radio: { cells } }) => (cells[0].azimuthDeg = (cells[0].azimuthDeg + 120) % 360),
      'DEMAND_NOT_MET',
    ],
    ['points between two steps', firstCell({ azimuthDeg: 61 }), 'AZIMUTH_STEP'],
    ['leaves a sector with no direction', firstCell({ azimuthDeg: null }), 'NOT_AIMED'],
    [
      'has a sector too many',
      ({ radio: { cells } }) => cells.push({ ...cells[0], sector: 1 }),
      'SECTOR_COUNT',
    ],
    ['stands on a mast that is not on offer', ({ radio }) => (radio.stations[0].heightM = 40), 'MAST_HEIGHT'],
  ])('refuses a plan that %s', async (_, alter, code) => {
    const file = equipmentFixture('equipment-aiming');
    const plan = await solved(file);
    alter(plan);
    expect(codesOf(file, plan)).toContain(code);
  });

  test('refuses a plan whose uplink is too weak without its mast, even at the right price', async () => {
    const file = equipmentFixture('equipment-masts');
    const plan = await solved(file);
    expect(plan.radio.stations).toMatchObject([{ heightM: 30 }]);
    const { stations, demands } = plan.radio;
    const decisions = { stations: [{ siteId: stations[0].siteId }], demands };
    expect(codesOf(file, { radio: decisions })).toContain('SLOW_UPLINK');
  });

  test('refuses sectors that are too close, a tilt that is not on offer, and a built sector that was turned', async () => {
    const file = equipmentCase();
    const plan = await solved(file);
    const aiming = (fields) =>
      withParameters(file, 'wcn', { aiming: { ...file.parameters.wcn.aiming, ...fields } });
    const { stationId, azimuthDeg } = plan.radio.cells[0];
    const crowded = structuredClone(plan);
    crowded.radio.cells = [
      ...plan.radio.cells.filter((cell) => cell.stationId !== stationId),
      ...[0, 1].map((sector) => ({ stationId, sector, azimuthDeg, downtiltDeg: 4 })),
    ];
    expect(codesOf(file, crowded)).toContain('SECTOR_SEPARATION');
    expect(codesOf(aiming({ tiltsDeg: [2] }), plan)).toContain('TILT_NOT_OFFERED');
    const built = asBuilt(file, plan);
    const again = await solved(built);
    again.radio.cells[0].azimuthDeg += 120;
    expect(checkPlan(built, again).violations).toMatchObject([
      { message: expect.stringContaining('azimuthDeg') },
    ]);
  });
});

test("a site's own azimuths and tilt stay", async () => {
  const own = withSite(withSite(equipmentCase(), 'a', { azimuthsDeg: [115, 300] }), 'b', {
    antenna: { downtiltDeg: 7 },
  });
  const aims = aimsOf(await solved(own));
  expect(aims.filter(([id]) => id === 'a')).toEqual([
    ['a', 115, 4],
    ['a', 300, 4],
  ]);
  expect(
    aims.filter(([id]) => id === 'b').map(([, azimuthDeg, tiltDeg]) => [azimuthDeg % 120, tiltDeg]),
  ).toContainEqual([0, 7]);
});

test('a built plan keeps its masts, aims and terminals, and costs nothing more', async () => {
  const plan = await solved(equipmentCase());
  expect(plan.billOfMaterials.map(({ item }) => item)).toEqual(
    expect.arrayContaining(['Mast, 25 m', 'Terminal']),
  );
  const again = await solved(asBuilt(equipmentCase(), plan));
  expect(again).toMatchObject({ status: 'OPTIMAL', objective: 0 });
  expect(aimsOf(again)).toEqual(aimsOf(plan));
  expect(again.radio.stations.map(({ heightM }) => heightM)).toEqual(
    plan.radio.stations.map(({ heightM }) => heightM),
  );
});

test('a start plan is taken as it is, with its masts and aims', async () => {
  const plan = await solved(equipmentCase());
  const objectives = [];
  await solved(
    equipmentCase(),
    {},
    { startPlans: [plan], onPlan: ({ objective }) => objectives.push(objective) },
  );
  expect(objectives[0]).toBeCloseTo(plan.objective, 6);
});

describe('re-aiming alone', () => {
  /** The built mast's second sector points away from the new estate in the east. */
  const grown = scenario(
    'WCN',
    [
      site('mast', 'STATION', 0, 0, { state: 'EXISTING', azimuthsDeg: [3, 263], downtiltsDeg: [3, 3] }),
      site('roof', 'STATION', 700, 50),
      site('village', 'DEMAND', 10, 300, { demandMbps: 60 }),
      site('estate', 'DEMAND', 600, 0, { demandMbps: 90 }),
    ],
    { wcn: { spectrum: 'REUSED', cooperation: false } },
  );

  test('turns the sector that points at nothing, where a plain solve builds a station', async () => {
    expect((await solved(grown)).objective).toBe(20_000);
    const plan = await solved(grown, { reaimOnly: true });
    expect(plan).toMatchObject({ status: 'OPTIMAL', objective: 0, overrides: { reaimOnly: true } });
    const [kept, turned] = aimsOf(plan);
    expect(kept).toEqual(['mast', 3, 3]);
    expect(Math.abs(turned[1] - 100)).toBeLessThanOrEqual(20);
    expect(plan.warnings).toContainEqual({
      code: 'SECTORS_REAIMED',
      message: expect.stringContaining('re-aims 1 built sector'),
    });
  });

  test('builds nothing where turning is not enough', async () => {
    const plan = await solved(grown, { reaimOnly: true, growthRatio: 20 });
    expect(plan.objective).toBeNull();
    expect(plan.findings).not.toEqual([]);
  });

  test('is refused where nothing is built', async () => {
    await expect(solveScenario(equipmentCase(), { reaimOnly: true })).rejects.toThrow(
      'no station is EXISTING',
    );
  });
});
