import { expect, test } from '@jest/globals';
import { equippedParameters } from '../../src/planning/equipment.js';
import { radioProblems } from '../../src/planning/radio/radio-problems.js';
import { resolveScenario, withDefaults } from '../../src/planning/scenario-schema.js';
import { EQUIPMENT_NAMES } from '../../src/planning/scenario/equipment-presets.js';
import { problemsOf, scenario } from '../support/scenarios.js';

const OWN = {
  growthRatio: 2,
  radio: { propagation: { environment: 'RURAL_MACRO', offsetDb: 4, slopeDbPerDecade: -3 } },
  wcn: { stationCost: 9000, servedRatio: 0.9 },
  pon: { fiberCostPerM: 3 },
};
const equipped = (parameters, name, more = {}) =>
  equippedParameters({ model: 'PON_WCN', parameters, ...more }, name);

test.each(EQUIPMENT_NAMES.flatMap((former) => EQUIPMENT_NAMES.map((name) => [former, name])))(
  'nothing of %s is left under %s, and other parameters stay',
  (former, name) => {
    const switched = equipped(equipped(OWN, former), name);
    expect(switched).toEqual(equipped(OWN, name));
    expect(switched).toMatchObject(OWN);
  },
);

test('generic is the default radio on three sectors, with reuse', () => {
  expect(withDefaults(equipped({ wcn: { spectrum: 'SHARED' } }, 'generic'))).toEqual(
    withDefaults({ radio: { antenna: { sectors: 3 } }, wcn: { spectrum: 'REUSED' } }),
  );
});

test.each(['PON_WCN', 'WCN', 'COVERAGE', 'RELAY_CAPACITY', 'RELAY_CHAINS', 'MESH'])(
  '%s refuses nothing of any preset',
  (model) => {
    for (const name of EQUIPMENT_NAMES) {
      const parameters = equipped(equipped({}, 'fixed-wireless'), name, { model });
      expect(radioProblems(resolveScenario(scenario(model, [], parameters)))).toEqual([]);
    }
  },
);

test('a model with no radio takes no equipment', () => {
  expect(problemsOf(() => equipped({}, 'mobile', { model: 'PON' }))).toMatchObject([{ field: 'equipment' }]);
});

test("a measured pattern keeps its gain, and one with none takes the preset's", () => {
  const gainDb = (gainDbi) =>
    equipped({ radio: { antenna: { pattern: 'panel' } } }, 'mobile', {
      antennaPatterns: [{ name: 'panel', gainDbi }],
    }).radio.antennaGainDb;
  expect([gainDb(12.5), gainDb(undefined)]).toEqual([12.5, 17]);
});
