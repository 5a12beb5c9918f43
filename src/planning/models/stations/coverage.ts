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
    this.exchange(this.problem.pilot[closed] ?? null, this.problem.pilot[opened] ?? null);
  }

  /** The same for rows of pilot shares. */
  exchange(lost: Float64Array | null, gained: Float64Array | null): void {
    if (lost) this.add(lost, -1);
    if (gained) this.add(gained, 1);
  }

  /** How many more points need covering without that station. Points that are nearly covered count for less. */
  shortfall(closed = -1): number {
    return this.shortfallAfter(this.problem.pilot[closed] ?? null, null);
  }

  shortfallAfter(lost: Float64Array | null, gained: Float64Array | null): number {
    const { pointCount, pointsNeeded } = this.problem;
    if (pointsNeeded === 0) return 0;
    let uncovered = 0;
    let partial = 0;
    for (let point = 0; point < pointCount; point++) {
      const level = this.level[point] - (lost ? lost[point] : 0) + (gained ? gained[point] : 0);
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
