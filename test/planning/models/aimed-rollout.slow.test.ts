import { expect, test } from '@jest/globals';
import { sumOf } from '../../../src/planning/collections.js';
import { planRollout } from '../../../src/planning/growth/rollout.js';
import { equipmentCase } from '../../support/figure-cases.js';
import { site } from '../../support/scenarios.js';

test('in a roll-out, a station has the same mast and aims in every year, and each terminal is bought once', async () => {
  const works = site('works', 'DEMAND', 320, 480, { demandMbps: 22 });
  const file = {
    ...equipmentCase(),
    sites: [...equipmentCase().sites.map(({ state: _, ...rest }) => rest), works],
  };
  const phases = [
    { year: 0, growthRatio: 0.5 },
    { year: 3, growthRatio: 4 },
  ];
  const { best } = await planRollout(file, { phases, discountRate: 0.2, options: { timeLimitSeconds: 20 } });
  const [first, last] = best.phases.map(({ plan: { radio } }) =>
    radio.cells.map(({ stationId, azimuthDeg, downtiltDeg }) => {
      const { heightM } = radio.stations.find(({ siteId }) => siteId === stationId);
      return { stationId, heightM, azimuthDeg, downtiltDeg };
    }),
  );
  expect(first.length).toBeLessThan(last.length);
  expect(last).toEqual(expect.arrayContaining(first));
  const served = new Set(
    best.phases.flatMap(({ plan }) =>
      plan.radio.demands.flatMap(({ siteId, servedBy }) => (servedBy.length > 0 ? siteId : [])),
    ),
  );
  const paid = best.phases.flatMap(({ costBreakdown }) =>
    costBreakdown.filter(({ category }) => category === 'TERMINALS'),
  );
  expect(sumOf(paid, ({ cost }) => cost)).toBeCloseTo(
    400 * sumOf(file.sites, ({ id, subscribers = 1 }) => (served.has(id) ? subscribers : 0)),
    6,
  );
}, 300_000);
