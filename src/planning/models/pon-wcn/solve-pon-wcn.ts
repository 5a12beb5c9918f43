import type { Instance } from '../../instance.js';
import type { Method } from '../model.js';
import { fiberProblem } from '../pon/built-links.js';
import { isReused, refuseThesisUnlessItsModel } from '../wcn/solve-reused-wcn.js';
import type { SolveRun } from '../solve-run.js';
import { chooseSections } from '../band/sections/choose-sections.js';
import { onlySection } from '../wcn/solve-wcn.js';
import { ReusedTownSolver } from './reuse/solve-reused-town.js';
import { portShortage } from './port-total.js';
import { CitySolver } from './solve-city.js';
import { TownSolver } from './town/town-solver.js';
import { Wiring } from './wiring.js';

/** Of the time limit. The rest is for the bound. */
const SEQUENTIAL_SHARE = 0.9;

type Solver = TownSolver | CitySolver | ReusedTownSolver;

function solverFor(scenario: Instance, wiring: Wiring, run: SolveRun, mayDivide: boolean): Solver {
  if (isReused(scenario)) return new ReusedTownSolver(scenario, wiring, run);
  const sections = mayDivide
    ? chooseSections(scenario, run, (site) => wiring.isOutOfReach(site))
    : [onlySection(scenario, run)];
  return sections.length === 1
    ? new TownSolver(scenario, sections[0], wiring, run)
    : new CitySolver(scenario, sections, wiring, run);
}

async function solve(
  scenario: Instance,
  run: SolveRun,
  method: (solver: Solver) => void | Promise<void>,
  mayDivide = true,
): Promise<void> {
  run.enter('Reading the network');
  const wiring = new Wiring(scenario, fiberProblem(scenario));
  const blockers = [...wiring.blockers, ...portShortage(scenario, wiring.problem)];
  if (blockers.length > 0) {
    run.raiseBound(Infinity);
    return run.explain(blockers);
  }
  for (const { message } of wiring.exclusions.slice(0, 1)) {
    run.warn({ code: 'STATIONS_OUT_OF_REACH', message: `Some candidate stations were left out. ${message}` });
  }
  const solver = solverFor(scenario, wiring, run, mayDivide);
  await method(solver);
  solver.explainIfNoPlan();
}

function baseline(isByThesis: boolean): Method {
  return (scenario, run) => {
    if (isByThesis) refuseThesisUnlessItsModel(scenario);
    if (isReused(scenario))
      return solve(scenario, run, (solver) => (solver as ReusedTownSolver).solveBySpanningTree());
    return solve(scenario, run, (solver) => (solver as TownSolver).solveByBaseline(isByThesis), false);
  };
}

export const PON_WCN_METHODS: Record<string, Method> = {
  joint: (scenario, run) => solve(scenario, run, (solver) => solver.solveJointly()),
  sequential: (scenario, run) => solve(scenario, run, (solver) => solver.solveSequentially(SEQUENTIAL_SHARE)),
  thesis: baseline(true),
  'spanning-tree': baseline(false),
};
