import { maxOf } from '../../../collections.js';
import type { MilpEngine } from '../../../milp/engine.js';
import { LinearProgram, type Term } from '../../../milp/linear-program.js';
import type { Deadline } from '../../../search/deadline.js';
import { shortestLinks } from '../bounds/fiber-bound.js';
import { usableStages } from '../bounds/layered-graph.js';
import { windowCases } from '../bounds/length-windows.js';
import type { FiberProblem, FiberTask, TreeLink } from '../fiber-problem.js';
import { addOpticalLimits } from './optical-limits.js';
import { possibleLinks, type PossibleLink } from './possible-links.js';
import { RouteProgram } from './route-program.js';
import { TreeProgram } from './tree-program.js';

// Sizes up to which the engines finish in seconds.
const MOST_HUBS = 50;
const MOST_FLOW_VARIABLES = 4000;
const MOST_ROUTE_VARIABLES = 900;

export interface ExactResult {
  links: TreeLink[] | null;
  cost: number;
  /** Infinity if no tree exists, and 0 if the case is too large to try. */
  bound: number;
}

const TOO_LARGE: ExactResult = { links: null, cost: Infinity, bound: 0 };

function solveWithin(
  problem: FiberProblem,
  task: FiberTask,
  { links, longestM }: { links: PossibleLink[]; longestM: number },
  engine: MilpEngine,
  deadline: Deadline,
): ExactResult {
  const program = new LinearProgram();
  const tree = new TreeProgram(program, problem, task, links);
  const routes = problem.ducts && new RouteProgram(tree, problem.ducts);
  const pathKm = (station: number): Term[] =>
    routes
      ? [[routes.depthKm.get(station) as number, 1]]
      : (tree.flows.get(station) ?? []).map(({ variable, lengthM }) => [variable, lengthM / 1000]);
  const chainM =
    (usableStages(problem) + 1) *
    Math.max(
      0,
      maxOf(links, ({ lengthM }) => lengthM),
    );
  const longestKm = routes?.longestKm ?? Math.min(longestM * (1 + 1e-7), chainM) / 1000;
  addOpticalLimits(tree, new Map(task.stations.map((station) => [station, pathKm(station)])), longestKm);
  if (!routes)
    program.addCost(tree.arcs.map(({ variable, lengthM }) => [variable, lengthM * problem.prices.fiberPerM]));
  const { values, bound } = engine.solve(program, deadline);
  return {
    links: values && tree.read(values).map((link) => routes?.read(link, values) ?? link),
    cost:
      values?.reduce(
        (sum, value, variable) => sum + value * program.variables[variable].cost,
        problem.fixedCost,
      ) ?? Infinity,
    bound: problem.fixedCost + bound,
  };
}

/** The whole PON model as a MILP for each near-far case, over the links that a tree under `cutoff` can use. */
export function solveExactly(
  problem: FiberProblem,
  task: FiberTask,
  cutoff: number,
  engine: MilpEngine,
  deadline: Deadline,
): ExactResult {
  const linkCount = task.stations.length + problem.hubCount - problem.oltCount;
  const routeVariables = 2 * (problem.ducts?.graph.from.length ?? 0) * linkCount;
  if (problem.hubCount > MOST_HUBS || routeVariables > MOST_ROUTE_VARIABLES) return TOO_LARGE;
  const lengthM = shortestLinks(problem);
  const cases = windowCases(problem, task, lengthM).map((coarse) => {
    const windows = coarse.map((window) => ({ ...window, bucketM: window.bucketM / 3 }));
    return {
      links: possibleLinks(problem, task, lengthM, windows, cutoff - problem.fixedCost, deadline).filter(
        ({ parent, node }) => (problem.built.get(node)?.parent ?? parent) === parent,
      ),
      longestM: maxOf(windows, ({ longestM }) => longestM),
    };
  });
  const flowVariables = (links: readonly PossibleLink[]): number =>
    links.length + task.stations.length * links.filter(({ node }) => node < problem.hubCount).length;

  if (cases.some(({ links }) => flowVariables(links) > MOST_FLOW_VARIABLES)) return TOO_LARGE;
  let best: ExactResult = { links: null, cost: Infinity, bound: cutoff };
  for (const one of cases.filter(({ links }) => links.length > 0)) {
    const result = solveWithin(problem, task, one, engine, deadline);
    best = { ...(result.cost < best.cost ? result : best), bound: Math.min(best.bound, result.bound) };
  }
  return best;
}
