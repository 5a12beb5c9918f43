import type { StopReason } from '../plan/plan.js';

interface Clock {
  isCancelled(): boolean;
  interruption: StopReason | null;
}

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
    return new Deadline(performance.now() + seconds * 1000, { isCancelled, interruption: null });
  }

  get secondsLeft(): number {
    return Math.max(0, (this.endMs - performance.now()) / 1000);
  }

  /** Why this deadline, or a share of it, cut a search short. */
  get interruption(): StopReason | null {
    return this.clock.interruption;
  }

  /** Ask only where a true answer makes the caller stop early. */
  hasPassed(): boolean {
    if (this.clock.isCancelled()) this.clock.interruption = 'CANCELLED';
    else if (performance.now() >= this.endMs) this.noteTimeout();
    else return false;
    return true;
  }

  /** For work that keeps its own clock, such as a MILP engine. */
  noteTimeout(): void {
    this.clock.interruption ??= 'TIME_LIMIT';
  }

  /** An earlier deadline, which leaves the rest of the time to later steps. */
  share(fraction: number): Deadline {
    return new Deadline(performance.now() + fraction * this.secondsLeft * 1000, this.clock);
  }
}
