import { COVERED, type SiteChoice } from './site-choice.js';

/** The pilot signal at each test point, kept up to date as stations open and close. */
export class Coverage {
  readonly level: Float64Array;

  constructor(
    private readonly problem: SiteChoice,
    open: readonly number[] = [],
  ) {
    this.level = new Float64Array(problem.pointCount);
    for (const station of open) this.change(-1, station);
  }

  /** -1 stands for no station. */
  change(closed: number, opened: number): void {
    if (closed >= 0) this.add(this.problem.pilot[closed], -1);
    if (opened >= 0) this.add(this.problem.pilot[opened], 1);
  }

  /** How many more points need covering after such a change. Points that are nearly covered count for less. */
  shortfall(closed = -1, opened = -1): number {
    const { pilot, pointCount, pointsNeeded } = this.problem;
    if (pointsNeeded === 0) return 0;
    const lost = pilot[Math.max(closed, 0)];
    const gained = pilot[Math.max(opened, 0)];
    let uncovered = 0;
    let partial = 0;
    for (let point = 0; point < pointCount; point++) {
      const level = this.level[point] - (closed < 0 ? 0 : lost[point]) + (opened < 0 ? 0 : gained[point]);
      if (level >= COVERED) continue;
      uncovered++;
      partial += level;
    }
    const missing = pointsNeeded - (pointCount - uncovered);
    return missing > 0 ? missing * (1 - partial / (2 * uncovered)) : 0;
  }

  private add(shares: Float64Array, sign: number): void {
    const { level } = this;
    for (let point = 0; point < level.length; point++) level[point] += sign * shares[point];
  }
}
