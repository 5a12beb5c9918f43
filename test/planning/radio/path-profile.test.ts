import { expect, test } from '@jest/globals';
import { pathProfile } from '../../../src/planning/radio/path-profile.js';
import { compiled, hamlet, planWith } from '../../support/fixed-wireless.js';
import { site } from '../../support/scenarios.js';

const linkOf = (file, plan, from = 'mast', to = 'home') => pathProfile(compiled(file), from, to, plan);
const near = (value) => expect.closeTo(value, 2);

test('the budget has the terminal, the layers, the share of the time and the uplink', () => {
  expect(linkOf(hamlet({ wcn: { minDownlinkMbps: 80, minUplinkMbps: 10 } }))).toMatchObject({
    terminalGainDb: 12,
    entryLossDb: 2,
    receivedDbm: near(-80),
    snrDb: near(20),
    layers: 2,
    downlinkShare: 0.75,
    // 10 × 0.75 × 2 × log2(1 + 100 / 2), and 10 × 0.25 × log2(1 + 10).
    rateMbps: near(85.086),
    uplinkSnrDb: near(10),
    uplinkRateMbps: near(8.649),
    meetsDownlink: true,
    meetsUplink: false,
    plannedSinrDb: null,
    isStillToAim: false,
  });
});

test("a site's own terminal counts, and nothing is served under the least SINR", () => {
  const file = hamlet({ home: { terminal: { entryLossDb: 30, powerDbm: 26 } }, radio: { minSinrDb: -7 } });
  expect(linkOf(file)).toMatchObject({
    snrDb: near(-8),
    rateMbps: 0,
    uplinkSnrDb: near(-12),
    meetsDownlink: null,
  });
});

test('a mast has no terminal and no uplink', () => {
  const file = hamlet({ sites: [site('other', 'STATION', 0, 1000)], wcn: { minUplinkMbps: 10 } });
  expect(linkOf(file, undefined, 'mast', 'other')).toMatchObject({
    terminalGainDb: 0,
    receivedDbm: near(-90),
    uplinkRateMbps: null,
    meetsUplink: null,
  });
});

const open = {
  radio: { antenna: { sectors: 3 } },
  wcn: { aiming: { azimuthStepDeg: 50, tiltsDeg: [1, 5] }, masts: [{ heightM: 30, cost: 1 }] },
};

test('a station that is still to be aimed says so, and has the best aim on offer', () => {
  const link = linkOf(hamlet(open));
  // 12 × (10 / 65)² + 12 × (1 / 10)².
  expect(link).toMatchObject({
    isStillToAim: true,
    azimuthDeg: 100,
    downtiltDeg: 1,
    antennaLossDb: near(0.404),
  });
  expect(link.notes.join()).toMatch(/still to be aimed.*a mast of 30 m/);
  expect(linkOf(hamlet({ ...open, mast: { state: 'EXISTING' } }))).toMatchObject({
    isStillToAim: false,
    azimuthDeg: 120,
    notes: [expect.stringContaining('no terrain')],
  });
});

test('with a plan, the link has its mast, its sectors and its loads', async () => {
  const plan = await planWith({ heightM: 30, azimuthsDeg: [250, 50], downtiltsDeg: [1, 5] });
  const file = hamlet({ ...open, sites: [site('spare', 'STATION', 0, 500)] });
  const link = linkOf(file, plan);
  expect(link).toMatchObject({
    isAsPlanned: true,
    isStillToAim: false,
    fromHeightM: 30,
    sector: 1,
    azimuthDeg: 50,
    downtiltDeg: 5,
    // 12 × (40 / 65)² + 12 × ((5 − 1.146) / 10)², as the home is 1.146° below the horizon.
    antennaLossDb: near(6.327),
    plannedSinrDb: plan.radio.demands[0].sinrDb,
  });
  expect(link.snrDb).toBeCloseTo(plan.radio.demands[0].snrDb, 6);
  expect(linkOf(file, plan, 'spare')).toMatchObject({
    isAsPlanned: false,
    isStillToAim: true,
    plannedSinrDb: null,
    notes: expect.arrayContaining(['The plan builds no transmitter at "spare".']),
  });
});
