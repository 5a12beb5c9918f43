import { describe, expect, test } from '@jest/globals';
import { range } from '../../../src/planning/collections.js';
import { generateTown } from '../../../src/planning/examples/town.js';
import { boundOnStreets } from '../../../src/planning/models/pon-wcn/bounds/streets/street-bound.js';
import { streetsOf } from '../../../src/planning/models/pon-wcn/bounds/streets/streets.js';
import { startReuseProof } from '../../../src/planning/models/pon-wcn/reuse/reuse-proof.js';
import { ReuseWiring } from '../../../src/planning/models/pon-wcn/reuse/reuse-wiring.js';
import { TownSolver } from '../../../src/planning/models/pon-wcn/town/town-solver.js';
import { Wiring } from '../../../src/planning/models/pon-wcn/wiring.js';
import { fiberProblem } from '../../../src/planning/models/pon/built-links.js';
import { plannable, radioProblem } from '../../../src/planning/models/band/radio-problem.js';
import { startRun } from '../../../src/planning/solve.js';
import { cheapestFiber, cheapestStations } from '../../support/brute-force.js';
import { cheapestWithReuse, tinyReuseCase } from '../../support/reuse-brute-force.js';
import { solved } from '../../support/scenarios.js';
import { tinyJointCase, withParameters, withSharedSites, withTraffic } from '../../support/tiny-cases.js';

const CASES = Number(process.env.PROPERTY_CASES ?? 10);
const SMALL_TOWN = { demands: 14, stations: 16, splitters: 10, testPoints: 50, olts: 1 };

const boundOf = ({ bound, sets }) => Math.min(bound, ...sets.map((set) => set.bound));

/** A second area with nothing in it rules out enumeration, which leaves the flows alone. */
function forFlows(task) {
  const [area] = task.areas;
  const none = {
    stationCost: [],
    isForced: [],
    pilot: [],
    snr: [],
    demandMbps: [],
    pointCount: 0,
    pointsNeeded: 0,
  };
  return { ...task, areas: [area, { radio: { ...area.radio, ...none }, leastCount: 0, open: [] }] };
}

/** As the solver would start it, from a plan that is known to cost too much. */
async function taskOf(file, knownCost) {
  let task;
  const { run, scenario } = await startRun(file, {}, { boundThread: (started) => void (task = started) });
  const wiring = new Wiring(scenario, fiberProblem(scenario));
  const sites = plannable(scenario.sections[0], (site) => wiring.isOutOfReach(site));
  const open = range(sites.stations.length);
  if (file.parameters.wcn.spectrum === 'REUSED') {
    run.cost = knownCost;
    startReuseProof(
      run,
      new ReuseWiring(scenario, wiring, sites.stations, run.tuning),
      1,
      { open },
      run.deadline,
    );
    return task;
  }
  const radio = radioProblem(scenario, sites);
  const nodeOf = sites.stations.map((site) => wiring.nodeOf(site));
  const streets = streetsOf(wiring.problem, wiring.problem.ducts, nodeOf, radio.stationCost);
  return { streets, areas: [{ radio, leastCount: 1, open }], knownCost, endsAtMs: Date.now() + 60_000 };
}

const cheapestOfBoth = (file) => cheapestStations(file, (open) => cheapestFiber(file, open));

describe.each([
  ['one band', tinyJointCase, cheapestOfBoth],
  ['sites of several roles', (seed) => withSharedSites(tinyJointCase(seed), seed), cheapestOfBoth],
  [
    'demands left out',
    (seed) => withParameters(withTraffic(tinyJointCase(seed), 2), 'wcn', { servedRatio: 0.45 }),
    cheapestOfBoth,
  ],
  ['reuse', (seed) => tinyReuseCase(seed, 'PON_WCN'), cheapestWithReuse],
])('with %s', (_, generate, bruteForce) => {
  test('enumeration and the flows stay under the optimum, and mostly near it', async () => {
    const shares = [];
    // Even seeds have ducts.
    for (const file of range(CASES).map((half) => generate(2 * half))) {
      const optimum = bruteForce(file);
      if (optimum === Infinity) continue;
      const task = await taskOf(file, 1.5 * optimum);
      shares.push(...[task, forFlows(task)].map((one) => boundOf(boundOnStreets(one)) / optimum));
    }
    expect(Math.max(...shares)).toBeLessThanOrEqual(1 + 1e-9);
    expect(shares.sort((one, other) => one - other)[shares.length >> 1]).toBeGreaterThan(0.5);
  }, 600_000);
});

test.each([1, 3])(
  'on a small town at a growth of %i, the bound is within 1% and the same in another thread',
  async (growthRatio) => {
    const options = { growthRatio, timeLimitSeconds: 60 };
    let task;
    const boundThread = (started) => ({
      outcome: Promise.resolve(boundOnStreets((task = structuredClone(started)))),
      stop() {},
    });
    const [inTurn, beside] = [
      await solved(generateTown(SMALL_TOWN), options),
      await solved(generateTown(SMALL_TOWN), options, { boundThread }),
    ];
    expect(inTurn.gap).toBeLessThan(0.01);
    expect([beside.bound, beside.radio, beside.pon]).toEqual([inTurn.bound, inTurn.radio, inTurn.pon]);
    const byFlows = boundOf(boundOnStreets(forFlows(task)));
    expect(byFlows).toBeGreaterThan(0.6 * inTurn.objective);
    expect(byFlows).toBeLessThan(inTurn.objective);
  },
);

test('a set that the bound leaves is designed, and kept if it is cheaper', async () => {
  const town = generateTown(SMALL_TOWN);
  const best = await solved(town);
  // No joint search runs, so only the bound's sets can lead to the best plan.
  const { run, scenario } = await startRun(town, {}, {});
  const solver = new TownSolver(
    scenario,
    scenario.sections[0],
    new Wiring(scenario, fiberProblem(scenario)),
    run,
  );
  solver.solveSequentially(0.5);
  expect(run.cost).toBeGreaterThan(1.01 * best.objective);
  solver.bounds.startOnStreets();
  await solver.bounds.finishOnStreets();
  expect(run.cost).toBeLessThan(1.002 * best.objective);
});
