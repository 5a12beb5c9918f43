import type { Instance } from '../../../instance.js';
import type { Section } from '../../../scenario/sections.js';
import type { Deadline } from '../../../search/deadline.js';
import { diagnoseFiber } from '../../pon/fiber-diagnosis.js';
import { fiberTools } from '../../pon/solve-pon.js';
import type { SolveRun } from '../../solve-run.js';
import { Allocator } from '../../band/allocation/allocator.js';
import { StationPlacer, type Placement } from '../../band/placement/place-stations.js';
import { diagnoseRadio } from '../../band/radio-diagnosis.js';
import { plannable, radioProblem } from '../../band/radio-problem.js';
import { radioCandidate, type RadioLayout } from '../../band/radio-report.js';
import { placeByThesis } from '../../band/thesis.js';
import type { TreeLink } from '../../pon/fiber-problem.js';
import type { Candidate } from '../../solve-run.js';
import type { Wiring } from '../wiring.js';
import { JointSearch, type Design } from './joint-search.js';
import { TownBounds } from './town-bounds.js';
import { takeStartPlans } from './town-starts.js';

/** Rounds of the stations' own search. Each takes about twice as long as the last. */
const RADIO_ROUNDS = 3;
/** Rounds with no gain after which a search ends. A small case is proven afterwards, so needs few. */
const PATIENCE = { fiber: 12, polish: 8, joint: 6, smallJoint: 3 };
const MOST_FIBER_ROUNDS = 20;
/** The bound on streets mostly finishes for this many stations, and then no further search is needed. */
const MOST_PROVABLE_STATIONS = 9;
/** Each step's share of the time left. They matter only where the limit is too short for all. */
const SHARES = {
  firstStations: 0.6,
  relaxation: 0.15,
  sequentialStart: 0.3,
  firstRadio: 0.3,
  radio: 0.4,
  baselineRadio: 0.5,
  firstRounds: 0.3,
  rounds: 0.7,
  polish: 0.5,
};

/** The methods of PON_WCN for an area with one band. */
export class TownSolver {
  private readonly joint: JointSearch;
  private readonly placer: StationPlacer;
  private readonly bounds: TownBounds;
  private radioFirst: Design | null = null;

  constructor(
    private readonly scenario: Instance,
    private readonly section: Section,
    private readonly wiring: Wiring,
    private readonly run: SolveRun,
  ) {
    const sites = plannable(section, (site) => wiring.isOutOfReach(site));
    const problem = radioProblem(scenario, sites, scenario.parameters.pon.portCapacityMbps);
    this.placer = new StationPlacer(new Allocator(problem, run.engine), run.random.fork(), {
      onBound: (bound) => run.raiseBound(bound + this.bounds.leastFiberCost),
    });
    this.joint = new JointSearch(
      sites,
      this.placer,
      wiring,
      fiberTools(wiring.problem, run),
      ({ layout, fiber }) => {
        if (fiber.best && wiring.stationsCost([layout]) + fiber.cost < run.cost)
          run.offer(this.candidateOf(layout, fiber.best.links));
      },
    );
    this.bounds = new TownBounds(this.joint, run);
  }

  /** The thesis's order: the cheapest stations, and then the cheapest fiber to them. `share` is of the time left. */
  solveSequentially(share: number): void {
    const deadline = this.run.deadline.share(share);
    if (!this.findFirstPlan()) return;
    this.placeThenConnect(deadline);
    this.bounds.raiseQuickly();
  }

  /** Radio first, by the thesis's MILP or by our own search, and then fiber by its MILP or a spanning tree. */
  solveByBaseline(isByThesis: boolean): void {
    const { placer, joint, run } = this;
    run.enter('Placing stations');
    placer.start(run.deadline);
    placer.relax(run.deadline);
    const deadline = run.deadline.share(SHARES.baselineRadio);
    if (!isByThesis) placer.improve(RADIO_ROUNDS, deadline);
    let placement = isByThesis ? null : placer.best;
    if (isByThesis && placer.best)
      placeByThesis(placer.allocator, run.engine, deadline, (found) => (placement = found));
    if (!placement) return;
    run.enter('Laying fiber');
    const { fiber } = (this.radioFirst = joint.newDesign(placement));
    if (isByThesis) fiber.solveByThesis(run.deadline);
    else fiber.solveBySpanningTree(run.deadline);
    this.bounds.raiseQuickly();
  }

  /** Starts from the start plans, or else from the sequential method's, so that it can only do better. */
  async solveJointly(): Promise<void> {
    const { joint, bounds, run } = this;
    const { deadline } = run;
    const starts = takeStartPlans(joint, run, (layout, links) => this.candidateOf(layout, links));
    const opening = deadline.share(SHARES.sequentialStart);
    if (!this.findFirstPlan()) return;
    if (starts.length === 0) this.placeThenConnect(opening);
    bounds.raiseQuickly();
    const first = (this.placer.best as Placement).open;
    this.step('Choosing stations and fiber together', () => {
      const time = deadline.share(SHARES.firstRounds);
      if (starts.length === 0) joint.round(first, 'HOT', run.random, time);
      for (const start of starts) joint.round(start, 'COOL', run.random, time);
    });
    const proof = bounds.startOnStreets();
    const searchTime = (): Deadline => proof?.searchTime(deadline) ?? deadline;
    if (!this.wiring.problem.ducts) this.step('Bounding the cost', () => bounds.raiseByDemand());
    this.search(1, searchTime());
    const waitsFirst = (joint.best?.open.length ?? 0) <= MOST_PROVABLE_STATIONS;
    if (!waitsFirst) this.search(run.effort, searchTime());
    const isEverySetTried = await bounds.finishOnStreets();
    this.step('Proving the optimum', () => {
      if (bounds.isSmall && !isEverySetTried) bounds.raiseByBranching();
      else if (!proof) this.placer.improve(RADIO_ROUNDS + 2, deadline.share(SHARES.radio));
    });
    if (waitsFirst && !isEverySetTried && joint.best) this.search(run.effort, deadline);
  }

  explainIfNoPlan(): void {
    const { placer, joint, run, radioFirst } = this;
    if (run.cost < Infinity) return;
    run.enter('Looking for the cause');
    if (radioFirst) run.explain(diagnoseFiber(joint.tools, radioFirst.fiber.task, run.deadline));
    else if (!placer.best)
      run.explain([
        ...diagnoseRadio(this.scenario, joint.sites, placer.allocator),
        ...this.wiring.exclusions,
      ]);
  }

  private candidateOf(layout: RadioLayout, links: readonly TreeLink[]): Candidate {
    return this.wiring.candidateOf(radioCandidate(this.scenario, [this.section], [layout]), [layout], links);
  }

  private step(phase: string, work: () => void): void {
    if (this.run.isSettled || this.run.deadline.hasPassed()) return;
    this.run.enter(phase);
    work();
  }

  /** Fiber comes before any improving, so that a short limit still ends with a plan. False with no stations. */
  private findFirstPlan(): boolean {
    const { placer, joint, run } = this;
    run.enter('Placing stations');
    placer.start(run.deadline.share(SHARES.firstStations));
    if (!placer.best) return false;
    if (!joint.best) this.radioFirst = joint.designFor(placer.best, run.deadline);
    placer.relax(run.deadline.share(SHARES.relaxation));
    return true;
  }

  private placeThenConnect(deadline: Deadline): void {
    const { placer, joint, run } = this;
    for (const [rounds, share] of [
      [1, SHARES.firstRadio],
      [RADIO_ROUNDS, SHARES.radio],
    ]) {
      placer.improve(rounds, deadline.share(share));
      this.radioFirst = joint.designFor(placer.best as Placement, run.deadline);
    }
    run.enter('Laying fiber');
    this.radioFirst?.fiber.improve(PATIENCE.fiber, deadline, MOST_FIBER_ROUNDS);
    this.radioFirst?.fiber.prove(deadline);
  }

  private search(effort: number, deadline: Deadline): void {
    const { joint, run } = this;
    const patience = effort * (this.bounds.isSmall ? PATIENCE.smallJoint : PATIENCE.joint);
    const start = (this.placer.best as Placement).open;
    this.step('Choosing stations and fiber together', () =>
      joint.improve(start, patience, run.random, deadline.share(SHARES.rounds), () => run.isSettled),
    );
    this.step('Improving the fiber', () =>
      joint.polish(effort * PATIENCE.polish, deadline.share(SHARES.polish)),
    );
  }
}
