import { getOrAdd, sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import type { Deadline } from '../../search/deadline.js';
import { linksOfPlan } from '../pon/built-links.js';
import type { TreeLink } from '../pon/fiber-problem.js';
import { diagnoseFiber } from '../pon/fiber-diagnosis.js';
import { FiberSolver, type FiberTools } from '../pon/fiber-solver.js';
import { fiberTools } from '../pon/solve-pon.js';
import type { Candidate, SolveRun } from '../solve-run.js';
import { layoutOfPlan } from '../band/earlier-plan.js';
import { plannable, radioProblem } from '../band/radio-problem.js';
import { radioCandidate, type RadioLayout } from '../band/radio-report.js';
import { layoutFromIds, placeSections, runSections } from '../band/sections/place-sections.js';
import { equipmentBound } from './bounds/access-graph.js';
import { StreetProof } from './bounds/street-proof.js';
import type { AreaTask } from './bounds/streets/bound-task.js';
import { proveSections } from './prove-sections.js';
import { solveSection } from './section-job.js';
import { Surroundings } from './surroundings.js';
import type { Wiring } from './wiring.js';

/** For each section: rounds of its stations' own search, and idle rounds of the search with fiber in view. */
const [RADIO_ROUNDS, JOINT_PATIENCE] = [2, 2];
/** For the whole city's fiber, whose rounds take many seconds each. */
const [FIBER_PATIENCE, MOST_FIBER_ROUNDS] = [2, 3];
/** Each step's share of the time left. They matter only where the limit is too short for all. */
const SHARES = { sequentialStart: 0.5, radio: 0.5, fiber: 0.5, passes: [0.55, 0.7] };

interface CityDesign {
  layouts: RadioLayout[];
  stationsCost: number;
  fiber: FiberSolver;
}

/** PON_WCN in sections. Stations are chosen section by section; the fiber is laid for the whole city at once. */
export class CitySolver {
  private readonly reachable: Section[];
  private readonly tools: FiberTools;
  private best: CityDesign | null = null;
  private latest: CityDesign | null = null;
  private leastCounts: number[] = [];
  private readonly radioParts = new Map<RadioLayout[], Candidate>();

  constructor(
    private readonly scenario: Instance,
    private readonly sections: readonly Section[],
    private readonly wiring: Wiring,
    private readonly run: SolveRun,
  ) {
    this.reachable = sections.map((section) => plannable(section, (site) => wiring.isOutOfReach(site)));
    this.tools = fiberTools(wiring.problem, run);
  }

  async solveSequentially(share: number): Promise<void> {
    const { run } = this;
    const deadline = run.deadline.share(share);
    for (const rounds of [0, RADIO_ROUNDS]) {
      if (rounds > 0 && deadline.hasPassed()) return;
      const placed = await placeSections(this.scenario, this.reachable, run, {
        rounds,
        deadline: (this.best ? deadline : run.deadline).share(SHARES.radio),
      });
      run.raiseBound(placed.bound);
      if (!placed.layouts) return run.explain([...placed.findings, ...this.wiring.exclusions]);
      this.leastCounts = placed.leastCounts;
      if (this.best && run.deadline.hasPassed()) return;
      const { fiber } = this.connect(placed.layouts, this.best ? deadline : run.deadline);
      if (rounds > 0) fiber.improve(1, deadline.share(SHARES.fiber), 1);
      run.raiseBound(
        placed.bound + Math.max(0, equipmentBound(this.wiring.problem, sumOf(placed.leastCounts, Number))),
      );
    }
  }

  /** Each pass lets every section choose again, in view of the trench that the others have dug. */
  async solveJointly(): Promise<void> {
    const { run } = this;
    this.takeStartPlans();
    await this.solveSequentially(SHARES.sequentialStart);
    run.raiseBound(
      proveSections(
        this.reachable,
        this.wiring,
        this.tools,
        run,
        (layouts) => this.connect(layouts, run.deadline).fiber,
      ),
    );
    if (run.isSettled) return;
    const proof = this.startProof();
    await this.chooseAgain(proof?.searchTime(run.deadline) ?? run.deadline);
    await proof?.outcome();
  }

  private async chooseAgain(deadline: Deadline): Promise<void> {
    const { run, reachable } = this;
    for (const share of SHARES.passes) {
      const { best } = this;
      if (!best?.fiber.best || deadline.hasPassed()) return;
      const surroundings = new Surroundings(
        this.scenario,
        this.wiring.problem,
        reachable,
        best.fiber.best.links,
      );
      const outcomes = await runSections(reachable, run, deadline.share(share), {
        phase: 'Choosing stations and fiber together',
        solveHere: solveSection,
        bodyOf: (index) => ({
          scenario: surroundings.of(reachable[index]),
          kind: 'JOINT',
          rounds: JOINT_PATIENCE,
          start: best.layouts[index].stations.map(({ id }) => id),
        }),
      });
      const layouts = outcomes.map(
        (outcome, index) => layoutFromIds(reachable[index], outcome) ?? best.layouts[index],
      );
      if (!deadline.hasPassed()) this.connect(layouts, deadline);
    }
    this.best?.fiber.improve(FIBER_PATIENCE, deadline, MOST_FIBER_ROUNDS);
  }

  explainIfNoPlan(): void {
    const { latest, run } = this;
    if (latest && run.cost === Infinity)
      run.explain(diagnoseFiber(this.tools, latest.fiber.task, run.deadline));
  }

  private takeStartPlans(): void {
    const { wiring, run } = this;
    for (const { radio, pon } of run.startPlans) {
      const links = linksOfPlan(wiring.problem, pon);
      if (!radio || !links) continue;
      const layouts = this.reachable.map((section) => layoutOfPlan(section, radio));
      if (run.adopts(this.candidateOf(layouts, links))) this.designOf(layouts).fiber.accept(links);
    }
  }

  private candidateOf(layouts: RadioLayout[], links: readonly TreeLink[]): Candidate {
    const radio = getOrAdd(this.radioParts, layouts, () =>
      radioCandidate(this.scenario, this.sections, layouts),
    );
    return this.wiring.candidateOf(radio, layouts, links);
  }

  private designOf(layouts: RadioLayout[]): CityDesign {
    const { wiring, run } = this;
    const stationsCost = wiring.stationsCost(layouts);
    const fiber = new FiberSolver(this.tools, wiring.taskOf(layouts), ({ links, cost }) => {
      if (
        stationsCost + cost >= (this.best ? this.best.stationsCost + this.best.fiber.cost : Infinity) &&
        this.best !== design
      )
        return;
      this.best = design;
      if (stationsCost + cost < run.cost) run.offer(this.candidateOf(layouts, links));
    });
    const design = { layouts, stationsCost, fiber };
    return design;
  }

  private connect(layouts: RadioLayout[], deadline: Deadline): CityDesign {
    this.run.enter('Laying fiber');
    const design = (this.latest = this.designOf(layouts));
    design.fiber.begin(deadline);
    if (!design.fiber.best) design.fiber.improve(1, deadline, 1);
    return design;
  }

  private startProof(): StreetProof | null {
    const { scenario, wiring, reachable, run, best } = this;
    if (!best || !run.takesBounds) return null;
    const nodeOf = reachable.flatMap(({ stations }) => stations.map((site) => wiring.nodeOf(site)));
    const areas = (): AreaTask[] =>
      reachable.map((section, index) => ({
        radio: radioProblem(scenario, section),
        leastCount: this.leastCounts[index] ?? 0,
        open: best.layouts[index].stations.map((site) => section.stations.indexOf(site)),
      }));
    return StreetProof.start(run, wiring.problem, nodeOf, areas, run.deadline);
  }
}
