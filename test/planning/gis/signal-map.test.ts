import { beforeAll, expect, test } from '@jest/globals';
import { fromDisplayConverter } from '../../../src/planning/geometry/display.js';
import { centreOf } from '../../../src/planning/gis/map-grid.js';
import { mapLayerOf } from '../../../src/planning/gis/map-layers.js';
import { SHORTFALL, SIGNAL_BANDS } from '../../../src/planning/gis/signal-basis.js';
import { signalMap } from '../../../src/planning/gis/signal-map.js';
import { subcarriersOf } from '../../../src/planning/gis/subcarriers.js';
import { pathProfile } from '../../../src/planning/radio/path-profile.js';
import { compiled, hamlet, HAND_RADIO } from '../../support/fixed-wireless.js';
import { site, solved } from '../../support/scenarios.js';

/** The bands in the cell nearest to a place, with that cell's centre. */
function readAt(map, [x, y]) {
  const fromDisplay = fromDisplayConverter('local');
  const centres = Array.from(map.server, (_, cell) =>
    fromDisplay(centreOf(map, cell % map.columns, Math.floor(cell / map.columns))),
  );
  const distancesM = centres.map((centre) => Math.hypot(centre[0] - x, centre[1] - y));
  const cell = distancesM.indexOf(distancesM.reduce((one, other) => Math.min(one, other)));
  return { place: centres[cell], ...Object.fromEntries(SIGNAL_BANDS.map((band) => [band, map[band][cell]])) };
}

const mapOf = (changes, plan) => signalMap(compiled(hamlet(changes)), plan, 10);
let plan;

beforeAll(async () => {
  plan = await solved(hamlet());
});

test.each([
  [3500, 100, 3276, 30],
  [3500, 20, 612, 30],
  [1800, 20, 1272, 15],
  [2600, 100, 3276, 30],
  [28_000, 400, 3168, 120],
  [3500, 200, 6324, 30],
  [900, 0.1, 12, 15],
])(
  'at %d MHz, a band of %d MHz has %d subcarriers of %d kHz',
  (frequencyMHz, bandwidthMHz, count, spacingKHz) =>
    expect(subcarriersOf({ bandwidthMHz, propagation: { frequencyMHz } })).toEqual({ count, spacingKHz }),
);

test("the bands are those of the usual terminal's link budget, and say so", () => {
  const map = mapOf({}, plan);
  const home = readAt(map, [1000, 0]);
  // The cell's centre is up to 7 m from the home. 288 subcarriers are 24.6 dB.
  const expected = { signalDbm: -80, sinrDb: 20, rsrpDbm: -104.6, downlinkMbps: 85.1, uplinkMbps: 8.6 };
  for (const [band, value] of Object.entries(expected)) expect(home[band]).toBeCloseTo(value, 0);
  expect(home.shortfall).toBe(SHORTFALL.NONE);
  expect(map.basis.meanings.signalDbm).toBe(
    "The best server's total power over the whole 10 MHz, at 10 m, behind 2 dB of wall, with the terminal's gain of 12 dB, after the shadow margin of 0 dB.",
  );
});

test('the speed layer marks where each speed that is sold is missed', () => {
  const map = mapOf({ wcn: { minDownlinkMbps: 90, minUplinkMbps: 12 } }, plan);
  // The uplink has 12 Mbit/s out to 719 m, and the downlink 90 out to 926 m.
  const readings = [700, 740, 910, 940].map((x) => readAt(map, [x, 0]));
  expect(readings.map(({ shortfall }) => shortfall)).toEqual([0, 2, 2, 1]);
  const { legend, colourOf } = mapLayerOf({ name: 'speed', basis: map.basis });
  const labels = readings.map(({ downlinkMbps, shortfall }) => {
    const hex = `#${Buffer.from(colourOf(downlinkMbps, shortfall).slice(0, 3)).toString('hex')}`;
    return legend.find(({ colour }) => colour === hex).label;
  });
  expect(labels).toEqual([
    '105 to 110 Mbit/s',
    'Uplink under the 12 Mbit/s sold',
    'Uplink under the 12 Mbit/s sold',
    'Under the 90 Mbit/s sold',
  ]);
  expect(readAt(mapOf({ radio: { minSinrDb: 21 } }, plan), [1000, 0])).toMatchObject({
    downlinkMbps: 0,
    shortfall: SHORTFALL.DOWNLINK,
  });
});

test('a terminal faces its strongest cell, and hears one behind it that much less', async () => {
  const sites = [
    site('rear', 'STATION', 3000, 0, { state: 'EXISTING' }),
    site('farm', 'DEMAND', 3100, 0, { demandMbps: 60 }),
  ];
  const mast = { state: 'EXISTING' };
  const both = await solved(hamlet({ mast, sites }));
  const sinrWith = (terminal) =>
    readAt(
      mapOf({ mast, sites, radio: { terminal: { ...HAND_RADIO.terminal, ...terminal } } }, both),
      [1000, 0],
    ).sinrDb;
  // The rear station is 2 km off, so has an eighth of the SNR of 100, and is loaded by 60 of 120 Mbit/s.
  expect(both.radio.cells[1].load).toBeCloseTo(0.5, 6);
  expect(sinrWith({})).toBeCloseTo(20 - 10 * Math.log10(1 + 6.25), 0);
  expect(sinrWith({ beamwidthDeg: 45, frontToBackDb: 10 })).toBeCloseTo(20 - 10 * Math.log10(1 + 0.625), 0);
});

test('a place has the environment of its nearest demand or test point', () => {
  const radio = { propagation: { model: 'TR38901', environment: 'URBAN_MACRO' } };
  const changes = { radio, home: { environment: 'RURAL_MACRO' }, sites: [site('t', 'TEST_POINT', 200, 0)] };
  const map = mapOf(changes, plan);
  for (const [x, environment] of [
    [580, undefined],
    [620, 'RURAL_MACRO'],
  ]) {
    const { place, signalDbm } = readAt(map, [x, 0]);
    const file = hamlet({ radio, sites: [site('here', 'TEST_POINT', ...place, { environment })] });
    expect(signalDbm).toBeCloseTo(pathProfile(compiled(file), 'mast', 'here', plan).receivedDbm, 3);
  }
});
