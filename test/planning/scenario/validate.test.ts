import { expect, test } from '@jest/globals';
import { withDefaults } from '../../../src/planning/scenario-schema.js';
import { parseScenario } from '../../../src/planning/validate.js';
import { duct, problemsOf, scenario, site, solved } from '../../support/scenarios.js';

const SITES = [site('olt', 'OLT', 0, 0), site('a', 'STATION', 1, 2)];
const pon = (parameters, more) => scenario('PON', SITES, { pon: parameters }, more);

test.each([
  [pon({ nearFar: 5 }), { code: 'UNKNOWN_KEY', field: 'parameters.pon.nearFar' }, 'Did you mean "nearFarM"?'],
  [
    pon({ oltPorts: 1.5 }),
    { code: 'INVALID_VALUE', field: 'parameters.pon.oltPorts' },
    'a whole number, but is 1.5',
  ],
  [pon({ minLossDb: 30 }), { field: 'parameters.pon.minLossDb' }, 'above lossBudgetDb'],
  [
    pon({}, { sites: [site('a', 'STATION', 1, 2, { cost: -1 })] }),
    { field: 'sites[0].cost', featureId: 'a', location: [1, 2] },
    'at least 0',
  ],
  [
    pon({}, { sites: [site('a', 'MAST', 1, 2)] }),
    { field: 'sites[0].roles[0]', featureId: 'a' },
    'one of OLT',
  ],
  [
    pon({}, { sites: [{ id: 'a', roles: ['OLT'], x: 1 }] }),
    { code: 'MISSING_FIELD', field: 'sites[0].y' },
    'is missing',
  ],
  [pon({}, { sites: [site('a\0', 'OLT', 1, 2)] }), { field: 'sites[0].id' }, 'NUL'],
  [pon({}, { sites: [...SITES, SITES[1]] }), { code: 'DUPLICATE_ID', featureId: 'a' }, 'sites[2] repeats'],
  [
    pon({}, { ducts: [duct('d', [[0, 0]])] }),
    { field: 'ducts[0].coordinates', featureId: 'd' },
    'at least 2',
  ],
  [
    pon({}, { links: [{ from: 'a', to: 'nobody' }] }),
    { code: 'UNKNOWN_SITE', field: 'links[0]' },
    '"nobody"',
  ],
  [pon({}, { crs: 'EPSG:99999' }), { code: 'UNKNOWN_CRS', field: 'crs' }, 'EPSG:99999'],
  [
    pon({}, { crs: 'EPSG:4326', sites: [site('a', 'OLT', 385_000, 6_670_000)] }),
    { code: 'POSITION_OUT_OF_RANGE', featureId: 'a' },
    'Check crs',
  ],
  [pon({}, { format: 2 }), { code: 'NEWER_FORMAT' }, 'Upgrade'],
  [[], { code: 'INVALID_VALUE' }, 'must be an object'],
])('bad input names its cause (case %#)', (file, expected, words) => {
  expect(problemsOf(() => parseScenario(file))).toMatchObject([
    { ...expected, message: expect.stringContaining(words) },
  ]);
});

test('an optical class fills the loss limits, and a written limit wins', () => {
  expect(withDefaults({ pon: { opticalClass: 'C_PLUS' } }).pon).toMatchObject({
    minLossDb: 17,
    lossBudgetDb: 32,
  });
  expect(withDefaults({ pon: { opticalClass: 'E2', lossBudgetDb: 10 } }).pon).toMatchObject({
    minLossDb: 10,
    lossBudgetDb: 10,
  });
});

test('a solve names what its model lacks', async () => {
  await expect(solved(scenario('PON', SITES.slice(1)))).rejects.toThrow('needs a site with the role OLT');
  await expect(solved(scenario('WCN', [...SITES, site('d', 'DEMAND', 0, 0)]))).rejects.toThrow(
    '"d" has the role DEMAND but no demandMbps',
  );
  await expect(solved(pon({}), { method: 'magic' })).rejects.toThrow('method must be one of');
});
