import { beforeAll, expect, test } from '@jest/globals';
import { planReport } from '../../src/formats/documents/plan-report.js';
import { applyDecisions } from '../../src/planning/built-network.js';
import { planLayers } from '../../src/planning/gis/plan-layers.js';
import { signalMap } from '../../src/planning/gis/signal-map.js';
import { asBuilt } from '../../src/planning/growth/as-built.js';
import { Instance } from '../../src/planning/instance.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { scenario, site, solved } from '../support/scenarios.js';

const withMast = (more) =>
  scenario(
    'WCN',
    [
      site('mast', 'STATION', 0, 0, more),
      site('spare', 'STATION', 9000, 0),
      site('home', 'DEMAND', 0, 200, { demandMbps: 5 }),
    ],
    { wcn: { spectrum: 'REUSED' }, radio: { antenna: { sectors: 2 }, propagation: { stationHeightM: 18 } } },
  );
const file = withMast();
const aimed = withMast({ azimuthsDeg: [20, 250] });
let plan;
let aimedPlan;

beforeAll(async () => {
  plan = await solved(file);
  aimedPlan = await solved(aimed);
});

test('the built network has the built stations alone, with their heights and loaded cells', () => {
  const network = applyDecisions(resolveScenario(file), plan);
  expect(network).toMatchObject({
    choices: [],
    stations: [
      {
        site: { id: 'mast' },
        heightM: 18,
        powerDbm: 43,
        cells: [
          { azimuthDeg: 0, load: plan.radio.cells[0].load },
          { azimuthDeg: 180, load: 0 },
        ],
      },
    ],
  });
  expect(planLayers(network).stations).toMatchObject([{ properties: { siteId: 'mast', heightM: 18 } }]);
});

test("signal maps, reports and built versions follow the plan's sectors, not the scenario's", () => {
  const mapOf = (source, one) => signalMap(new Instance(resolveScenario(source)), one).signalDbm;
  expect(mapOf(file, aimedPlan)).toEqual(mapOf(aimed, aimedPlan));
  expect(mapOf(file, aimedPlan)).not.toEqual(mapOf(file, plan));
  expect(planReport({ file, plan: aimedPlan })).toContain('20°, 250°');
  expect([plan, aimedPlan].map((one) => asBuilt(file, one).sites[0])).toEqual([
    { ...file.sites[0], state: 'EXISTING' },
    { ...aimed.sites[0], state: 'EXISTING' },
  ]);
});
