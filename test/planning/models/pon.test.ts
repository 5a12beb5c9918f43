import { describe, expect, test } from '@jest/globals';
import { reference } from '../../support/files.js';
import { duct, ENGINES, scenario, site, solved } from '../../support/scenarios.js';

const OLT = site('olt', 'OLT', 0, 0);
const costOf = (plan, wanted) => plan.costBreakdown.find(({ category }) => category === wanted)?.cost ?? 0;
const pon = (sites, parameters, ducts) =>
  scenario('PON', [OLT, ...sites], { pon: parameters }, ducts && { ducts });

describe.each(ENGINES)('PON on %s', (engine) => {
  const solve = (file) => solved(file, { engine });
  const forked = [
    site('s', 'SPLITTER', 1000, 0),
    site('a', 'STATION', 1100, 0, { demandMbps: 60 }),
    site('b', 'STATION', 1000, 900, { demandMbps: 60 }),
  ];

  test('a path reports its length, loss, margin and attenuator', async () => {
    const plan = await solve(pon(forked, { attenuatorCost: 50 }));
    expect(plan).toMatchObject({ status: 'OPTIMAL', objective: 2 * 2000 + 2000 + 400 + 100 });
    const { pathLengthM, lossDb, marginDb, attenuatorDb } = plan.pon.stations.find(
      ({ siteId }) => siteId === 'b',
    );
    expect([pathLengthM, lossDb, marginDb, attenuatorDb]).toEqual(
      [1900, 8.365, 19.635, 4.635].map((value) => expect.closeTo(value)),
    );
  });

  test.each([
    ['nearFarM', { nearFarM: 500 }],
    ['lossBudgetDb', { lossBudgetDb: 8 }],
    ['maxStages', { maxStages: 0 }],
    ['maxStationsPerPort', { maxStationsPerPort: 1 }],
    ['portCapacityMbps', { portCapacityMbps: 100 }],
  ])(
    '%s forces a second port, and with one port it is named with a value that works',
    async (limit, parameters) => {
      expect((await solve(pon(forked, parameters))).pon.ports).toHaveLength(2);
      const { status, findings } = await solve(pon(forked, { ...parameters, oltPorts: 1 }));
      expect(status).toBe('INFEASIBLE');
      expect(findings.map(({ parameter }) => parameter).sort()).toEqual(
        [`pon.${limit}`, 'pon.oltPorts'].sort(),
      );
      const { suggestedValue } = findings.find(({ parameter }) => parameter === `pon.${limit}`);
      expect((await solve(pon(forked, { [limit]: suggestedValue, oltPorts: 1 }))).status).toBe('OPTIMAL');
    },
  );

  test('a shared trench is paid once, and a site off the duct gets a drop to its nearest point', async () => {
    const plan = await solve(
      pon([site('a', 'STATION', 400, 30), site('b', 'STATION', 700, 0)], {}, [
        duct('main', [
          [0, 0],
          [1000, 0],
        ]),
      ]),
    );
    expect(['NEW_TRENCH', 'DROPS', 'FIBER'].map((category) => costOf(plan, category))).toEqual(
      [700 * 60, 30 * 60, 2 * 1130].map((cost) => expect.closeTo(cost)),
    );
    expect(plan.pon.trenches.map(({ fiberCount }) => fiberCount)).toEqual([2, 1, 1]);
  });

  test('ducts join at shared vertices, interior ones too, and not where they only cross', async () => {
    const ducts = (crossing) => [
      duct('east', [[0, 0], ...crossing, [200, 0]]),
      duct('north', [[100, -100], ...crossing, [100, 100]]),
    ];
    const sites = [site('a', 'STATION', 100, 100)];
    expect(costOf(await solve(pon(sites, {}, ducts([[100, 0]]))), 'NEW_TRENCH')).toBe(200 * 60);
    expect(await solve(pon(sites, {}, ducts([])))).toMatchObject({
      status: 'INFEASIBLE',
      findings: [{ code: 'NOT_CONNECTED', siteIds: ['a'] }],
    });
  });

  test('a site beside an island drops to the network that reaches the OLT', async () => {
    const plan = await solve(
      pon([site('a', 'STATION', 50, 40)], {}, [
        duct('main', [
          [0, 0],
          [100, 0],
        ]),
        duct('island', [
          [0, 45],
          [100, 45],
        ]),
      ]),
    );
    expect(costOf(plan, 'DROPS')).toBeCloseTo(40 * 60);
  });

  test('a full duct sends a link along its dearer parallel, whose stated length and price count', async () => {
    const ends = [
      [0, 0],
      [100, 0],
    ];
    const ducts = [
      duct('old', ends, { existing: true, maxFibers: 1 }),
      duct('new', ends, { lengthM: 150, costPerM: 10 }),
    ];
    const plan = await solve(
      pon([site('a', 'STATION', 100, 0), site('b', 'STATION', 100, 0)], { fiberCostPerM: 20 }, ducts),
    );
    expect([plan.status, costOf(plan, 'EXISTING_DUCT'), costOf(plan, 'NEW_TRENCH')]).toEqual([
      'OPTIMAL',
      400,
      1500,
    ]);
  });

  test('a route takes the long way round for near-far, but never loops for it', async () => {
    const sites = [site('near', 'STATION', 100, 0), site('far', 'STATION', -1000, 0)];
    const ducts = [
      duct('short', [
        [0, 0],
        [100, 0],
      ]),
      duct('west', [
        [0, 0],
        [-1000, 0],
      ]),
    ];
    const limits = { nearFarM: 200, nearFarScope: 'NETWORK' };
    const detour = await solve(
      pon(sites, limits, [
        ...ducts,
        duct('round', [
          [0, 0],
          [0, 400],
          [100, 400],
          [100, 0],
        ]),
      ]),
    );
    expect(detour.pon.nearFarM).toBe(100);
    expect(
      (
        await solve(
          pon(sites, limits, [
            ...ducts,
            duct('loop', [
              [0, 0],
              [0, 400],
              [1, 400],
              [0, 0],
            ]),
          ]),
        )
      ).status,
    ).toBe('INFEASIBLE');
  });

  test('a site that holds two things is paid once, and an existing splitter is free', async () => {
    const stations = [site('a', 'STATION', 10, 0), site('b', 'STATION', 0, 10)];
    const shared = scenario('PON', [site('hub', ['OLT', 'SPLITTER'], 0, 0, { cost: 77 }), ...stations]);
    expect((await solve(shared)).objective).toBe(77 + 2000 + 400 + 40);
    const existing = await solve(
      pon([site('s', 'SPLITTER', 0, 0, { state: 'EXISTING', cost: 77, splitterRatio: 8 }), ...stations], {}),
    );
    expect([existing.objective, existing.pon.splitters[0].ratio]).toEqual([2000 + 40, 8]);
  });
});

test('straight lines are Manhattan or Euclidean', async () => {
  const lengthM = async (straightLine) =>
    (await solved(pon([site('a', 'STATION', 300, 400)], { straightLine }))).pon.stations[0].pathLengthM;
  expect([await lengthM('MANHATTAN'), await lengthM('EUCLIDEAN')]).toEqual([700, 500]);
});

test('a seed fixes the plan', async () => {
  const [one, other] = [
    await solved(reference('pon-1'), { seed: 7 }),
    await solved(reference('pon-1'), { seed: 7 }),
  ];
  expect(one.stopReason).not.toBe('TIME_LIMIT');
  expect(other.pon).toEqual(one.pon);
});
