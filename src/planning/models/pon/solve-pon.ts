import type { Scenario } from '../../scenario/scenario.js';
import type { SolveRun } from '../solve-run.js';
import { FiberBounder } from './bounds/fiber-bound.js';
import { diagnoseFiber, unreachableNodes } from './fiber-diagnosis.js';
import { fiberTask, stationNodes, type FiberProblem, type Traffic } from './fiber-problem.js';
import { fiberProblem, linksOfPlan } from './built-links.js';
import { fiberCandidate } from './fiber-report.js';
import { FiberSolver, type FiberTools } from './fiber-solver.js';

export function fiberTools(problem: FiberProblem, run: SolveRun): FiberTools {
  return { problem, bounder: new FiberBounder(problem), engine: run.engine, random: run.random.fork() };
}

/** With no radio part, a station's traffic is its own demandMbps. */
export function ownTraffic(scenario: Scenario, problem: FiberProblem): Traffic {
  const stations = stationNodes(problem);
  return {
    demandMbps: stations.map(
      (node) => (problem.sites[node].demandMbps ?? 0) * scenario.parameters.growthRatio,
    ),
    demandsOf: new Map(stations.map((node, index) => [node, [index]])),
  };
}

/** From this many duct edges, a round takes most of a second, so fewer are run. */
const VAST_EDGES = 30_000;

/** Rounds of the tree's search: before the bound, idle ones after it, and the most after it. */
const ROUNDS = { first: 8, idle: 20, most: 34, mostIfVast: 16 };
/** With a gap still open, each unit of effort buys this many times the idle rounds. */
const LONG_IDLE_FACTOR = 2;
const BOUND_STEPS = 1200;
/** Each step's share of the time left. With no tree, the last two leave time for finding the cause. */
const SHARES = {
  following: 0.3,
  firstRounds: 0.25,
  bound: 0.75,
  roundsWithNoTree: 0.5,
  proofWithNoTree: 0.7,
  thesisBound: 0.2,
};

function searchForTree(solver: FiberSolver, run: SolveRun, isVast: boolean): void {
  const { deadline } = run;
  const step = (phase: string, work: () => void): void => {
    if (solver.isSettled) return;
    run.enter(phase);
    work();
    run.raiseBound(solver.bound);
  };
  step('Finding a first tree', () => solver.begin(deadline));
  step('Improving the tree', () => {
    solver.followBound(deadline.share(SHARES.following));
    solver.improve(ROUNDS.first, deadline.share(SHARES.firstRounds), ROUNDS.first);
  });
  step('Bounding the cost', () => solver.raiseBound(BOUND_STEPS, deadline.share(SHARES.bound)));
  step('Improving the tree', () =>
    solver.improve(
      ROUNDS.idle,
      deadline.share(solver.best ? 1 : SHARES.roundsWithNoTree),
      isVast ? ROUNDS.mostIfVast : ROUNDS.most,
    ),
  );
  step('Proving the optimum', () => solver.prove(deadline.share(solver.best ? 1 : SHARES.proofWithNoTree)));
  if (solver.best && run.effort > 1)
    step('Improving the tree', () => solver.improve(ROUNDS.idle * LONG_IDLE_FACTOR * run.effort, deadline));
}

function followThesis(solver: FiberSolver, run: SolveRun): void {
  run.enter("Solving the thesis's MILP");
  solver.raiseBound(0, run.deadline.share(SHARES.thesisBound));
  run.raiseBound(solver.bound);
  solver.solveByThesis(run.deadline);
}

function solve(scenario: Scenario, run: SolveRun, method: typeof searchForTree): void {
  const { deadline } = run;
  const problem = fiberProblem(scenario);
  const traffic = ownTraffic(scenario, problem);
  const task = fiberTask(problem, stationNodes(problem), traffic);
  const tools = fiberTools(problem, run);
  const solver = new FiberSolver(tools, task, ({ links }) =>
    run.offer(fiberCandidate(problem, links, traffic)),
  );
  if (unreachableNodes(problem, [...task.stations, ...problem.forcedSplitters]).nodes.size > 0)
    solver.bound = Infinity;
  for (const { pon } of method === searchForTree ? run.startPlans : []) {
    const links = linksOfPlan(problem, pon);
    if (links && run.adopts(fiberCandidate(problem, links, traffic))) solver.accept(links);
  }
  method(solver, run, (problem.ducts?.stretches.length ?? 0) > VAST_EDGES);
  run.raiseBound(solver.bound);
  if (solver.best) return;
  run.enter('Looking for the cause');
  run.explain(diagnoseFiber(tools, task, deadline));
}

export const solvePon = (scenario: Scenario, run: SolveRun): void => solve(scenario, run, searchForTree);

export const solvePonByThesis = (scenario: Scenario, run: SolveRun): void =>
  solve(scenario, run, followThesis);
