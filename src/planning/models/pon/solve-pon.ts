import type { Scenario } from '../../scenario/scenario.js';
import type { SolveRun } from '../solve-run.js';
import { FiberBounder } from './bounds/fiber-bound.js';
import { diagnoseFiber, unreachableNodes } from './fiber-diagnosis.js';
import { fiberProblem, fiberTask, stationNodes, type FiberProblem, type Traffic } from './fiber-problem.js';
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

export function solvePon(scenario: Scenario, run: SolveRun): void {
  const { deadline } = run;
  const problem = fiberProblem(scenario);
  const traffic = ownTraffic(scenario, problem);
  const task = fiberTask(problem, stationNodes(problem), traffic);
  const tools = fiberTools(problem, run);
  const solver = new FiberSolver(tools, task, ({ links }) =>
    run.offer(fiberCandidate(problem, links, traffic)),
  );
  const step = (phase: string, work: () => void): void => {
    if (!solver.isSettled) run.enter(phase);
    work();
    run.raiseBound(solver.bound);
  };
  if (unreachableNodes(problem, [...task.stations, ...problem.forcedSplitters]).nodes.size > 0)
    solver.bound = Infinity;
  step('Finding a first tree', () => solver.begin(deadline));
  step('Bounding the cost', () => solver.raiseBound(0, deadline.share(0.3)));
  step('Improving the tree', () => {
    solver.followBound(deadline.share(0.3));
    solver.improve(8, deadline.share(0.3), 8);
  });
  step('Tightening the bound', () => solver.raiseBound(1500, deadline.share(0.7)));
  step('Improving the tree', () => solver.improve(22, deadline.share(solver.best ? 1 : 0.5), 40));
  step('Proving the optimum', () => solver.prove(deadline.share(solver.best ? 1 : 0.7)));
  if (solver.best) return;
  run.enter('Looking for the cause');
  run.explain(diagnoseFiber(tools, task, deadline));
}
