import { range, sortedBy, sumOf } from '../../collections.js';
import type { Section } from '../../scenario/sections.js';
import { fiberTask } from '../pon/fiber-problem.js';
import { FiberSolver, type FiberTools } from '../pon/fiber-solver.js';
import { OPTIMALITY_GAP, type SolveRun } from '../solve-run.js';
import { Allocator } from '../band/allocation/allocator.js';
import { radioProblem } from '../band/radio-problem.js';
import { layoutOf, type RadioLayout } from '../band/radio-report.js';
import type { Wiring } from './wiring.js';

/** Over all sections. Each doubles the sets to go through. */
const MOST_PROVEN_CANDIDATES = 8;

/** Every set of a section's stations that is enough, or null if one could not be decided. */
function layoutsOf(section: Section, { scenario }: Wiring, run: SolveRun): RadioLayout[] | null {
  const problem = radioProblem(scenario, section, scenario.parameters.pon.portCapacityMbps);
  const [allocator, all] = [new Allocator(problem, run.engine), range(section.stations.length)];
  const layouts: RadioLayout[] = [];
  for (const bits of range(2 ** all.length)) {
    const open = all.filter((station) => (bits >> station) & 1);
    if (all.some((station) => problem.isForced[station] && !open.includes(station))) continue;
    const allocation = allocator.decide(open, run.deadline);
    if (allocation === 'UNDECIDED') return null;
    if (allocation !== 'IMPOSSIBLE') layouts.push(layoutOf(section, { open, allocation }));
  }
  return layouts;
}

/** Goes through every choice of stations in a few small sections. `connect` lays fiber to one. Returns a bound, or 0. */
export function proveSections(
  sections: readonly Section[],
  wiring: Wiring,
  tools: FiberTools,
  run: SolveRun,
  connect: (layouts: RadioLayout[]) => FiberSolver,
): number {
  if (sumOf(sections, ({ stations }) => stations.length) > MOST_PROVEN_CANDIDATES || run.isSettled) return 0;
  let choices: RadioLayout[][] = [[]];
  for (const section of sections) {
    const own = layoutsOf(section, wiring, run);
    if (!own) return 0;
    choices = choices.flatMap((others) => own.map((layout) => [...others, layout]));
  }
  const bounds = sortedBy(choices, (layouts) => wiring.stationsCost(layouts)).map((layouts) => {
    const stationsCost = wiring.stationsCost(layouts);
    const enough = (): number => run.cost * (1 - OPTIMALITY_GAP / 2) - stationsCost;
    if (enough() <= tools.problem.fixedCost || run.deadline.hasPassed())
      return stationsCost + tools.problem.fixedCost;
    const fiber = connect(layouts);
    // Other power shares could load the ports differently, so the bound must leave traffic out.
    const lean = fiber.task.traffic
      ? new FiberSolver(tools, fiberTask(tools.problem, fiber.task.stations))
      : fiber;
    for (const solver of new Set([fiber, lean])) solver.prove(run.deadline, enough());
    return stationsCost + lean.bound;
  });
  return Math.min(run.cost, ...bounds);
}
