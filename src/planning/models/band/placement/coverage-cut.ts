import { Coverage } from '../../stations/coverage.js';
import { COVERED, type SiteChoice } from '../../stations/site-choice.js';

/**
 * Turns the coverage ratio into one linear row over the undecided stations. With a weight from 0 to 1 on each point
 * that the open stations leave uncovered, the others must bring at least the total weight less the number of points
 * that may be missed. A station brings its share of what a point still lacks, and never more than the whole.
 */
export class CoverageCut {
  readonly worth: Float64Array;
  need = 0;
  private points: number[] = [];
  private readonly perLack: Float64Array;
  private readonly weighted: Int32Array;

  constructor(private readonly problem: SiteChoice) {
    this.worth = new Float64Array(problem.pilot.length);
    this.perLack = new Float64Array(problem.pointCount);
    this.weighted = new Int32Array(problem.pointCount);
  }

  startFrom(open: readonly number[]): void {
    this.points = [];
    new Coverage(this.problem, open).level.forEach((level, point) => {
      if (level >= COVERED) return;
      this.points.push(point);
      this.perLack[point] = 1 / (COVERED - level);
    });
  }

  update(weights: Float64Array, undecided: readonly number[]): void {
    const { weighted, perLack, problem } = this;
    let count = 0;
    this.need = problem.pointsNeeded - problem.pointCount - 1e-7;
    for (const point of this.points) {
      if (weights[point] > 0) weighted[count++] = point;
      this.need += weights[point];
    }
    for (const station of undecided) {
      const pilot = problem.pilot[station];
      let worth = 0;
      for (let index = 0; index < count; index++) {
        const point = weighted[index];
        const part = pilot[point] * perLack[point];
        worth += part < 1 ? weights[point] * part : weights[point];
      }
      this.worth[station] = worth;
    }
  }

  /** Sets how much each point lacks if the undecided stations are open to the extent in `usage`. */
  measureLack(undecided: readonly number[], usage: Float64Array, lack: Float64Array): void {
    lack.fill(0);
    for (const point of this.points) lack[point] = 1;
    for (const station of undecided) {
      if (usage[station] === 0) continue;
      const pilot = this.problem.pilot[station];
      for (const point of this.points)
        lack[point] -= usage[station] * Math.min(1, pilot[point] * this.perLack[point]);
    }
  }
}
