import { expect, test } from '@jest/globals';
import { checkPlan } from '../../../src/planning/check.js';
import { signalMap } from '../../../src/planning/gis/signal-map.js';
import { centreOf } from '../../../src/planning/gis/map-grid.js';
import { fromDisplayConverter } from '../../../src/planning/geometry/display.js';
import { Instance } from '../../../src/planning/instance.js';
import { pathProfile } from '../../../src/planning/radio/path-profile.js';
import { terrainMemoFor } from '../../../src/planning/radio/terrain-losses.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { parseScenario } from '../../../src/planning/validate.js';
import { reference } from '../../support/files.js';
import { idsOf, problemsOf, scenario, site, solved } from '../../support/scenarios.js';
import { ridge, terrainOver } from '../../support/terrain.js';

const AREA = [-210, -210, 2210, 210];
const instanceOf = (file, memo) => new Instance(resolveScenario(parseScenario(file)), memo);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** A cheap mast to the west of a home and a dear one to the east. */
function valley(heightAt, { propagation, wcn, links } = {}) {
  const sites = [
    site('west', 'STATION', 0, 0, { heightM: 25, cost: 0 }),
    site('east', 'STATION', 1400, 0, { heightM: 25, cost: 5000 }),
    site('home', 'DEMAND', 700, 0, { demandMbps: 40 }),
  ];
  return scenario(
    'WCN',
    sites,
    { radio: { propagation }, wcn },
    { links, ...(heightAt && { terrain: terrainOver(AREA, 20, heightAt) }) },
  );
}
const westPath = (...args) => pathProfile(instanceOf(valley(...args)), 'west', 'home');

test.each(['SHARED', 'REUSED'])(
  'a ridge moves a %s plan to the dearer mast, and the checker rejects the flat plan there',
  async (spectrum) => {
    const hilly = valley(ridge(400, 80), { wcn: { spectrum } });
    const [flatPlan, hillyPlan] = [await solved(valley(null, { wcn: { spectrum } })), await solved(hilly)];
    expect([flatPlan, hillyPlan].map((plan) => [idsOf(plan.radio.stations), codesOf(plan)])).toEqual([
      [['west'], ['NO_TERRAIN']],
      [['east'], []],
    ]);
    expect(checkPlan(hilly, flatPlan).violations).not.toEqual([]);
  },
);

test.each(['wcn-1-g1', 'relay-capacity-1', 'relay-chains-10'])(
  'level ground changes nothing in %s',
  async (name) => {
    const file = reference(name);
    const terrain = terrainOver([-50_000, -50_000, 50_000, 50_000], 5000, () => 431.7);
    const [flat, level] = [await solved(file), await solved({ ...file, terrain })];
    expect({ ...level, seconds: 0, warnings: [] }).toEqual({ ...flat, seconds: 0, warnings: [] });
  },
);

test('terrain loss is weighted, and a surveyed loss wins', () => {
  const [flat, hilly] = [westPath(null), westPath(ridge(400, 80))];
  // One edge 68.4 m above the ray, 400 and 300 m from its ends, has ν = 25.3 and J = 40.9 dB; P.1812 adds 10.
  expect(hilly.terrainLossDb).toBeCloseTo(50.9, 0);
  expect(hilly.pathLossDb - flat.pathLossDb).toBeCloseTo(hilly.terrainLossDb, 9);
  expect(hilly.fresnelClearance).toBeLessThan(0);
  expect(westPath(ridge(400, 80), { propagation: { terrainWeight: 0.5 } }).terrainLossDb).toBeCloseTo(
    hilly.terrainLossDb / 2,
  );
  const links = [{ from: 'home', to: 'west', pathLossDb: 99 }];
  expect(westPath(ridge(400, 80), { links })).toMatchObject({
    pathLossDb: 99,
    terrainLossDb: 0,
    isSurveyed: true,
  });
});

test('ground above the receiver counts as mast', () => {
  const propagation = { model: 'COST231_HATA', frequencyMHz: 1800 };
  const hata = (heightM) => -13.82 * Math.log10(heightM) - 6.55 * Math.log10(heightM) * Math.log10(0.7);
  const [flat, sloping] = [westPath(null, { propagation }), westPath((x) => 500 - x / 10, { propagation })];
  expect(sloping.pathLossDb - sloping.terrainLossDb - flat.pathLossDb).toBeCloseTo(hata(95) - hata(25), 3);
});

test('a site on a void is named, and is not put at sea level', async () => {
  const withVoid = (x) => (x > 600 && x < 800 ? NaN : 1500);
  expect((await solved(valley(withVoid))).warnings).toEqual([
    { code: 'OUTSIDE_TERRAIN', message: expect.stringContaining('"home"') },
  ]);
  expect(westPath(withVoid)).toMatchObject({
    pathLossDb: westPath(null).pathLossDb,
    notes: [expect.stringContaining('"home"')],
  });
});

test('a loss that one solve worked out is read by the next', () => {
  const memo = terrainMemoFor(valley(null));
  const lossWith = (heightAt) =>
    pathProfile(instanceOf(valley(heightAt), memo), 'west', 'home').terrainLossDb;
  expect([lossWith(ridge(400, 80)), lossWith(() => 100)]).toEqual(
    Array(2).fill(westPath(ridge(400, 80)).terrainLossDb),
  );
});

test('a backbone link needs 60% of its Fresnel zone clear, unless it was surveyed', async () => {
  const sites = [
    site('base', 'BASE', 0, 0, { heightM: 30 }),
    site('relay', 'RELAY', 2000, 0, { heightM: 30 }),
    site('home', 'DEMAND', 2050, 0, { demandMbps: 1 }),
  ];
  const statusOver = async (ridgeM, links) => {
    const terrain = terrainOver(AREA, 20, ridge(1000, ridgeM));
    return (
      await solved(
        scenario('MESH', sites, { mesh: { backboneRangeM: 3000, minSnrDb: 20 } }, { terrain, links }),
      )
    ).status;
  };
  // Midway, the zone's radius is 6.54 m and the earth's bulge 0.06 m, so the ridge may be 26.0 m high.
  expect([await statusOver(25.9), await statusOver(26.1)]).toEqual(['OPTIMAL', 'INFEASIBLE']);
  expect(await statusOver(26.1, [{ from: 'base', to: 'relay', lineOfSight: true }])).toBe('OPTIMAL');
});

test('a signal map gives what the link budget gives at the same places', async () => {
  const file = valley(ridge(400, 80));
  file.sites[0].state = 'REQUIRED';
  const map = signalMap(instanceOf(file), await solved(file));
  const heard = new Set();
  for (let column = 0; column < map.columns; column += 7) {
    const here = site('here', 'TEST_POINT', ...fromDisplayConverter('local')(centreOf(map, column, 3)));
    const levelsDbm = map.servers.map(
      ({ siteId }) =>
        pathProfile(instanceOf({ ...file, sites: [...file.sites, here] }), siteId, 'here').receivedDbm,
    );
    const cell = 3 * map.columns + column;
    expect(map.signalDbm[cell]).toBeCloseTo(Math.max(...levelsDbm), 3);
    expect(levelsDbm[map.server[cell]]).toBe(Math.max(...levelsDbm));
    heard.add(map.server[cell]);
  }
  expect(heard.size).toBe(2);
});

test('damaged heights and an unknown pattern are refused by name', () => {
  const file = valley(() => 1);
  file.terrain.grids[0].rows++;
  expect(problemsOf(() => parseScenario(file))).toMatchObject([{ field: 'terrain.grids[0]' }]);
  const named = { ...valley(null), parameters: { radio: { antenna: { pattern: 'lost' } } } };
  expect(problemsOf(() => instanceOf(named))).toMatchObject([{ code: 'UNKNOWN_PATTERN' }]);
});
