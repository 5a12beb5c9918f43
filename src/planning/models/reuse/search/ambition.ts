// Steers an annealer to just below the cost of its best plan. There it lowers the strain until servers fit, and
// the goal moves down. The price of strain is an integral control on the cost, and a spring is the proportional one.

/** The goal lies at least this many stations' cost below the record. */
const LEAST_STEP = 0.2;
/** The first step, as a share of the record. It doubles with each success. */
const FIRST_STEP = 0.02;
/** For each station's cost between the goal and the present cost, money counts this much more or less. */
const SPRING = 0.3;
/** In stations' cost. Further away the spring pulls no harder, so that money never stops counting. */
const SPRING_REACH = 1.5;
/** The most that the logarithm of strain's price moves in a period: with a plan, and before the first. */
const PRICE_GAIN = 0.1;
const FIRST_PLAN_GAIN = 0.4;
/** The price stays within these multiples of where it began. */
const PRICE_RANGE = [0.02, 1e4];
/** Servers that did not fit at some strain may at the next try, so the threshold creeps up while it is not met. */
const THRESHOLD_CREEP = 1.02;
const THRESHOLD_AFTER_SUCCESS = 1.05;

export class Ambition {
  /** What one Mbit/s of strain costs. It carries over from one run to the next. */
  strainPrice = 0;
  /** The cost of the run's best plan; Infinity without one. */
  record = Infinity;
  private firstPrice = 0;
  private scale = 1;
  private step = 0;
  /** Strain from which a fit is not worth trying. */
  private threshold = Infinity;

  /** `scale` is what a station costs, and `stationMbps` what it usually carries. */
  begin(record: number, scale: number, stationMbps: number): void {
    this.record = record;
    this.scale = scale;
    this.step = 0;
    this.firstPrice = scale / stationMbps;
    this.strainPrice ||= this.firstPrice;
  }

  private get goal(): number {
    return this.record - this.step - LEAST_STEP * this.scale;
  }

  /** The cost with the spring's pull. It rises with the cost. */
  felt(cost: number): number {
    if (this.record === Infinity) return cost;
    const apart = Math.abs(cost - this.goal) / this.scale;
    const reached = Math.min(apart, SPRING_REACH);
    return cost + this.scale * SPRING * reached * (apart - reached / 2);
  }

  /** After each period. A network that is too dear and already too strained is not pushed further. */
  steer(meanCost: number, strain: number): void {
    const over = Math.max(-1, Math.min(1, (meanCost - this.goal) / this.scale));
    if (over > 0 && strain > this.threshold) return;
    const price =
      this.strainPrice * Math.exp(-over * (this.record === Infinity ? FIRST_PLAN_GAIN : PRICE_GAIN));
    this.strainPrice = Math.max(
      PRICE_RANGE[0] * this.firstPrice,
      Math.min(PRICE_RANGE[1] * this.firstPrice, price),
    );
  }

  isWorthFitting(strain: number): boolean {
    if (strain < this.threshold) return true;
    this.threshold *= THRESHOLD_CREEP;
    this.step /= 2;
    return false;
  }

  noteSuccess(cost: number, strain: number): void {
    this.record = cost;
    this.step = 2 * this.step + FIRST_STEP * cost;
    this.threshold = Math.max(this.threshold, THRESHOLD_AFTER_SUCCESS * strain);
  }

  noteFailure(strain: number): void {
    this.step /= 4;
    this.threshold = strain;
  }
}
