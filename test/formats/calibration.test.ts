import { expect, test } from '@jest/globals';
import { calibrateFromFile } from '../../src/formats/import/drive-test.js';
import { calibrated } from '../../src/planning/calibration/calibrate.js';
import { LinkModel } from '../../src/planning/radio/link-model.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { driveTest } from '../support/drive-test.js';
import { scratchFile } from '../support/files.js';
import { runFiwi } from '../support/fiwi.js';
import { bytesOf } from '../support/gis-files.js';
import { scenario, site } from '../support/scenarios.js';
import { ridge, terrainOver } from '../support/terrain.js';

const PROPAGATION = { model: 'LOG_DISTANCE', exponent: 3, lossAt1mDb: 40 };
const TOWN = scenario(
  'WCN',
  ['a', 'b'].map((id) => site(id, 'STATION', 0, 0, { name: `Mast ${id}` })),
  { radio: { propagation: PROPAGATION } },
);
/** 7 dB above the model at 1 km, and 5 dB a decade steeper. */
const trueLossDb = (distanceM) => 137 + 35 * Math.log10(distanceM / 1000);
const LOSSES = driveTest('station,x,y,pathLossDb', ({ place, distanceM, noise }) => [
  'a',
  ...place,
  trueLossDb(distanceM) + 4 * noise,
]);
const fit = (table, file = TOWN, options = {}) =>
  calibrateFromFile(file, { name: 'drive.csv', bytes: bytesOf(table) }, options);
const within = (value, reach) => ({ asymmetricMatch: (actual) => Math.abs(actual - value) <= reach });

test('the command finds the law behind noisy losses, and link then gives it', async () => {
  const [plot, town] = [
    scratchFile('plot.svg', ''),
    { ...TOWN, sites: [...TOWN.sites, site('far', 'TEST_POINT', 0, 500)] },
  ];
  const { status, stdout, stderr } = await runFiwi([
    'calibrate',
    scratchFile('town.json', town),
    scratchFile('drive.csv', LOSSES),
    '--plot',
    plot,
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/before: 6\.\d+ dB RMS.*\n.*after: +[34]\.\d+ dB RMS/),
  ]);
  // Nine in ten of a normal distribution lie below 1.28 deviations.
  expect(JSON.parse(stdout).parameters.radio).toEqual({
    shadowMarginDb: within(1.28 * 4, 0.6),
    propagation: {
      ...PROPAGATION,
      offsetDb: within(7, 0.7),
      slopeDbPerDecade: within(5, 1.5),
      terrainWeight: 1,
    },
  });
  const link = await runFiwi(['link', scratchFile('fitted.json', stdout), 'a', 'far']);
  expect(JSON.parse(link.stdout)).toMatchObject({
    pathLossDb: within(trueLossDb(500), 0.5),
    terrainLossDb: 0,
    antennaLossDb: 0,
  });
  expect(await runFiwi(['link', scratchFile('town.json', town), 'a', 'nowhere'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"nowhere"'),
  });
});

test('fitting twice changes nothing more', async () => {
  const first = await fit(LOSSES);
  expect((await fit(LOSSES, calibrated(TOWN, first))).parameters).toEqual(first.parameters);
});

test('a cell of unknown power gets an offset, and the known one sets the level', async () => {
  const file = { ...TOWN, sites: [{ ...TOWN.sites[0], powerDbm: 30 }, TOWN.sites[1]] };
  const table = driveTest('site,x,y,Received (dBm)', ({ place, distanceM, index }) => [
    index % 2 ? 'Mast a' : 'b',
    ...place,
    (index % 2 ? 30 : 43 - 11) + 15 - trueLossDb(distanceM),
  ]);
  expect((await fit(table, file)).report).toMatchObject({
    offsetDb: 7,
    slopeDbPerDecade: 5,
    after: { rmsDb: within(0, 0.02) },
    cells: [{ cell: 'b', offsetDb: -11 }],
  });
});

test('the weight of terrain is found where hills hide some readings', async () => {
  const file = { ...TOWN, terrain: terrainOver([-1000, -1000, 1000, 1000], 25, ridge(300, 60)) };
  const model = new LinkModel(resolveScenario(file));
  const table = driveTest('station,x,y,loss', ({ place, distanceM }) => [
    'a',
    ...place,
    trueLossDb(distanceM) + 0.6 * model.diffractionDb(file.sites[0], site('here', 'TEST_POINT', ...place)),
  ]);
  expect((await fit(table, file)).report).toMatchObject({ offsetDb: within(7, 0.02), terrainWeight: 0.6 });
});

test('the error is that of places left out of the fit', async () => {
  // Each device is used twice, so its offset fits half of the noise away, and predicts with twice the variance.
  const table = driveTest('station,x,y,rsrp,device', ({ place, distanceM, noise, index }) => [
    'a',
    ...place,
    20 - trueLossDb(distanceM) + 4 * noise,
    index >> 1,
  ]);
  expect((await fit(table)).report.after.rmsDb).toEqual(within(4 * Math.SQRT2, 0.6));
});

test('empty readings and those of a namesake far away are left out, and reported', async () => {
  const { report } = await fit(`${LOSSES}\na,100,100,2147483647\na,,,120\na,5000,0,70`);
  expect(report.readings).toBe(600);
  expect(report.notes.join()).toMatch(/2 rows with no station.*"602", "603".*1 sample of "a", from 5000 m/);
});

test.each([
  [LOSSES.replaceAll('\na,', '\nz,'), /stations "z"/],
  [LOSSES.replace('pathLossDb', 'value'), /no column of path loss/],
  [LOSSES.replace('station', 'note'), /which station/],
  [LOSSES.split('\n').slice(0, 9).join('\n'), /20 are needed/],
  [`${LOSSES}\na,3000000,0,120`, /3000 km from it/],
])('a table that cannot be fitted is refused with its cause (%#)', async (table, cause) => {
  await expect(fit(table)).rejects.toThrow(cause);
});
