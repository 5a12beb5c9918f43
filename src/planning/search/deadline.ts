import type { StopReason } from '../plan/plan.js';

interface Clock {
  isCancelled(): boolean;
  interruption: StopReason | null;
  overdueMs: number;
}

/** Ends work that has run well past its time, from however deep. Whoever set the grace catches it. */
export class Overdue extends Error {}

/**
 * When a search must stop. Searches count their own steps and only ask the clock whether to give up, so a
 * solve that no deadline interrupted is the same on every machine.
 */
export class Deadline {
  private constructor(
    private readonly endMs: number,
    private readonly clock: Clock,
  ) {}

  static after(seconds: number, isCancelled: () => boolean = () => false): Deadline {
    return new Deadline(performance.now() + seconds * 1000, {
      isCancelled,
      interruption: null,
      overdueMs: Infinity,
    });
  }

  get secondsLeft(): number {
    return Math.max(0, (this.endMs - performance.now()) / 1000);
  }

  /** Why this deadline, or a share of it, cut a search short. */
  get interruption(): StopReason | null {
    return this.clock.interruption;
  }

  /** Until work within `strictly` is ended. */
  get secondsUntilOverdue(): number {
    return (this.clock.overdueMs - performance.now()) / 1000;
  }

  /** Ask only where a true answer makes the caller stop early. */
  hasPassed(): boolean {
    this.endIfOverdue();
    if (this.clock.isCancelled()) this.clock.interruption = 'CANCELLED';
    else if (performance.now() >= this.endMs) this.noteTimeout();
    else return false;
    return true;
  }

  /** For work that is of no use unless it is finished, such as a table of signals. */
  endIfOverdue(): void {
    if (performance.now() < this.clock.overdueMs) return;
    this.noteTimeout();
    throw new Overdue();
  }

  /** Runs `work`, and ends it wherever it asks the time after `seconds`. Returns undefined then. */
  async strictly<Result>(seconds: number, work: () => Result | Promise<Result>): Promise<Result | undefined> {
    this.clock.overdueMs = performance.now() + seconds * 1000;
    try {
      return await work();
    } catch (error) {
      if (error instanceof Overdue) return undefined;
      throw error;
    } finally {
      this.clock.overdueMs = Infinity;
    }
  }

  /** For work that keeps its own clock, such as a MILP engine. */
  noteTimeout(): void {
    this.clock.interruption ??= 'TIME_LIMIT';
  }

  /** This deadline, or an earlier one that is `seconds` from now. */
  atMost(seconds: number): Deadline {
    return new Deadline(Math.min(this.endMs, performance.now() + seconds * 1000), this.clock);
  }

  /** An earlier deadline, which leaves the rest of the time to later steps. */
  share(fraction: number): Deadline {
    return new Deadline(performance.now() + fraction * this.secondsLeft * 1000, this.clock);
  }
}
