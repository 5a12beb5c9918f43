import { clamp, sumOf } from '../../../../collections.js';
import { BandwidthCut } from '../../../band/placement/bandwidth-cut.js';
import { DemandCurve } from '../../../band/allocation/demand-curve.js';
import { APPEAL_RANGE } from '../../../band/placement/station-relaxation.js';
import type { RadioProblem } from '../../../band/radio-problem.js';
import type { StationRows } from './station-rows.js';

/** How far a demand's appeal moves when it is served not at all, or twice. */
const STEP_LENGTH = 0.12;

/** The rows of a BandwidthCut. */
export class BandRows implements StationRows {
  readonly worth: Float64Array;
  readonly steps = 2;
  private readonly cut: BandwidthCut;
  private readonly appeals: Float64Array[];

  constructor(problem: RadioProblem, appeals: Float64Array) {
    this.cut = new BandwidthCut(new DemandCurve(problem), problem);
    this.worth = this.cut.worth;
    this.appeals = [appeals.slice()];
  }

  descend({ length }: readonly number[]): void {
    this.appeals[length] = this.appeals[length - 1].slice();
  }

  evaluate(open: readonly number[], undecided: readonly number[]): number {
    const { cut } = this;
    cut.update(this.appeals[open.length], [...open, ...undecided]);
    return cut.need - sumOf(open, (station) => cut.worth[station]);
  }

  tighten(open: readonly number[], best: readonly number[]): void {
    const appeals = this.appeals[open.length];
    const unserved = this.cut.served.slice();
    for (const station of [...open, ...best]) this.cut.subtractService(station, 1, unserved);
    unserved.forEach(
      (part, demand) => (appeals[demand] = clamp(appeals[demand] - STEP_LENGTH * part, ...APPEAL_RANGE)),
    );
  }
}
