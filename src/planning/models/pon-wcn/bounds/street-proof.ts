import type { Deadline } from '../../../search/deadline.js';
import type { FiberProblem } from '../../pon/fiber-problem.js';
import type { SolveRun } from '../../solve-run.js';
import type { AreaTask, BoundOutcome, BoundTask, BoundThread } from './streets/bound-task.js';
import { boundOnStreets } from './streets/street-bound.js';
import { streetsOf } from './streets/streets.js';

/** Of the time left. The rest is for pricing the sets that the bound leaves. */
const BOUND_SHARE = 0.96;
/** With no other thread, the part of the time left that a search may take before the bound has its turn. */
const SEARCH_SHARE_IN_TURN = 0.5;

/** The bound on streets for one solve: in another thread while the search runs, or else when it is asked for. */
export class StreetProof {
  private readonly task: BoundTask;
  private readonly running: ReturnType<BoundThread> | undefined;

  /** Null without ducts or a plan. `nodeOf` has the stations of all areas, in order. */
  static start(
    run: SolveRun,
    problem: FiberProblem,
    nodeOf: readonly number[],
    areas: () => AreaTask[],
    deadline: Deadline,
  ): StreetProof | null {
    const { ducts } = problem;
    if (!ducts || !(run.cost > 0 && run.cost < Infinity) || run.isSettled || deadline.hasPassed())
      return null;
    const own = areas();
    const streets = streetsOf(
      problem,
      ducts,
      nodeOf,
      own.flatMap(({ radio }) => radio.stationCost),
    );
    return new StreetProof(run, { streets, areas: own }, deadline);
  }

  private constructor(
    private readonly run: SolveRun,
    question: Pick<BoundTask, 'streets' | 'areas'>,
    private readonly deadline: Deadline,
  ) {
    this.task = {
      ...question,
      knownCost: run.cost,
      endsAtMs: Date.now() + 1000 * BOUND_SHARE * deadline.secondsLeft,
    };
    this.running = run.hooks.boundThread?.(this.task);
  }

  /** What the search may take of `deadline` before it asks for the outcome. */
  searchTime(deadline: Deadline): Deadline {
    return this.running ? deadline : deadline.share(SEARCH_SHARE_IN_TURN);
  }

  async outcome(): Promise<BoundOutcome> {
    const { run } = this;
    if (run.isSettled) {
      this.running?.stop();
      return { bound: 0, sets: [], wasCutShort: false };
    }
    run.enter('Bounding the cost');
    const outcome = await (this.running?.outcome ??
      boundOnStreets(this.task, () => run.hooks.isCancelled?.() ?? false));
    if (outcome.wasCutShort && !this.deadline.hasPassed()) this.deadline.noteTimeout();
    run.raiseBound(Math.min(outcome.bound, ...outcome.sets.map(({ bound }) => bound)));
    return outcome;
  }
}
