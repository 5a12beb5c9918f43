import { expect, test } from '@jest/globals';
import { Instance } from '../../../src/planning/instance.js';
import { terrainMemoFor } from '../../../src/planning/radio/terrain-losses.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { cellCase, coverageCase, radioCase } from '../../support/figure-cases.js';
import { equipmentFixture } from '../../support/files.js';
import { problemsOf, scenario, site, solved } from '../../support/scenarios.js';
import { terrainOver } from '../../support/terrain.js';
import { withParameters } from '../../support/tiny-cases.js';

const instanceOf = (file, memo) => new Instance(resolveScenario(file), memo);

function lossDb(file, from, to, memo) {
  const { linkModel, sites } = instanceOf(file, memo);
  return linkModel.gains.pathLossDb(...[from, to].map((id) => sites.find((one) => one.id === id)));
}

test('two layers at their cap give the 584 Mbit/s a layer of TS 38.306, in their share of the time', () => {
  const radio = { layers: 2, downlinkShare: 0.74, maxSpectralEfficiency: 5.84 };
  const { linkModel } = instanceOf(scenario('WCN', [], { radio }));
  expect(linkModel.downlinkSpeedMbps(1e6)).toBeCloseTo(2 * 584 * 0.74, 9);
  // At a SINR of 6, each layer has 3, so 0.75 × 2 bit/s/Hz.
  expect(linkModel.downlinkSpeedMbps(6)).toBeCloseTo(100 * 0.74 * 2 * 1.5, 9);
  expect(linkModel.downlink.sinrFor(0.74 * 2 * 1.5)).toBeCloseTo(6, 9);
  expect(linkModel.uplinkSpeedMbps(3)).toBeCloseTo(100 * 0.26 * 1.5, 9);
  expect(instanceOf(scenario('WCN', [])).linkModel.uplinkSpeedMbps(3)).toBeCloseTo(150, 9);
});

test('in urban macro a mast under 25 m loses more, but only if that is asked for', () => {
  const file = equipmentFixture('mast-height');
  const lower = withParameters(file, 'radio', { propagation: { lowMastDbPerDecade: 13.8 } });
  const addedDb = ['m3', 'm9', 'm25', 'm60'].map(
    (id) => lossDb(lower, id, 'd500') - lossDb(file, id, 'd500'),
  );
  expect(addedDb.map((db) => Number(db.toFixed(2)))).toEqual([12.71, 6.12, 0, 0]);
});

test("ground above the receiver's counts as the mast's height", () => {
  const terrain = terrainOver([-600, -600, 600, 600], 20, (_, y) => 100 - 0.012 * y);
  const onSlope = (lowMastDbPerDecade) => ({
    ...withParameters(equipmentFixture('mast-height'), 'radio', { propagation: { lowMastDbPerDecade } }),
    terrain,
  });
  expect(lossDb(onSlope(13.8), 'm9', 'd500') - lossDb(onSlope(0), 'm9', 'd500')).toBeCloseTo(
    13.8 * Math.log10(25 / 15),
    1,
  );
});

test('a receiver with an environment of its own has the loss of that environment', () => {
  const sites = (own) => [
    site('mast', 'STATION', 0, 0, { heightM: 30 }),
    site('farm', 'DEMAND', 0, 900, own),
  ];
  const rural = scenario('WCN', sites({}), { radio: { propagation: { environment: 'RURAL_MACRO' } } });
  const mixed = scenario('WCN', sites({ environment: 'RURAL_MACRO' }));
  expect(lossDb(mixed, 'mast', 'farm')).toBe(lossDb(rural, 'mast', 'farm'));
  expect(lossDb(mixed, 'mast', 'farm')).toBeLessThan(lossDb(scenario('WCN', sites({})), 'mast', 'farm') - 5);
});

test('the terrain loss of a site is not taken for that of the same site built on a mast', () => {
  const masts = [{ heightM: 60, cost: 1 }];
  const fileAt = (heightM) => ({
    ...scenario('WCN', [site('mast', 'STATION', 0, 0, { heightM }), site('farm', 'DEMAND', 0, 900)], {
      wcn: { spectrum: 'REUSED', masts },
    }),
    terrain: terrainOver([-100, -100, 100, 1000], 20, (_, y) => (Math.abs(y - 300) < 30 ? 30 : 0)),
  });
  const memo = terrainMemoFor(fileAt(10), masts);
  const [lowDb, highDb] = [10, 60].map((heightM) => lossDb(fileAt(heightM), 'mast', 'farm', memo));
  expect(highDb).toBe(lossDb(fileAt(60), 'mast', 'farm'));
  expect(highDb).toBeLessThan(lowDb - 10);
});

const MODELS = {
  'one band': () => radioCase('WCN', {}),
  reuse: () => radioCase('WCN', { spectrum: 'REUSED' }),
  RELAY_CAPACITY: () => cellCase('RELAY_CAPACITY', { growthRatio: 0.3, relayCapacity: { relays: 1 } }),
  RELAY_CHAINS: () => cellCase('RELAY_CHAINS'),
  MESH: () => cellCase('MESH'),
  COVERAGE: () => coverageCase(),
};

// With twice the power and two layers, each layer has the SINR of before, and half the time gives the rate of before.
// Interference doubles with the power, so that does not hold with reuse.
test.each(['one band', 'RELAY_CAPACITY', 'RELAY_CHAINS'])(
  'layers and the share of the time hold in %s',
  async (name) => {
    const file = MODELS[name]();
    const doubled = withParameters(file, 'radio', {
      layers: 2,
      downlinkShare: 0.5,
      antennaGainDb: 10 * Math.log10(2),
    });
    const [before, after] = [await solved(file), await solved(doubled)];
    expect(after.objective).toBeCloseTo(before.objective, 6);
    expect(after.headroom.growthRatio).toBeCloseTo(before.headroom.growthRatio, 4);
  },
);

test.each(Object.keys(MODELS))(
  "the terminal's gain and wall count in %s as a change of the paths to it would",
  async (name) => {
    const file = MODELS[name]();
    const isRelay = (id) => file.sites.find((one) => one.id === id).roles.includes('RELAY');
    const lossier = {
      ...file,
      links: file.links.map((link) =>
        isRelay(link.to) ? link : { ...link, pathLossDb: link.pathLossDb + 9 },
      ),
    };
    const [before, after] = [
      await solved(file),
      await solved(withParameters(lossier, 'radio', { terminal: { gainDb: 14, entryLossDb: 5 } })),
    ];
    expect(after.objective).toBeCloseTo(before.objective, 6);
    expect(after.headroom?.growthRatio ?? 0).toBeCloseTo(before.headroom?.growthRatio ?? 0, 4);
  },
);

test.each([
  ['radio', { minSinrDb: -7 }, 'radio.minSinrDb'],
  ['radio', { terminal: { beamwidthDeg: 45 } }, 'radio.terminal.beamwidthDeg'],
  ['radio', { terminal: { cost: 400 } }, 'radio.terminal.cost'],
  ['wcn', { minDownlinkMbps: 100 }, 'wcn.minDownlinkMbps'],
  ['wcn', { minUplinkMbps: 20 }, 'wcn.minUplinkMbps'],
  ['wcn', { aiming: {} }, 'wcn.aiming'],
  ['wcn', { masts: [{ heightM: 30, cost: 1 }] }, 'wcn.masts'],
])('without reuse, %s with %j is refused by name', (group, values, name) => {
  expect(problemsOf(() => instanceOf(withParameters(radioCase('WCN', {}), group, values)))).toMatchObject([
    {
      code: 'NEEDS_REUSE',
      field: `parameters.${name}`,
      message: expect.stringContaining(`${name} needs wcn.spectrum: REUSED`),
    },
  ]);
});

test('a site must have a tilt for each of its sectors', () => {
  const file = scenario('WCN', [site('mast', 'STATION', 0, 0, { azimuthsDeg: [0, 90], downtiltsDeg: [2] })]);
  expect(problemsOf(() => instanceOf(file))).toMatchObject([
    { message: 'The site "mast" has 2 sectors, but 1 tilt in downtiltsDeg.' },
  ]);
});
