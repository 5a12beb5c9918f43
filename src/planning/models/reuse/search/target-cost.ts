// Steers an annealer to just below the cost of its best plan. There it lowers the violation until serving cells fit,
// and the target moves down. The violation's weight is an integral control on the cost, and a spring is the
// proportional one.
import { clamp } from '../../../collections.js';

/** The target lies at least this many stations' cost below the record. */
const LEAST_STEP = 0.2;
/** The first step, as a share of the record. It doubles with each success. */
const FIRST_STEP = 0.02;
/** For each station's cost between the target and the present cost, money counts this much more or less. */
const SPRING = 0.3;
/** In stations' cost. Further away the spring pulls no harder, so that money never stops counting. */
const SPRING_REACH = 1.5;
/** The most that the logarithm of the weight moves in a period: with a plan, and before the first. */
const WEIGHT_GAIN = 0.1;
const FIRST_PLAN_GAIN = 0.4;
/** The weight's start and range, in a station's cost for a station's traffic. The last stations carry far less than the mean. */
const FIRST_WEIGHT = 3;
const LEAST_WEIGHT = 0.02;
const MOST_WEIGHT = 1e4;
/** A fit that failed at some violation may succeed at the next try, so the threshold creeps up while it is not met. */
const THRESHOLD_CREEP = 1.02;
const THRESHOLD_AFTER_SUCCESS = 1.05;

export class TargetCost {
  /** What one Mbit/s of violation costs. */
  weight: number;
  private readonly unitWeight: number;
  private step = 0;
  /** The violation from which a fit is not worth trying. */
  private threshold = Infinity;

  /**
   * `record` is the cost of the run's best plan, and Infinity without one. `scale` is what a station costs, and
   * `stationMbps` what it usually carries.
   */
  constructor(
    public record: number,
    private readonly scale: number,
    stationMbps: number,
  ) {
    this.unitWeight = scale / stationMbps;
    this.weight = FIRST_WEIGHT * this.unitWeight;
  }

  private get target(): number {
    return this.record - this.step - LEAST_STEP * this.scale;
  }

  /** The cost with the spring's pull. */
  steered(cost: number): number {
    if (this.record === Infinity) return cost;
    const apart = Math.abs(cost - this.target) / this.scale;
    const reached = Math.min(apart, SPRING_REACH);
    return cost + this.scale * SPRING * reached * (apart - reached / 2);
  }

  /** After each period. A network that is too dear and already too overloaded is not pushed further. */
  adjust(meanCost: number, violationMbps: number): void {
    const over = clamp((meanCost - this.target) / this.scale, -1, 1);
    if (over > 0 && violationMbps > this.threshold) return;
    const weight = this.weight * Math.exp(-over * (this.record === Infinity ? FIRST_PLAN_GAIN : WEIGHT_GAIN));
    this.weight = clamp(weight, LEAST_WEIGHT * this.unitWeight, MOST_WEIGHT * this.unitWeight);
  }

  isWorthFitting(violationMbps: number): boolean {
    if (violationMbps < this.threshold) return true;
    this.threshold *= THRESHOLD_CREEP;
    this.step /= 2;
    return false;
  }

  noteSuccess(cost: number, violationMbps: number): void {
    this.record = cost;
    this.step = 2 * this.step + FIRST_STEP * cost;
    this.threshold = Math.max(this.threshold, THRESHOLD_AFTER_SUCCESS * violationMbps);
  }

  noteFailure(violationMbps: number): void {
    this.step /= 4;
    this.threshold = violationMbps;
  }
}
