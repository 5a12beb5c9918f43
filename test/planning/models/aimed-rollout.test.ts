import { expect, test } from '@jest/globals';
import { planRollout } from '../../../src/planning/growth/rollout.js';
import { scenario, site } from '../../support/scenarios.js';

test('in a roll-out, a station keeps its mast and aim, and each terminal is bought once', async () => {
  const sites = [
    site('olt', 'OLT', 0, 0),
    site('west', 'STATION', -100, 0, { heightM: 6 }),
    site('east', 'STATION', 500, 0, { heightM: 6 }),
    site('d1', 'DEMAND', -100, 200, { demandMbps: 30 }),
    site('d2', 'DEMAND', -90, 260, { demandMbps: 30 }),
    site('d3', 'DEMAND', 450, 180, { demandMbps: 30, subscribers: 2.5 }),
  ];
  const radio = {
    bandwidthMHz: 20,
    propagation: { lowMastDbPerDecade: 13.8 },
    terminal: { gainDb: 14, beamwidthDeg: 45, cost: 400 },
  };
  const wcn = {
    spectrum: 'REUSED',
    cooperation: false,
    minUplinkMbps: 15,
    aiming: { azimuthStepDeg: 60, tiltsDeg: [2, 6] },
    masts: [{ heightM: 25, cost: 3000 }],
  };
  const phases = [
    { year: 0, growthRatio: 0.3 },
    { year: 3, growthRatio: 1.5 },
  ];
  const { best } = await planRollout(scenario('PON_WCN', sites, { radio, wcn }), {
    phases,
    discountRate: 0.2,
    options: {},
  });
  const [first, last] = best.phases.map(({ plan }) => plan.radio);
  const { azimuthDeg, downtiltDeg } = first.cells[0];
  expect(first.stations).toMatchObject([{ siteId: 'west', heightM: 25 }]);
  expect(last.stations).toMatchObject([
    { siteId: 'west', heightM: 25 },
    { siteId: 'east', heightM: 6 },
  ]);
  expect(last.cells[0]).toMatchObject({ stationId: 'west', azimuthDeg, downtiltDeg });
  const terminalsCosts = best.phases.map(
    ({ costBreakdown }) => costBreakdown.find(({ category }) => category === 'TERMINALS')?.cost,
  );
  expect(terminalsCosts).toEqual([4.5 * 400, undefined]);
});
