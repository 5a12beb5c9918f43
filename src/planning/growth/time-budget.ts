/** A solve shorter than this seldom has a plan, so the last ones are left out instead. */
const LEAST_SOLVE_SECONDS = 1;
/** What a solve may take beyond its limit, in starting and in its grace. */
const OVERHEAD_SECONDS = 0.3;

/** Shares a total time limit among the solves of a curve or a roll-out. */
export class TimeBudget {
  private readonly startedMs = performance.now();

  constructor(
    private readonly solveSeconds: number,
    private readonly totalSeconds = Infinity,
  ) {}

  get seconds(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  get isSpent(): boolean {
    return this.totalSeconds - this.seconds < LEAST_SOLVE_SECONDS / 2;
  }

  /** The limit for the next of `solveCount` solves still to come. */
  secondsFor(solveCount: number): number {
    const left = this.totalSeconds - this.seconds;
    const even = Math.max(Math.min(LEAST_SOLVE_SECONDS, left), left / solveCount - OVERHEAD_SECONDS);
    return Math.min(this.solveSeconds, Math.max(LEAST_SOLVE_SECONDS / 2, even));
  }

  /** The most that those solves can still take. */
  secondsLeft(solveCount: number): number {
    return Math.max(0, Math.min(this.totalSeconds - this.seconds, solveCount * this.solveSeconds));
  }
}
