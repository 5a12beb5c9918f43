import { keyOf } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import type { Deadline } from '../../search/deadline.js';
import { linksOfPlan } from '../pon/built-links.js';
import { diagnoseFiber } from '../pon/fiber-diagnosis.js';
import type { TreeLink } from '../pon/fiber-problem.js';
import type { FiberSolver } from '../pon/fiber-solver.js';
import { fiberTools } from '../pon/solve-pon.js';
import type { SolveRun } from '../solve-run.js';
import type { RadioDesign } from '../stations/radio-model.js';
import type { Threads } from '../threads.js';
import { Designs, type Design, type JointModel } from './designs.js';
import { JointBounds } from './proofs/joint-bounds.js';
import { Parts } from './search/parts.js';
import { Rounds, type RoundStart } from './search/rounds.js';
import type { Wiring } from './wiring.js';

/** Idle rounds after which the search for one set's fiber ends: for the first stations, and for the best. */
const IDLE_FIBER_ROUNDS = { first: 12, polish: 8, large: 1 };
const MOST_FIRST_FIBER_ROUNDS = 20;
const IDLE_PASSES = 2;
/** The bound on streets mostly finishes for this many stations, and then no further search is needed. */
const MOST_PROVABLE_STATIONS = 9;
/** Each step's share of the time left. They matter only where the limit is too short for all. */
const SHARES = {
  beforeFinishing: 0.96,
  construction: 0.8,
  stationBound: 0.15,
  placedFirst: 0.3,
  placing: 0.5,
  sequential: 0.9,
  search: 0.93,
  searchBeforeBound: 0.6,
  polish: 0.7,
  tightening: 0.4,
};
const JOINT_PHASE = 'Choosing stations and fiber together';

/** The methods of PON_WCN, for any spectrum mode. */
export class Driver<Radio extends RadioDesign> {
  private readonly designs: Designs<Radio>;
  private readonly bounds: JointBounds;
  /** Starting a thread takes longer than a tiny case does. */
  private readonly threads: Threads | undefined;
  private readonly deadline: Deadline;
  /** The design of the cheapest stations. */
  private radioFirst: Design<Radio> | null = null;
  private publishedCost = Infinity;

  constructor(
    private readonly model: JointModel<Radio>,
    private readonly wiring: Wiring,
    private readonly run: SolveRun,
    private readonly finalDeadline: Deadline,
  ) {
    this.designs = new Designs(model, wiring, fiberTools(wiring.problem, run));
    this.bounds = new JointBounds(this.designs, run, () => this.publish());
    this.threads = model.enumeration === 'QUICK' ? undefined : run.hooks.threads;
    this.deadline = finalDeadline.share(SHARES.beforeFinishing);
  }

  /** Starts from the start plans, or else from the sequential method's, so that it can only do better. */
  async solveJointly(): Promise<void> {
    const { model, bounds, run, deadline, threads } = this;
    const starts = this.adoptStartPlans();
    if (!(await this.construct())) return;
    if (model.isPlacedFirst(starts.length > 0))
      await this.placeThenConnect(deadline.share(SHARES.placedFirst));
    const searchTime = deadline.share(
      threads || !this.wiring.problem.ducts ? SHARES.search : SHARES.searchBeforeBound,
    );
    const rounds = new Rounds(this.designs, run, threads, starts, () => this.publish());
    const isLarge = await this.beginSearch(rounds, starts.length, searchTime);
    bounds.startOnStreets(threads, deadline);
    await this.step('Bounding the cost', () => bounds.raiseByPricedDemands(searchTime));
    await this.search(rounds, 1, searchTime);
    const provesFirst = !isLarge && (this.designs.best?.radio.open.length ?? 0) <= MOST_PROVABLE_STATIONS;
    const isEverySetTried = provesFirst && (await this.prove());
    if (!isEverySetTried && this.designs.best) await this.search(rounds, Math.sqrt(run.effort), searchTime);
    rounds.stop();
    if (!provesFirst) await this.prove();
    this.finish();
  }

  /** The thesis's order: the cheapest stations, and then the cheapest fiber to them. */
  async solveSequentially(): Promise<void> {
    if (!(await this.construct())) return;
    await this.placeThenConnect(this.deadline.share(SHARES.sequential));
    this.boundQuickly();
    this.finish();
  }

  /** A baseline's own way to place stations, and to connect them. */
  async solveInTurn(
    place: (deadline: Deadline) => Promise<Radio | null>,
    connect: (fiber: FiberSolver, deadline: Deadline) => void,
  ): Promise<void> {
    const { model, run, deadline } = this;
    run.enter('Placing stations');
    await model.construct(deadline);
    model.raiseBound(deadline.share(SHARES.stationBound));
    const radio = model.placed && (await place(deadline.share(SHARES.placing)));
    this.publish();
    if (!radio) return;
    run.enter('Laying fiber');
    this.radioFirst = this.designs.newDesign(radio);
    connect(this.radioFirst.fiber, deadline);
    this.publish();
    this.bounds.raiseFiberFloor(deadline);
    this.finish();
  }

  /** With no search, from the model's own bound as it stands. */
  boundOnly(): void {
    this.bounds.raiseFiberFloor(this.deadline);
  }

  /** Why there is no plan. */
  findings(): Finding[] {
    const { model, radioFirst, run } = this;
    run.enter('Looking for the cause');
    if (radioFirst) return diagnoseFiber(this.designs.tools, radioFirst.fiber.task, run.deadline);
    return model.placed ? [] : [...model.findings(), ...this.wiring.exclusions];
  }

  /** Keeps the start plans that pass the checker as they are. Returns each distinct one, for a cool round. */
  private adoptStartPlans(): RoundStart<Radio>[] {
    const { model, wiring, run } = this;
    const schedule = { temperatures: model.effort(wiring.problem.ducts !== null).cool };
    const starts = run.startPlans.map((plan) => {
      const { radio, canBeStated } = model.designOfPlan(plan);
      const links = canBeStated ? linksOfPlan(wiring.problem, plan.pon) : null;
      if (!links || !run.adopts(wiring.candidateOf(model, radio, links)))
        return { radio, isValid: false, schedule };
      model.adopt(radio);
      this.designs.adopt(radio, links);
      this.publishedCost = this.designs.cost;
      return { radio, isValid: true, schedule };
    });
    return [...new Map(starts.map((start) => [keyOf(start.radio.open), start])).values()];
  }

  /** Fiber comes before any improving, so that a short limit still ends with a plan. False with no stations. */
  private async construct(): Promise<boolean> {
    const { model, run } = this;
    run.enter('Finding first stations');
    await model.construct(this.deadline.share(SHARES.construction));
    if (model.placed && !this.designs.best) this.connectPlaced();
    this.publish();
    return model.placed !== null;
  }

  private connectPlaced(): Design<Radio> {
    const { designs, finalDeadline } = this;
    this.run.enter('Laying fiber');
    this.radioFirst = designs.designFor(this.model.placed as Radio, finalDeadline);
    if (!designs.best) this.radioFirst.fiber.improve(1, finalDeadline, 1);
    return this.radioFirst;
  }

  private placeThenConnect(deadline: Deadline): Promise<void> {
    const { model } = this;
    return this.step('Placing stations', async () => {
      model.raiseBound(deadline.share(SHARES.placedFirst));
      await model.place(deadline.share(SHARES.placing));
      const { radio, fiber } = this.connectPlaced();
      if (model.partition(radio, 0)) return fiber.improve(IDLE_FIBER_ROUNDS.large, deadline, 1);
      fiber.improve(IDLE_FIBER_ROUNDS.first, deadline, MOST_FIRST_FIBER_ROUNDS);
      fiber.prove(deadline);
    });
  }

  private boundQuickly(): void {
    if (this.run.isSettled) return;
    this.run.enter('Bounding the cost');
    this.model.raiseBound(this.deadline.share(SHARES.stationBound));
    this.bounds.raiseFiberFloor(this.deadline);
  }

  /** The first rounds run while the quick bounds are worked out. Returns whether the area is searched in parts. */
  private async beginSearch(rounds: Rounds<Radio>, startCount: number, deadline: Deadline): Promise<boolean> {
    const { best } = this.designs;
    const isLarge = best !== null && this.model.partition(best.radio, 0) !== null;
    if (!isLarge && !this.run.isSettled) rounds.launch(deadline);
    this.boundQuickly();
    if (!isLarge)
      await this.step(JOINT_PHASE, () => rounds.improve(Infinity, deadline, Math.max(2, startCount)));
    return isLarge;
  }

  /** `effort` multiplies the idle rounds after which it ends. */
  private async search(rounds: Rounds<Radio>, effort: number, deadline: Deadline): Promise<void> {
    const { designs, model, run } = this;
    const parts = (this.parts ??= new Parts(designs, run, this.threads, () => this.publish()));
    await this.step(JOINT_PHASE, () => parts.improve(effort * IDLE_PASSES, deadline));
    const isLarge = designs.best !== null && model.partition(designs.best.radio, 0) !== null;
    // A small case is proven afterwards, so needs fewer rounds.
    const idleRounds = (effort * run.tuning.idleRounds) / (model.enumeration === 'NONE' ? 1 : 2);
    if (!isLarge) await this.step(JOINT_PHASE, () => rounds.improve(idleRounds, deadline));
    const idleFiberRounds = effort * IDLE_FIBER_ROUNDS[isLarge ? 'large' : 'polish'];
    await this.step('Improving the fiber', () =>
      designs.polish(idleFiberRounds, this.deadline.share(SHARES.polish)),
    );
  }
  private parts: Parts<Radio> | undefined;

  /** True if no set of stations that was not designed can be cheaper. */
  private async prove(): Promise<boolean> {
    const { model, bounds, deadline } = this;
    const hadStreets = bounds.isRunningOnStreets;
    if (await bounds.finishOnStreets(deadline)) return true;
    await this.step('Proving the optimum', () => {
      bounds.raiseByEnumeration(deadline);
      const needsOwnBound = model.spectrum === 'REUSE' || (model.enumeration === 'NONE' && !hadStreets);
      if (needsOwnBound && !this.run.isSettled) model.tightenBound(deadline.share(SHARES.tightening));
    });
    return false;
  }

  private async step(phase: string, work: () => void | Promise<void>): Promise<void> {
    if (this.run.isSettled || this.deadline.hasPassed()) return;
    this.run.enter(phase);
    await work();
    this.publish();
  }

  private publish(): void {
    const { best, cost } = this.designs;
    if (best?.fiber.best && cost < Math.min(this.publishedCost, this.run.cost))
      this.run.offer(this.wiring.candidateOf(this.model, best.radio, best.fiber.best.links));
    this.publishedCost = cost;
    this.bounds.raiseApart();
  }

  /** Makes the most of the best design's equipment. */
  private finish(): void {
    const { model, wiring, run } = this;
    const { best, nodeOf } = this.designs;
    this.publish();
    if (!best) return;
    const links = best.fiber.best?.links as TreeLink[];
    const radio = model.finished(best.radio, wiring.portsOf(nodeOf, links), this.finalDeadline);
    if (radio !== best.radio) run.offer(wiring.candidateOf(model, radio, links), true);
  }
}
