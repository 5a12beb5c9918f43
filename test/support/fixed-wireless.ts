// A small network with figures that can be worked by hand, and plans of it with chosen masts and sectors.
import { Instance } from '../../src/planning/instance.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { scenario, site, solved } from './scenarios.js';

/**
 * The loss is 40 + 30 log10(metres), so 130 dB at 1 km. The noise is −100 dBm over the 10 MHz, at both ends.
 * A terminal on the main beam at 1 km gets 30 + 10 + 12 − 2 − 130 = −80 dBm, so an SNR of 20 dB, and 10 dB on the uplink.
 */
export const HAND_RADIO = {
  propagation: {
    model: 'LOG_DISTANCE',
    exponent: 3,
    lossAt1mDb: 40,
    stationHeightM: 10,
    terminalHeightM: 10,
  },
  terminal: { gainDb: 12, entryLossDb: 2, powerDbm: 20 },
  bandwidthMHz: 10,
  stationPowerDbm: 30,
  antennaGainDb: 10,
  shadowMarginDb: 0,
  noiseDbmPerHz: -170,
  uplinkNoiseDbmPerHz: -170,
  shannonFactor: 1,
  maxSpectralEfficiency: 8,
  layers: 2,
  downlinkShare: 0.75,
};

/** A mast with one home 1 km east of it. */
export const hamlet = ({ mast = {}, home = {}, radio = {}, wcn = {}, sites = [] } = {}) =>
  scenario(
    'WCN',
    [
      site('mast', 'STATION', 0, 0, mast),
      site('home', 'DEMAND', 1000, 0, { demandMbps: 5, ...home }),
      ...sites,
    ],
    { radio: { ...HAND_RADIO, ...radio }, wcn: { spectrum: 'REUSED', cooperation: false, ...wcn } },
  );

export const compiled = (file) => new Instance(resolveScenario(file));

/** The plan that a search would give if it chose this for the mast. */
export const planWith = (mast) => solved(hamlet({ mast }));

/** At its own 10 m the mast is too low for the uplink that is sold, and 40 m is on offer. The one tilt on offer is 2°. */
export const aimedHamlet = (mast = {}) =>
  hamlet({
    mast,
    sites: [site('olt', 'OLT', -100, 0)],
    radio: { propagation: { model: 'TR38901', environment: 'RURAL_MACRO', stationHeightM: 10 } },
    wcn: {
      minDownlinkMbps: 20,
      minUplinkMbps: 7,
      aiming: { azimuthStepDeg: 90, tiltsDeg: [2] },
      masts: [{ heightM: 40, cost: 3000 }],
    },
  });
