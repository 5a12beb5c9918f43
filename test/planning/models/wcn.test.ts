import { describe, expect, test } from '@jest/globals';
import { reference } from '../../support/files.js';
import { ENGINES, heard, idsOf, PLAIN_RADIO, scenario, site, solved } from '../../support/scenarios.js';

const station = (id, more) => site(id, 'STATION', 0, 0, more);
const demand = (id, demandMbps, more) => site(id, 'DEMAND', 0, 0, { demandMbps, ...more });
const wcn = (sites, links, parameters = {}) =>
  scenario('WCN', sites, { radio: PLAIN_RADIO, wcn: { stationCost: 100, ...parameters } }, { links });

describe.each(ENGINES)('WCN on %s', (engine) => {
  const solve = (file, options) => solved(file, { engine, ...options });

  test('two stations together serve a demand that neither can alone', async () => {
    const file = wcn([station('a'), station('b'), demand('d', 29)], [heard('a', 'd', 3), heard('b', 'd', 4)]);
    const { radio, objective } = await solve(file);
    expect(objective).toBe(200);
    expect(radio.demands[0].spectralEfficiency).toBeCloseTo(3, 3);
    expect(radio.demands[0].bandwidthMHz).toBeCloseTo(29 / 3, 2);
    expect((await solve(file, { cooperation: false })).status).toBe('INFEASIBLE');
  });

  test('a set that fits the band by a hair is found, and one that misses by a hair is not', async () => {
    const fileFor = (mbps) =>
      wcn(
        [station('a'), station('b', { cost: 1 }), demand('d', mbps), demand('e', mbps)],
        ['a', 'b'].flatMap((id) => [heard(id, 'd', 14), heard(id, 'e', 14)]),
      );
    expect((await solve(fileFor(14.9995))).objective).toBe(100);
    expect(await solve(fileFor(15.0005))).toMatchObject({ status: 'OPTIMAL', objective: 201 });
  });

  test('pilots add up with cooperation, and not without', async () => {
    const sites = [station('a'), station('b'), station('c', { cost: 500 }), site('t', 'TEST_POINT', 0, 0)];
    const file = wcn(sites, [heard('a', 't', 2), heard('b', 't', 2), heard('c', 't', 4)]);
    expect(idsOf((await solve(file)).radio.stations)).toEqual(['a', 'b']);
    expect(idsOf((await solve(file, { cooperation: false })).radio.stations)).toEqual(['c']);
    expect(
      idsOf(
        (await solve({ ...file, parameters: { ...file.parameters, wcn: { pilotPowerDbm: 4 } } })).radio
          .stations,
      ),
    ).toHaveLength(1);
  });

  test('minLinkPowerDbm limits how many demands a station serves', async () => {
    const demands = ['d', 'e', 'f'];
    const links = ['a', 'b'].flatMap((id) => demands.map((to) => heard(id, to, 1000)));
    const sites = [station('a'), station('b'), ...demands.map((id) => demand(id, 1))];
    expect((await solve(wcn(sites, links))).objective).toBe(100);
    expect(await solve(wcn(sites, links, { minLinkPowerDbm: -4 }))).toMatchObject({
      status: 'OPTIMAL',
      objective: 200,
    });
    const { status, findings } = await solve(wcn(sites, links, { minLinkPowerDbm: -1 }));
    expect([status, findings[0].parameter]).toEqual(['INFEASIBLE', 'wcn.minLinkPowerDbm']);
    expect((await solve(wcn(sites, links, { minLinkPowerDbm: findings[0].suggestedValue }))).status).toBe(
      'OPTIMAL',
    );
  });

  test('site states are heeded and priced', async () => {
    const sites = [
      station('old', { state: 'EXISTING', cost: 7 }),
      station('pinned', { state: 'REQUIRED', cost: 5 }),
      station('barred', { state: 'FORBIDDEN' }),
      station('dear', { cost: 900 }),
      demand('d', 5),
    ];
    const plan = await solve(wcn(sites, [heard('barred', 'd', 100), heard('dear', 'd', 100)]));
    expect([idsOf(plan.radio.stations), plan.objective]).toEqual([['dear', 'old', 'pinned'], 1105]);
  });

  test('nothing is built when nothing is asked', async () => {
    expect(await solve(wcn([station('a'), demand('d', 0)], []))).toMatchObject({
      status: 'OPTIMAL',
      objective: 0,
    });
  });
});

describe('when there is no plan', () => {
  test('the suggested growthRatio is the edge of what is feasible', async () => {
    const file = reference('wcn-1-g8');
    const [{ parameter, suggestedValue }] = (await solved(file)).findings;
    expect(parameter).toBe('growthRatio');
    expect((await solved(file, { growthRatio: suggestedValue })).objective).not.toBeNull();
    expect((await solved(file, { growthRatio: suggestedValue * 1.005 })).status).toBe('INFEASIBLE');
  });

  test('deaf demands and dark test points are named, with the reachable coverage', async () => {
    const points = ['t', 'u'].map((id) => site(id, 'TEST_POINT', 0, 0));
    const { findings } = await solved(wcn([station('a'), demand('d', 1), ...points], [heard('a', 't', 10)]));
    expect(findings).toMatchObject([
      { code: 'NO_SIGNAL', siteIds: ['d'] },
      { code: 'COVERAGE', siteIds: ['u'], suggestedValue: 0.5 },
    ]);
  });
});

describe('sections', () => {
  const sitesIn = (west, east) => [
    station('a', west),
    demand('d', 25, west),
    station('b', east),
    demand('e', 25, east),
  ];
  const links = [heard('a', 'd', 7), heard('b', 'e', 7), heard('a', 'e', 1)];

  test('each has the whole band, and the plan reports the interference that this ignores', async () => {
    expect((await solved(wcn(sitesIn(), links))).status).toBe('INFEASIBLE');
    const plan = await solved(wcn(sitesIn({ section: 'west' }, { section: 'east' }), links));
    expect(plan).toMatchObject({
      status: 'OPTIMAL',
      objective: 200,
      warnings: [{ code: 'PARAMETER_NOT_USED' }, { code: 'SECTIONS_REUSE_BAND' }],
    });
    const east = plan.radio.sections.find(({ name }) => name === 'east');
    expect(east.worstInterferenceDb).toBeCloseTo(3.01, 2);
    expect(east.bandwidthWithInterferenceMHz).toBeCloseTo(25 / Math.log2(4.5), 2);
  });

  test('a site left out of given sections is named', async () => {
    await expect(solved(wcn(sitesIn({ section: 'west' }), links))).rejects.toThrow('"b" has no section');
  });
});
