import { expect, test } from '@jest/globals';
import { LinkModel } from '../../../src/planning/radio/link-model.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { scenario, site } from '../../support/scenarios.js';

function pair(propagation, distanceM, [highM, lowM] = [], links = []) {
  const sites = [
    site('a', 'STATION', 0, 0, { heightM: highM }),
    site('b', 'DEMAND', distanceM, 0, { heightM: lowM }),
  ];
  const model = new LinkModel(resolveScenario(scenario('WCN', sites, { radio: { propagation } }, { links })));
  return { model, sites, lossDb: model.gains.pathLossDb(...sites) };
}

test.each([
  [{ model: 'COST231_HATA', frequencyMHz: 2114 }, 2000, [30, 1], 150.64],
  [{ model: 'SUI', terrain: 'A', shadowingDb: 8.2, frequencyMHz: 2500 }, 1000, [30, 2], 137.13],
  [{ model: 'SUI', terrain: 'A', shadowingDb: 8.2, frequencyMHz: 3500 }, 1000, [30, 2], 140.93],
  [{ model: 'LOG_DISTANCE', exponent: 3, lossAt1mDb: 43 }, 1000, [], 133],
  [{ model: 'LOG_DISTANCE', exponent: 3, lossAt1mDb: 43 }, 0, [], 43],
])('%j at %d m meets its check value', (propagation, distanceM, heights, expectedDb) => {
  expect(Math.abs(pair(propagation, distanceM, heights).lossDb - expectedDb)).toBeLessThan(0.011);
});

test.each([
  ['URBAN_MACRO', true, 86.24, 109.73],
  ['URBAN_MACRO', false, 106.14, 144.76],
  ['URBAN_MICRO', true, 88.41, 119.31],
  ['URBAN_MICRO', false, 107.94, 143.19],
  ['RURAL_MACRO', true, 87.3, 108.56],
  ['RURAL_MACRO', false, 95.77, 133.52],
])('TR 38.901 %s, line of sight %s, meets its check values', (environment, lineOfSight, nearDb, farDb) => {
  const propagation = { environment, lineOfSight, frequencyMHz: 5000 };
  expect(pair(propagation, 100).lossDb).toBeCloseTo(nearDb, 1);
  expect(pair(propagation, 1000).lossDb).toBeCloseTo(farDb, 1);
});

test('a link replaces the model both ways, and may set line of sight alone', () => {
  const { model, sites } = pair({}, 100, [], [{ from: 'b', to: 'a', pathLossDb: 120 }]);
  expect(model.snr(sites[0], sites[1], 43)).toBeCloseTo(10 ** ((43 + 15 - 8 - 120 + 167 - 80) / 10));
  expect(
    pair({ frequencyMHz: 5000 }, 100, [], [{ from: 'a', to: 'b', lineOfSight: true }]).lossDb,
  ).toBeCloseTo(86.24, 1);
  expect(pair({ model: 'LINKS_ONLY' }, 1).lossDb).toBe(Infinity);
});

test('a model used outside its range warns, and names the quantity', () => {
  const warnings = (frequencyMHz) => {
    const { model, sites } = pair({ model: 'COST231_HATA', frequencyMHz }, 2000);
    return model.validityWarnings([sites]);
  };
  expect(warnings(1800)).toEqual([]);
  expect(warnings(3500)).toMatchObject([
    {
      code: 'OUTSIDE_MODEL_RANGE',
      message: expect.stringContaining('Hata model holds for frequencies from 1500 to 2000 MHz'),
    },
  ]);
});
