// Steers an annealer along the edge of what is feasible. Serving cells can be fitted up to some violation of the soft
// limits, the threshold, which each fit tells more of. The target cost is what the present network would cost at that
// violation. The violation's weight is an integral control on the distance to it, and a spring is the proportional one.
import { clamp } from '../../../collections.js';

/** For each station's cost between the target and the present cost, money counts this much more or less. */
const SPRING = 0.3;
/** In stations' cost. Further away the spring pulls no harder, so that money never stops counting. */
const SPRING_REACH = 1.5;
/** The target follows its estimate by this share in a period. */
const TARGET_PACE = 0.3;
/** The most that the logarithm of the weight moves in a period: with a plan, and before the first. */
const WEIGHT_GAIN = 0.1;
const FIRST_PLAN_GAIN = 0.4;
/** The weight's start and range, in a station's cost for a station's traffic. The last stations carry far less than the mean. */
const FIRST_WEIGHT = 3;
const LEAST_WEIGHT = 0.02;
const MOST_WEIGHT = 1e4;
/** In a station's traffic: how far above the threshold the search aims, and fits are still tried. */
const OVERSHOOT = 0.05;
/** By the end it aims below the threshold, so that the network that it freezes in can be fitted. */
const LAST_OVERSHOOT = -0.04;
/** Likewise: how far a fit that succeeds lifts the threshold above its own violation. It doubles with each in a row. */
const FIRST_STEP = 0.04;
const MOST_STEP = 0.5;
/** A fit that fails may succeed at the next try, so the threshold moves only this share of the way to it. */
const FAILURE_PACE = 0.5;
/** Of the way to a violation that was not tried. */
const THRESHOLD_CREEP = 0.2;

export class TargetCost {
  /** What one Mbit/s of violation costs. */
  weight: number;
  private readonly unitWeight: number;
  private target: number;
  private step = FIRST_STEP;

  /**
   * `record` is the cost of the run's best plan, and Infinity without one. `scale` is what a station costs, and
   * `stationMbps` what it usually carries.
   */
  constructor(
    public record: number,
    public thresholdMbps: number,
    private readonly scale: number,
    private readonly stationMbps: number,
  ) {
    this.unitWeight = scale / stationMbps;
    this.weight = FIRST_WEIGHT * this.unitWeight;
    this.target = record;
  }

  /** The cost with the spring's pull. */
  steered(cost: number): number {
    if (this.record === Infinity) return cost;
    const apart = Math.abs(cost - this.target) / this.scale;
    const reached = Math.min(apart, SPRING_REACH);
    return cost + this.scale * SPRING * reached * (apart - reached / 2);
  }

  /** After each period. */
  adjust(cost: number, violationMbps: number, progress: number): void {
    const overshoot = OVERSHOOT + (LAST_OVERSHOOT - OVERSHOOT) * progress ** 2;
    const savings = this.weight * (this.thresholdMbps + overshoot * this.stationMbps - violationMbps);
    const change =
      this.record === Infinity ? FIRST_PLAN_GAIN : -WEIGHT_GAIN * clamp(savings / this.scale, -1, 1);
    this.weight = clamp(
      this.weight * Math.exp(change),
      LEAST_WEIGHT * this.unitWeight,
      MOST_WEIGHT * this.unitWeight,
    );
    if (this.record < Infinity) this.target += TARGET_PACE * (cost - savings - this.target);
  }

  /** While none is, the threshold creeps up, so that a run of bad luck does not end all fits. */
  isWorthFitting(violationMbps: number): boolean {
    if (this.record === Infinity || violationMbps < this.thresholdMbps + OVERSHOOT * this.stationMbps)
      return true;
    this.thresholdMbps += THRESHOLD_CREEP * (violationMbps - this.thresholdMbps);
    return false;
  }

  /** `unusedMbps` is what the fit could still have left out. */
  noteSuccess(cost: number, violationMbps: number, unusedMbps: number): void {
    if (this.record === Infinity) {
      this.target = cost;
      this.thresholdMbps = 0;
    }
    this.record = cost;
    this.thresholdMbps = Math.max(
      this.thresholdMbps,
      violationMbps + unusedMbps + this.step * this.stationMbps,
    );
    this.step = Math.min(MOST_STEP, 2 * this.step);
  }

  /** `lackingMbps` is what the fit left out beyond what it may. */
  noteFailure(violationMbps: number, lackingMbps: number): void {
    this.step = FIRST_STEP;
    this.thresholdMbps += FAILURE_PACE * (Math.max(0, violationMbps - lackingMbps) - this.thresholdMbps);
  }
}
