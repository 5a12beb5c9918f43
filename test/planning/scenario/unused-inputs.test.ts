import { expect, test } from '@jest/globals';
import { PARAMETER_PATHS } from '../../../src/planning/describe/parameter-form.js';
import { EXAMPLES } from '../../../src/planning/examples/examples.js';
import { Instance } from '../../../src/planning/instance.js';
import { DECLARATIONS, OWN_SCHEMAS } from '../../../src/planning/models/declarations.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { ductSchema, linkSchema, SITE_ROLES, siteSchema } from '../../../src/planning/scenario/features.js';
import { siteAntennaSchema } from '../../../src/planning/scenario/parameters/antenna.js';
import {
  ANTENNA_USE,
  DUCT_USE,
  LINK_USE,
  SITE_USE,
} from '../../../src/planning/unused-inputs/feature-use.js';
import { PARAMETER_USE } from '../../../src/planning/unused-inputs/parameter-use.js';
import { unusedInputWarnings } from '../../../src/planning/unused-inputs/unused-inputs.js';
import { solverFixture } from '../../support/files.js';
import { duct, scenario, site, solved } from '../../support/scenarios.js';

const warningsOf = (file) => unusedInputWarnings(new Instance(resolveScenario(file)));

/** One site for each role of the model, named for its role. */
function smallCase(model, { parameters, sites = {}, ...more } = {}) {
  const own = DECLARATIONS[model].roles.map((role, index) =>
    site(role, role, 100 * index, 0, role === 'DEMAND' && model !== 'COVERAGE' ? { demandMbps: 5 } : {}),
  );
  const changed = own.map((one) => ({ ...one, ...sites[one.id] }));
  return scenario(model, changed, parameters, more);
}

test('every field, role and shared parameter is classified', () => {
  for (const [use, schema] of [
    [SITE_USE, siteSchema],
    [ANTENNA_USE, siteAntennaSchema],
    [DUCT_USE, ductSchema],
    [LINK_USE, linkSchema],
  ])
    expect(Object.keys(use).sort()).toEqual(Object.keys(schema.shape).sort());
  const shared = PARAMETER_PATHS.filter((path) => !OWN_SCHEMAS.some(({ key }) => path.startsWith(`${key}.`)));
  expect([...PARAMETER_USE.keys()].sort()).toEqual(shared.sort());
  expect(new Set(Object.values(DECLARATIONS).flatMap(({ roles }) => roles))).toEqual(new Set(SITE_ROLES));
});

test.each(Object.keys(EXAMPLES))('the example %s has no unused input', (name) => {
  expect(warningsOf(EXAMPLES[name]())).toEqual([]);
});

test('uplink traffic is named where it is not planned for', () => {
  const town = solverFixture('small-town');
  const sites = town.sites.map((one) => (one.demandMbps ? { ...one, uplinkMbps: 100_000 } : one));
  expect(warningsOf(town)).toEqual([]);
  expect(warningsOf({ ...town, sites })).toEqual([
    { code: 'INPUT_NOT_USED', message: expect.stringMatching(/: the uplink of \d+ sites\.$/) },
  ]);
});

const STREET = duct('street', [
  [0, 0],
  [400, 0],
]);
const propagation = (values) => ({ parameters: { radio: { propagation: values } } });

test.each([
  [
    'WCN',
    { sites: { DEMAND: { uplinkMbps: 900, weight: 3 } } },
    'the uplink of 1 site and the weight of 1 site',
  ],
  ['WCN', { sites: { STATION: { demandMbps: 900 } } }, 'the demand of 1 site'],
  ['WCN', { sites: { DEMAND: { state: 'FORBIDDEN' } } }, 'the state of 1 site'],
  ['WCN', { sites: { DEMAND: { antenna: { gainDb: 20 } } } }, 'the antenna of 1 site'],
  ['WCN', { sites: { STATION: { antenna: { beamwidthDeg: 20 } } } }, 'the beamwidth of 1 site'],
  ['WCN', { sites: { STATION: { roles: ['STATION', 'RELAY'] } } }, '1 relay site'],
  ['WCN', { links: [{ from: 'DEMAND', to: 'TEST_POINT', pathLossDb: 50 }] }, '1 surveyed link'],
  ['WCN', { parameters: { wcn: { maxLoad: 0.1 }, pon: { oltPorts: 1 } } }, 'highest cell load and OLT ports'],
  ['WCN', propagation({ exponent: 5 }), 'exponent'],
  ['PON', { sites: { STATION: { heightM: 40 } } }, 'the height of 1 site'],
  ['PON', { parameters: { pon: { trenchCostPerM: 5 } } }, 'trench cost'],
  ['PON_WCN', { parameters: { radio: { relayPowerDbm: 1 } } }, 'relay power'],
  ['COVERAGE', { sites: { DEMAND: { demandMbps: 9000 } } }, 'the demand of 1 site'],
  [
    'COVERAGE',
    { parameters: { growthRatio: 50, coverage: { budget: 1 } } },
    'traffic growth ratio and budget',
  ],
  ['MESH', { ducts: [STREET] }, '1 duct'],
  ['RELAY_CHAINS', { sites: { BASE: { cost: 500 } } }, 'the cost of 1 site'],
  ['RELAY_CAPACITY', { parameters: { mesh: { channels: 1 } } }, 'channels'],
])('%s names an input that leaves its plan as it was (case %#)', async (model, inputs, words) => {
  const plain = await solved(smallCase(model));
  const plan = await solved(smallCase(model, inputs));
  expect(plan.warnings.filter(({ code }) => code.endsWith('_NOT_USED'))).toMatchObject([
    { message: expect.stringContaining(`: ${words}.`) },
  ]);
  expect([plan.objective, plan.billOfMaterials]).toEqual([plain.objective, plain.billOfMaterials]);
});

test('a parameter of one band is named with frequency reuse', () => {
  const parameters = { wcn: { spectrum: 'REUSED', maxLoad: 0.5, sectionDemands: 5 } };
  expect(warningsOf(smallCase('PON_WCN', { parameters }))).toEqual([
    { code: 'PARAMETER_NOT_USED', message: expect.stringContaining(': section demands.') },
  ]);
});

test.each([
  ['MESH', { sites: { DEMAND: { uplinkMbps: 2 } } }],
  ['PON', { sites: { STATION: { demandMbps: 2 } } }],
  [
    'COVERAGE',
    { sites: { DEMAND: { weight: 2 } }, parameters: { coverage: { goal: 'MOST_WEIGHT', budget: 1 } } },
  ],
  ['WCN', { sites: { DEMAND: { uplinkMbps: 0 } }, parameters: { pon: { oltPorts: 16 } } }],
  ['WCN', propagation({ model: 'LOG_DISTANCE', exponent: 5 })],
])('%s says nothing of what it reads, or of a default (case %#)', (model, inputs) => {
  expect(warningsOf(smallCase(model, inputs))).toEqual([]);
});
