import { isInEveryPlan } from '../../scenario/roles.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import type { Deadline } from '../../search/deadline.js';
import { diagnoseFiber } from '../pon/fiber-diagnosis.js';
import { FiberSolver, type FiberTools } from '../pon/fiber-solver.js';
import { fiberTools } from '../pon/solve-pon.js';
import type { SolveRun } from '../solve-run.js';
import { plannable, radioProblem } from '../wcn/radio-problem.js';
import { radioCandidate, type RadioLayout } from '../wcn/radio-report.js';
import {
  layoutFromIds,
  placeSections,
  runSections,
  type PlacedSections,
} from '../wcn/sections/place-sections.js';
import { coverageFiberBound, coverageGroups } from './bounds/coverage-bound.js';
import { solveSection } from './section-job.js';
import { Surroundings } from './surroundings.js';
import type { Wiring } from './wiring.js';

interface CityDesign {
  layouts: RadioLayout[];
  fiber: FiberSolver;
}

/** PON_WCN in sections. Stations are chosen section by section; the fiber is laid for the whole city at once. */
export class CitySolver {
  private readonly reachable: Section[];
  private readonly tools: FiberTools;
  private best: CityDesign | null = null;
  private latest: CityDesign | null = null;

  constructor(
    private readonly scenario: Instance,
    private readonly wiring: Wiring,
    private readonly run: SolveRun,
  ) {
    this.reachable = scenario.sections.map((section) =>
      plannable(section, (site) => wiring.isOutOfReach(site)),
    );
    this.tools = fiberTools(wiring.problem, run);
  }

  async solveSequentially(share: number): Promise<void> {
    const { run } = this;
    const deadline = run.deadline.share(share);
    for (const rounds of [0, 2]) {
      if (rounds > 0 && deadline.hasPassed()) return;
      const placed = await placeSections(this.scenario, this.reachable, run, {
        rounds,
        deadline: deadline.share(0.5),
      });
      run.raiseBound(placed.bound);
      if (!placed.layouts) return run.explain([...placed.findings, ...this.wiring.exclusions]);
      const { fiber } = this.connect(placed.layouts, rounds > 0 ? deadline : run.deadline);
      if (rounds === 0) continue;
      fiber.improve(1, deadline.share(0.5), 1);
      this.bound(placed, deadline);
    }
  }

  /** Each pass lets every section choose again, in view of the trench that the others have dug. */
  async solveJointly(): Promise<void> {
    const { run, reachable } = this;
    await this.solveSequentially(0.5);
    for (const share of [0.55, 0.7]) {
      const { best } = this;
      if (!best?.fiber.best || run.deadline.hasPassed()) return;
      const surroundings = new Surroundings(
        this.scenario,
        this.wiring.problem,
        reachable,
        best.fiber.best.links,
      );
      const outcomes = await runSections(reachable, run, run.deadline.share(share), {
        phase: 'Choosing stations and fiber together',
        solveHere: solveSection,
        bodyOf: (index) => ({
          scenario: surroundings.of(reachable[index]),
          kind: 'JOINT',
          rounds: 2,
          start: best.layouts[index].stations.map(({ id }) => id),
        }),
      });
      const layouts = outcomes.map(
        (outcome, index) => layoutFromIds(reachable[index], outcome) ?? best.layouts[index],
      );
      this.connect(layouts, run.deadline);
    }
    this.best?.fiber.improve(2, run.deadline, 3);
  }

  explainIfNoPlan(): void {
    const { latest, run } = this;
    if (latest && !this.best) run.explain(diagnoseFiber(this.tools, latest.fiber.task, run.deadline));
  }

  private connect(layouts: RadioLayout[], deadline: Deadline): CityDesign {
    const { wiring, run } = this;
    run.enter('Laying fiber');
    const radio = radioCandidate(this.scenario, layouts);
    const stationsCost = wiring.stationsCost(layouts);
    const fiber = new FiberSolver(this.tools, wiring.taskOf(layouts), ({ links, cost }) => {
      if (stationsCost + cost >= run.cost) return;
      this.best = design;
      run.offer(wiring.candidateOf(radio, layouts, links));
    });
    const design = (this.latest = { layouts, fiber });
    fiber.begin(deadline);
    if (!fiber.best) fiber.improve(1, deadline, 1);
    return design;
  }

  private bound(placed: PlacedSections, deadline: Deadline): void {
    const { wiring, reachable, run } = this;
    if (deadline.hasPassed()) return;
    run.enter('Bounding the cost');
    const nodesOf = ({ stations }: Section): number[] => stations.map((site) => wiring.nodeOf(site));
    const groups = reachable.map((section) =>
      coverageGroups(
        radioProblem(this.scenario, { ...section, demands: [] }),
        nodesOf(section),
        section.stations.length,
      ),
    );
    const stations = reachable.flatMap(nodesOf);
    const forced = stations.filter((node) => isInEveryPlan(wiring.problem.sites[node]));
    const effort = { knownFiberCost: this.best?.fiber.cost ?? 0, tries: 4 };
    const sites = { stations, forced, leastCount: placed.leastCount };
    run.raiseBound(placed.bound + coverageFiberBound(wiring.problem, sites, groups, effort, deadline));
  }
}
