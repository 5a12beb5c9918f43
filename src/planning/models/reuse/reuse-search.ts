import { range } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Finding } from '../../plan/plan.js';
import type { Deadline } from '../../search/deadline.js';
import type { SolveRun } from '../solve-run.js';
import { StationBound } from './bounds/station-bound.js';
import { isValid, type Assignment } from './exact/exact-loads.js';
import { ServerEnumeration } from './exact/server-enumeration.js';
import { type Allowance } from '../stations/station-enumeration.js';
import { enumerateStationSets } from '../stations/station-enumeration.js';
import { loadFindings, plainObstacles } from './reuse-diagnosis.js';
import { ReusePlacer } from './reuse-placer.js';
import type { ReuseProblem } from './reuse-problem.js';

/** A few seconds of enumeration. It settles about ten demands on a dozen stations. */
const PROOF_STEPS = 60_000_000;
/** With more, the choices of servers are too many to go through on any set that is near enough. */
const MOST_ENUMERATED_DEMANDS = 30;

/** The radio side of a solve with reuse: the cheapest stations found, a bound on them, or why there are none. */
export class ReuseSearch {
  readonly placer: ReusePlacer;
  readonly bounds: StationBound;
  private provenCost = 0;
  private readonly obstacles: Finding[];

  constructor(
    readonly scenario: Instance,
    readonly problem: ReuseProblem,
    private readonly run: SolveRun,
  ) {
    this.placer = new ReusePlacer(problem, run.tuning, run.random.fork());
    this.bounds = new StationBound(problem);
    this.obstacles = plainObstacles(scenario, problem);
  }

  /** On the cost of the stations. Infinity proves that there is no plan. */
  get bound(): number {
    return this.obstacles.length > 0 ? Infinity : Math.max(this.provenCost, this.bounds.cost);
  }

  get isEnumerable(): boolean {
    return this.problem.demands.length <= MOST_ENUMERATED_DEMANDS && this.problem.arePilotsWhole;
  }

  private get enoughCount(): number {
    return this.placer.best?.open.length ?? this.problem.stations.length + 1;
  }

  /** Finds a first plan, or tries to prove that there is none. An extra station never harms, so that takes them all. */
  start(deadline: Deadline): void {
    const { placer, bounds, problem } = this;
    if (this.bound < Infinity) placer.start(deadline.share(0.8));
    if (placer.best || this.bound === Infinity) return;
    this.run.enter('Looking for a proof that there is no plan');
    bounds.raiseByLoad(this.enoughCount, deadline.share(0.2));
    if (this.bound < Infinity && this.isEnumerable) {
      const found = this.serversOn(range(problem.stations.length), this.allowance(deadline.share(0.5)));
      if (found === 'IMPOSSIBLE') this.provenCost = Infinity;
      else if (found !== 'UNDECIDED') return placer.accept(found);
    }
    if (this.bound < Infinity)
      bounds.raiseByInterference(this.enoughCount, deadline.share(0.3), problem.stations.length);
    if (this.bound < Infinity) placer.persist(deadline.share(0.5));
  }

  raiseBound(deadline: Deadline): void {
    this.bounds.raiseByLoad(this.enoughCount, deadline.share(0.5));
    if (this.bound < this.placer.cost) this.bounds.raiseByCoverage(this.run.engine, deadline);
  }

  raiseBoundByInterference(deadline: Deadline): void {
    if (this.bound < this.placer.cost) this.bounds.raiseByInterference(this.enoughCount, deadline);
  }

  /** Goes through the cheaper sets, in a small case. */
  prove(deadline: Deadline): void {
    const { placer, problem } = this;
    if (!this.isEnumerable || this.bound >= placer.cost) return;
    const allowance = this.allowance(deadline);
    const settledBelow = enumerateStationSets(problem, {
      leastCount: this.bounds.leastCount,
      allowance,
      limit: () => placer.cost,
      visit: (open) => {
        const found = this.serversOn(open, allowance);
        if (typeof found !== 'string') placer.accept(found);
        return found === 'UNDECIDED' ? found : 'SETTLED';
      },
    });
    this.provenCost = Math.max(this.provenCost, Math.min(settledBelow, placer.cost));
  }

  allowance(deadline: Deadline): Allowance {
    return { steps: PROOF_STEPS, deadline };
  }

  /** 'IMPOSSIBLE' is proven. */
  serversOn(open: readonly number[], allowance: Allowance): Assignment | 'IMPOSSIBLE' | 'UNDECIDED' {
    let found: Assignment | null = null;
    const isFinished = new ServerEnumeration(this.problem, open, allowance, (assignment) => {
      if (isValid(this.problem, assignment)) found = assignment;
      return found !== null;
    }).run();
    return found ?? (isFinished ? 'IMPOSSIBLE' : 'UNDECIDED');
  }

  /** Why there are no stations. */
  findings(): Finding[] {
    const { scenario, problem, run, obstacles } = this;
    const isAboutLoad =
      obstacles.length === 0 || obstacles.some(({ code }) => code === 'WEAK_SIGNAL' || code === 'NO_SIGNAL');
    const cures =
      isAboutLoad && problem.stations.length > 0
        ? loadFindings(scenario, problem, run.random, run.deadline)
        : [];
    return [...obstacles, ...cures.filter(({ parameter }) => parameter !== null || obstacles.length === 0)];
  }
}
