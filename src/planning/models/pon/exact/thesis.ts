// The thesis's DSP-P (5.17 to 5.30): a binary for each link, and a flow for each station. It is kept as a baseline.
import { PathFinder } from '../../../ducts/path-finder.js';
import { InputError } from '../../../input-error.js';
import type { MilpEngine } from '../../../milp/engine.js';
import { LinearProgram, type Term } from '../../../milp/linear-program.js';
import type { Deadline } from '../../../search/deadline.js';
import { range } from '../../../collections.js';
import { shortestLinks } from '../bounds/fiber-bound.js';
import { splitterNodes, type FiberProblem, type FiberTask, type TreeLink } from '../fiber-problem.js';
import { addOpticalLimits } from './optical-limits.js';
import type { PossibleLink } from './possible-links.js';
import { TreeProgram } from './tree-program.js';

const MOST_FLOW_VARIABLES = 500_000;

/** The thesis knows no trench, so each link takes its shortest route. Null if that overfills a duct. */
function routed({ ducts, oltCount }: FiberProblem, unordered: readonly TreeLink[]): TreeLink[] | null {
  const links = unordered.filter(({ parent }) => parent < oltCount);
  for (const { node } of links) links.push(...unordered.filter(({ parent }) => parent === node));
  if (!ducts) return links;
  const finder = new PathFinder(ducts.graph);
  const room = [...ducts.maxFibers];
  const laid = links.map((link) => {
    finder.startFrom([ducts.graphNode[link.node]]).search(ducts.graph.lengthM);
    return { ...link, route: finder.pathFrom(ducts.graphNode[link.parent]) };
  });
  return laid.every(({ route }) => route.every((edge) => room[edge]-- > 0)) ? laid : null;
}

export function connectByThesis(
  problem: FiberProblem,
  task: FiberTask,
  engine: MilpEngine,
  deadline: Deadline,
  onTree: (links: TreeLink[]) => void,
): void {
  const { pon, hubCount, oltCount, prices } = problem;
  const flowVariables = task.stations.length * hubCount ** 2;
  if (flowVariables > MOST_FLOW_VARIABLES) {
    const message = `The method thesis would need ${flowVariables} flow variables, above its limit of ${MOST_FLOW_VARIABLES}. Use the default method.`;
    throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'method', message });
  }
  if (problem.built.size > 0)
    throw new InputError({
      code: 'INVALID_VALUE',
      field: 'method',
      message: 'The method thesis does not take built links.',
    });
  const lengthM = shortestLinks(problem);
  const splitters = pon.maxStages > 0 ? splitterNodes(problem) : [];
  const links = [...splitters, ...task.stations].flatMap((node) =>
    [...range(oltCount), ...splitters].flatMap((parent): PossibleLink[] =>
      parent === node || lengthM(parent, node) === Infinity
        ? []
        : [{ parent, node, from: parent, to: node, lengthM: lengthM(parent, node) }],
    ),
  );
  const program = new LinearProgram();
  const tree = new TreeProgram(program, problem, task, links);
  program.addCost(tree.arcs.map((arc) => [arc.variable, arc.lengthM * prices.fiberPerM]));
  // Numbering the stages enforces maxStages, and forbids the detached ring that the thesis allows.
  const stageOf = new Map(splitters.map((site) => [site, program.continuous(0, pon.maxStages, 1)]));
  for (const { parent, node, variable } of tree.arcs) {
    const [above, below] = [stageOf.get(parent), stageOf.get(node)];
    if (above !== undefined && below !== undefined)
      program.atMost(
        [
          [above, 1],
          [below, -1],
          [variable, pon.maxStages],
        ],
        pon.maxStages - 1,
      );
  }
  const pathKm = (station: number): Term[] =>
    (tree.flows.get(station) ?? []).map((arc) => [arc.variable, arc.lengthM / 1000]);
  addOpticalLimits(tree, new Map(task.stations.map((station) => [station, pathKm(station)])), Infinity);

  const onSolution = (values: Float64Array): void => {
    const laid = routed(problem, tree.read(values));
    if (laid) onTree(laid);
  };
  const { values } = engine.solve(program, deadline, { onSolution });
  if (values) onSolution(values);
}
