// What shows a plan's masts and sectors, apart from the server.
import { beforeAll, expect, test } from '@jest/globals';
import { comparisonReport } from '../../src/formats/documents/comparison-report.js';
import { planReport } from '../../src/formats/documents/plan-report.js';
import { writeKml } from '../../src/formats/writers/kml.js';
import { applyDecisions } from '../../src/planning/built-network.js';
import { differenceOf } from '../../src/planning/compare/compare-files.js';
import { compareVersions } from '../../src/planning/compare/compare-versions.js';
import { changesInWords } from '../../src/planning/describe/version-changes.js';
import { planLayers } from '../../src/planning/gis/plan-layers.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { hamlet, planWith } from '../support/fixed-wireless.js';

const AIMED = { heightM: 30, azimuthsDeg: [90, 270], downtiltsDeg: [2, 6] };
const file = hamlet({ home: { premises: 12, subscribers: 3.6 }, wcn: { minDownlinkMbps: 50 } });
const layersOf = (source, one) => planLayers(applyDecisions(resolveScenario(source), one));
let plan;

beforeAll(async () => {
  plan = await planWith(AIMED);
});

test('the layers and the exports have the mast, the tilts, the speeds and the premises', () => {
  const layers = layersOf(file, plan);
  const { downlinkSpeedMbps, uplinkSpeedMbps } = plan.radio.demands[0];
  expect(layers).toMatchObject({
    stations: [{ properties: { heightM: 30, sectorCount: 2, azimuthsDeg: '90 270', downtiltsDeg: '2 6' } }],
    cells: [2, 6].map((downtiltDeg) => ({ properties: { downtiltDeg, heightM: 30 } })),
    demands: [{ properties: { downlinkSpeedMbps, uplinkSpeedMbps, premises: 12, subscribers: 3.6 } }],
  });
  expect(writeKml({ title: '', layers })).toContain('<Data name="downtiltsDeg"><value>2 6</value>');
});

test('the report has them too, and draws each sector', () => {
  const report = planReport({ file, plan });
  expect(report.replace(/<[^>]+>/g, '|').replace(/\|+/g, '|')).toMatch(
    /12 of 12 premises.*\|Downlink\|50 Mbit\/s\|8\d\.\d Mbit\/s.*\|mast\|30 m\|90°, 270°\|2°, 6°\|/s,
  );
  // The first edge of a wedge of 18 px and 65° that points east is at 57.5°.
  expect(report).toContain('l15.2 -9.7a18 18');
});

test('a plan of an earlier release has the height and the tilt of its scenario, and no speeds', async () => {
  const mast = { heightM: 22, antenna: { downtiltDeg: 3 } };
  const lacking = ['heightM', 'downtiltDeg', 'downlinkSpeedMbps', 'uplinkSpeedMbps'];
  const old = JSON.parse(JSON.stringify(await planWith(mast)), (key, value) =>
    lacking.includes(key) ? undefined : value,
  );
  expect(layersOf(hamlet({ mast }), old)).toMatchObject({
    cells: [{ properties: { heightM: 22, downtiltDeg: 3 } }],
    demands: [{ properties: { downlinkSpeedMbps: null } }],
  });
  expect(planReport({ file: hamlet({ mast }), plan: old })).not.toContain('What customers get');
});

test.each([
  [{ azimuthsDeg: [270, 90], downtiltsDeg: [6, 2] }, undefined],
  [{ heightM: 15 }, ['height 30 m → 15 m']],
  [{ azimuthsDeg: [100, 270] }, ['azimuths 90°, 270° → 100°, 270°']],
  [{ downtiltsDeg: [6, 2] }, ['tilts 2°, 6° → 6°, 2°']],
  [
    { azimuthsDeg: [90], downtiltsDeg: [2] },
    ['sectors 2 → 1', 'azimuths 90°, 270° → 90°', 'tilts 2°, 6° → 2°'],
  ],
])('a station that stays, with %j, differs in %j', async (change, differences) => {
  const sides = [plan, await planWith({ ...AIMED, ...change })].map((one) => ({ file, plan: one }));
  expect(differenceOf(...sides).stations).toEqual([
    { siteId: 'mast', change: differences ? 'CHANGED' : 'KEPT', differences },
  ]);
  expect(comparisonReport(...sides).includes(`Station changed: mast: ${differences?.join('; ')}.`)).toBe(
    Boolean(differences),
  );
});

test("a version's changes name the new fields in words", () => {
  const before = hamlet({ home: { terminal: { gainDb: 3 } } });
  const after = hamlet({
    mast: { downtiltsDeg: [4] },
    home: { terminal: { gainDb: 9 }, environment: 'RURAL_MACRO', premises: 8 },
    radio: { minSinrDb: -7 },
    wcn: { aiming: { tiltsDeg: [] }, masts: [{ heightM: 30, cost: 5000 }] },
  });
  expect(changesInWords(compareVersions(...[before, after].map(resolveScenario)), after.sites, [])).toEqual([
    'Least SINR: none → -7 dB',
    'Aiming of sectors: azimuth step 10°, least angle between sectors 90°, tilts on offer none, re-aiming of existing stations no',
    'Masts on offer: height 30 m, cost 5,000',
    'Site "mast": downtilts 4°',
    'Site "home": terminal gain 3 dB → 9 dB, environment none → rural macro, premises none → 8',
  ]);
});
