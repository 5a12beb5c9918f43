import { expect, test } from '@jest/globals';
import { range } from '../../src/planning/collections.js';
import { Instance } from '../../src/planning/instance.js';
import { pathProfile } from '../../src/planning/radio/path-profile.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { convert } from '../support/gis-files.js';
import { scenario, site } from '../support/scenarios.js';
import { msi } from '../support/terrain.js';

/** The home is due east of a mast that faces north, and 45° below it. */
const TOWN = scenario('WCN', [
  site('mast', 'STATION', 0, 0, { heightM: 101.5, azimuthsDeg: [0] }),
  site('home', 'DEMAND', 100, 0, { demandMbps: 1 }),
]);

async function budgetWith(files) {
  const { scenario: file } = await convert({ 'town.json': TOWN, ...files });
  const { antennaGainDb, antennaLossDb } = pathProfile(new Instance(resolveScenario(file)), 'mast', 'home');
  return [antennaGainDb, Number(antennaLossDb.toFixed(6))];
}

const sitesOf = async (table, more) => (await convert({ 'masts.csv': table, ...more })).scenario.sites;

test.each([
  ['in dBd', msi(), 17.15],
  ['in dBi', msi('GAIN 15dBi'), 15],
  ['with no unit, which means dBd', msi('GAIN 10'), 12.15],
  [
    'with tabs, commas and small letters',
    msi('Gain 9.5 dBi').toLowerCase().replaceAll('.', ',').replaceAll(' ', '\t').replaceAll('\n', '\r\n'),
    9.5,
  ],
  ['with gains for losses', msi().replace(/^(\d+) /gm, '$1 -'), 17.15],
  [
    'at every tenth degree',
    msi()
      .replace(/^\d*[1-9] .*\n/gm, '')
      .replaceAll('L 360', 'L 36'),
    17.15,
  ],
])('an MSI file %s turns clockwise and downward', async (_, text, gainDb) => {
  expect(await budgetWith({ 'panel.txt': text })).toEqual([gainDb, 9 + 2.25]);
});

test.each([
  [0, 15],
  [12, 12],
])('an .ant file with a peak of %d starts its vertical cut at the zenith', async (peakDb, gainDb) => {
  const lossesDb = [
    ...range(360).map((angle) => angle / 10),
    ...range(360).map((index) => Math.abs(index - 90) / 20),
  ];
  expect(await budgetWith({ 'panel.ant': lossesDb.map((lossDb) => peakDb - lossDb).join('\n') })).toEqual([
    gainDb,
    9 + 2.25,
  ]);
});

test.each([
  ['a.msi', msi().slice(0, -200), /of the 360 rows of its VERTICAL/],
  ['a.msi', msi().replace('7 0.70', '7 x'), /"7 x"/],
  ['a.msi', 'NAME only', /no HORIZONTAL/],
  ['a.ant', '0\n-1\n', /has 2 values/],
])('a broken %s is refused with its cause', async (name, text, cause) => {
  await expect(budgetWith({ [name]: text })).rejects.toThrow(cause);
});

test('a mast list gives each site its antenna, and keeps the columns as attributes', async () => {
  const table = `id;lon;lat;height;azimuth;Mechanical tilt;Electrical tilt;Power (W);antenna
a;10;50;30;"0, 120, 240";2;4;20;Slope 9
b;10,1;50;20;90,5°;1;3,5;40;other
c;10,2;50;20;omni;;;;panel.msi`;
  const { scenario: file, report } = await convert({ 'masts.csv': table, 'panel.msi': msi() });
  expect(file.sites).toMatchObject([
    {
      heightM: 30,
      azimuthsDeg: [0, 120, 240],
      powerDbm: 43.01,
      antenna: { downtiltDeg: 2, pattern: 'panel' },
    },
    {
      azimuthsDeg: [90.5],
      powerDbm: 46.021,
      antenna: { downtiltDeg: 4.5 },
      attributes: { antenna: 'other' },
    },
    { antenna: { sectors: 1, pattern: 'panel' } },
  ]);
  expect(file.parameters).toBeUndefined();
  expect(report.items).toContainEqual(
    expect.objectContaining({ code: 'ANTENNA_VALUE_NOT_USED', message: expect.stringContaining('"other"') }),
  );
});

test.each([
  ['power_dbm', '43', 43],
  ['powerW', '1', 30],
  ['TX power [dBW]', '13', 43],
  ['power', '100 mW', 20],
  ['power', 'mains', undefined],
])('a column %s with %s is %s dBm', async (column, cell, powerDbm) => {
  expect((await sitesOf(`lon,lat,${column}\n10,50,${cell}`))[0].powerDbm).toBe(powerDbm);
});

test('rows for the sectors of one mast become one site, and a difference between them is flagged', async () => {
  const result = await convert({
    'masts.csv':
      'id,lon,lat,azimuth,tilt,height\na,10,50,0,2,9\na,10,50,180,2,9\nb,10.1,50,10,2,9\nb,10.1,50,190,6,9\nc,10.2,50,0,2,9\nc,10.2,50,90,2,20',
  });
  expect(
    result.scenario.sites.map(({ id, azimuthsDeg, downtiltsDeg, antenna }) => [
      id,
      azimuthsDeg,
      downtiltsDeg ?? antenna,
    ]),
  ).toEqual([
    ['a', [0, 180], { downtiltDeg: 2 }],
    ['b', [10, 190], [2, 6]],
    ['c', [0, 90], { downtiltDeg: 2 }],
  ]);
  expect(result.report.items.map(({ code }) => code)).toEqual([
    'SECTORS_JOINED',
    'SECTORS_JOINED',
    'SECTORS_DIFFER',
  ]);
});
