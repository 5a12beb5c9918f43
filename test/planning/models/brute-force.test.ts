import { describe, expect, test } from '@jest/globals';
import { range } from '../../../src/planning/collections.js';
import { cheapestFiber, cheapestStations } from '../../support/brute-force.js';
import { cheapestWithReuse, tinyReuseCase } from '../../support/reuse-brute-force.js';
import { ENGINES, solved } from '../../support/scenarios.js';
import { tinyFiberCase, withTinyRadio } from '../../support/tiny-cases.js';

const CASES = Number(process.env.PROPERTY_CASES ?? 10);

const KINDS = {
  'PON without ducts': [(seed) => tinyFiberCase(seed, false, 4), cheapestFiber],
  'PON with ducts': [(seed) => tinyFiberCase(seed, true), cheapestFiber],
  WCN: [(seed) => withTinyRadio(tinyFiberCase(seed, false, 7), 'WCN', seed), cheapestStations],
  'PON_WCN without ducts': [
    (seed) => withTinyRadio(tinyFiberCase(seed, false, 4), 'PON_WCN', seed),
    cheapestOfBoth,
  ],
  'PON_WCN with ducts': [(seed) => withTinyRadio(tinyFiberCase(seed, true), 'PON_WCN', seed), cheapestOfBoth],
  'WCN that may leave a demand out': [
    (seed) => inPart(withTinyRadio(tinyFiberCase(seed, false, 7), 'WCN', seed)),
    cheapestStations,
  ],
  'PON_WCN that may leave a demand out': [
    (seed) => inPart(withTinyRadio(tinyFiberCase(seed, seed % 2 === 0), 'PON_WCN', seed)),
    cheapestOfBoth,
  ],
  'WCN with reuse': [(seed) => tinyReuseCase(seed, 'WCN'), cheapestWithReuse],
  'PON_WCN with reuse': [(seed) => tinyReuseCase(seed, 'PON_WCN'), cheapestWithReuse],
};

/** More traffic, of which 45% must be served. */
function inPart({ sites, parameters, ...file }) {
  return {
    ...file,
    sites: sites.map((site) => (site.demandMbps ? { ...site, demandMbps: 2.5 * site.demandMbps } : site)),
    parameters: { ...parameters, wcn: { ...parameters.wcn, servedRatio: 0.45 } },
  };
}

function cheapestOfBoth(file) {
  return cheapestStations(file, (open) => cheapestFiber(file, open));
}

describe.each(Object.keys(KINDS))('%s on tiny cases', (kind) => {
  const [generate, bruteForce] = KINDS[kind];

  test.each(range(CASES))('proves the answer that brute force finds (seed %i)', async (seed) => {
    const file = generate(seed);
    const optimum = bruteForce(file);
    const plan = await solved(file, { engine: ENGINES[seed % 2] });
    if (optimum === Infinity) {
      expect(plan.status).toBe('INFEASIBLE');
      expect(plan.findings).not.toEqual([]);
    } else {
      expect(plan.status).toBe('OPTIMAL');
      expect(plan.bound).toBeLessThanOrEqual(optimum + 1e-6);
      expect(plan.objective).toBeGreaterThanOrEqual(optimum - 1e-6);
    }
  });
});

test.each(range(CASES / 2))(
  "the sequential method's bound holds for the joint problem (seed %i)",
  async (seed) => {
    const file = withTinyRadio(tinyFiberCase(seed, seed % 2 === 0), 'PON_WCN', seed);
    const plan = await solved(file, { method: 'sequential' });
    expect(plan.bound ?? Infinity).toBeLessThanOrEqual(cheapestOfBoth(file) + 1e-6);
    expect(plan.objective ?? Infinity).toBeGreaterThanOrEqual(cheapestOfBoth(file) - 1e-6);
  },
);

test.each(range(CASES / 2))(
  "the baselines' plans are no cheaper than the optimum, and their bounds hold (seed %i)",
  async (seed) => {
    for (const [method, hasDucts] of [
      ['thesis', false],
      ['spanning-tree', true],
    ]) {
      const file = withTinyRadio(tinyFiberCase(seed, hasDucts), 'PON_WCN', seed);
      const [optimum, plan] = [cheapestOfBoth(file), await solved(file, { method, timeLimitSeconds: 5 })];
      expect(plan.objective ?? Infinity).toBeGreaterThanOrEqual(optimum - 1e-6);
      expect(plan.bound ?? 0).toBeLessThanOrEqual(optimum + 1e-6);
      if (plan.status === 'INFEASIBLE') expect(optimum).toBe(Infinity);
    }
  },
);
