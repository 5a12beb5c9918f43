import { expect } from '@jest/globals';
import { checkPlan } from '../../src/planning/check.js';
import { parseScenario } from '../../src/planning/validate.js';
import { solveScenario } from '../../src/planning/solve.js';

export const ENGINES = ['glpk', 'highs'];

export const site = (id, role, x, y, more = {}) => ({ id, roles: [role].flat(), x, y, ...more });

export const duct = (id, coordinates, more = {}) => ({ id, coordinates, ...more });

export const scenario = (model, sites, parameters = {}, more = {}) => ({
  format: 1,
  crs: 'local',
  model,
  parameters,
  sites,
  ...more,
});

/** A radio in which a link's SNR in dB is 100 less its pathLossDb, and efficiency is log2(1 + snr), over 10 MHz. */
export const PLAIN_RADIO = {
  propagation: { model: 'LINKS_ONLY' },
  bandwidthMHz: 10,
  stationPowerDbm: 0,
  relayPowerDbm: 0,
  antennaGainDb: 0,
  shadowMarginDb: 0,
  noiseDbmPerHz: -170,
  shannonFactor: 1,
  maxSpectralEfficiency: 20,
};

export const heard = (from, to, snr) => ({ from, to, pathLossDb: 100 - 10 * Math.log10(snr) });

/** Solves, and holds the result to what every result promises. */
export async function solved(file, options = {}, hooks = {}) {
  const plan = await solveScenario(parseScenario(file), options, hooks);
  expect(plan.warnings.filter(({ code }) => code.endsWith('_REJECTED'))).toEqual([]);
  if (plan.objective !== null)
    expect(checkPlan(file, JSON.parse(JSON.stringify(plan))).violations).toEqual([]);
  return plan;
}

export const idsOf = (entries) => entries.map(({ siteId }) => siteId).sort();

export function problemsOf(work) {
  try {
    work();
  } catch (error) {
    if (error.problems) return error.problems;
    throw error;
  }
  return [];
}
