import type { Scenario } from '../../scenario/scenario.js';
import { sectionsOf } from '../../scenario/sections.js';
import { fiberProblem } from '../pon/fiber-problem.js';
import type { SolveRun } from '../solve-run.js';
import { CitySolver } from './solve-city.js';
import { TownSolver } from './solve-town.js';
import { Wiring } from './wiring.js';

async function solve(scenario: Scenario, run: SolveRun, isJoint: boolean): Promise<void> {
  run.enter('Reading the network');
  const wiring = new Wiring(scenario, fiberProblem(scenario));
  if (wiring.blockers.length > 0) {
    run.raiseBound(Infinity);
    return run.explain(wiring.blockers);
  }
  for (const { message } of wiring.exclusions.slice(0, 1)) {
    run.warn({ code: 'STATIONS_OUT_OF_REACH', message: `Some candidate stations were left out. ${message}` });
  }
  const sections = sectionsOf(scenario);
  const solver =
    sections.length === 1
      ? new TownSolver(scenario, sections[0], wiring, run)
      : new CitySolver(scenario, sections, wiring, run);
  await (isJoint ? solver.solveJointly() : solver.solveSequentially(0.9));
  solver.explainIfNoPlan();
}

export const solveJointly = (scenario: Scenario, run: SolveRun): Promise<void> => solve(scenario, run, true);

export const solveSequentially = (scenario: Scenario, run: SolveRun): Promise<void> =>
  solve(scenario, run, false);
