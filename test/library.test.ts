import { expect, test } from '@jest/globals';
import { comparePlans, convertFiles, solveCostCurve, solveRollout, solveScenario } from '../src/index.js';
import { FAR_COST, growingTown, NEAR_COST } from './support/growing-town.js';
import { scenario, site } from './support/scenarios.js';

const file = growingTown();

test('the library converts, compares, draws a curve and phases a roll-out', async () => {
  const bytes = Buffer.from('id,lon,lat,role\na,10,50,OLT\nb,10.01,50,STATION');
  expect((await convertFiles([{ name: 'a.csv', bytes }])).scenario).toMatchObject({
    model: 'PON',
    sites: [{ id: 'a' }, { id: 'b' }],
  });

  const [{ steps }] = await solveCostCurve(file, {
    fromGrowthRatio: 1,
    toGrowthRatio: 3,
    points: 3,
    cooperationModes: [true],
  });
  expect(steps.map(({ cost }) => cost)).toEqual([NEAR_COST, FAR_COST]);
  const { stations } = comparePlans(...steps.map(({ plan }) => ({ file, plan })));
  expect(stations.map(({ siteId, change }) => `${siteId} ${change}`).sort()).toEqual([
    'far ADDED',
    'near REMOVED',
  ]);

  const phases = [1, 3].map((growthRatio, year) => ({ year, growthRatio }));
  expect((await solveRollout(file, { phases, discountRate: 0.05 })).best.presentCost).toBe(FAR_COST);
});

test('a study that cannot be made is refused with the cause', async () => {
  await expect(solveRollout({ ...file, model: 'WCN' }, { phases: [], discountRate: 0 })).rejects.toThrow(
    'is for PON_WCN',
  );
  await expect(solveCostCurve(file, { fromGrowthRatio: 2, toGrowthRatio: 1, points: 3 })).rejects.toThrow(
    'above fromGrowthRatio',
  );
});

test.each([
  [5000, {}, '2,488 Mbit/s'],
  [10, { portCapacityMbps: 3000 }, '2,488 Mbit/s'],
  [10, { portCapacityMbps: 10_000, opticalClass: 'N1' }, '9,953 Mbit/s'],
  [5000, { portCapacityMbps: 8500, opticalClass: 'N1' }, null],
  [10, {}, null],
])("a port above its class's line rate is warned of (case %#)", async (demandMbps, pon, rate) => {
  const { warnings } = await solveScenario(
    scenario('PON', [site('olt', 'OLT', 0, 0), site('a', 'STATION', 100, 0, { demandMbps })], { pon }),
  );
  expect(warnings).toEqual(
    rate ? [{ code: 'PORT_ABOVE_LINE_RATE', message: expect.stringContaining(rate) }] : [],
  );
});
