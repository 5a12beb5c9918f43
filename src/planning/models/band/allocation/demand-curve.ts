// A demand of d Mbit/s at SNR ξ needs D / t MHz, where D = d ln 2 / shannonFactor is its "size" and
// t = ln(1 + ξ), up to the cap on efficiency. If a station's power costs λ MHz and gives SNR s in full, the
// demand pays D / t + λ ξ / s. The best t solves t² eᵗ = D s / λ, so all depends on z = ln(D s / λ), the "appeal".
import type { RadioProblem } from '../radio-problem.js';

/** The table's cost is within this share of the true curve. Bounds give it up, so that they hold for the true one. */
export const CURVE_ERROR = 1e-6;
const STEPS_PER_UNIT = 128;
const LOWEST_APPEAL = -24;
const HIGHEST_APPEAL = 40;

function bestLogSnr(appeal: number): number {
  let logT = appeal < 1 ? appeal / 2 : Math.log(appeal);
  for (let step = 0; step < 7; step++) logT -= (2 * logT + Math.exp(logT) - appeal) / (2 + Math.exp(logT));
  return Math.exp(logT);
}

/** A demand's best answer to a price of power. `at` fills in the three figures, each for a size of 1. */
export class DemandCurve {
  /** Bandwidth plus the price of the power bought. Correct to 1 part in 10⁶. */
  cost = 0;
  /** The price of the power bought: its share of the station is size × spend / λ. */
  spend = 0;
  /** d ln(power) / d appeal. */
  elasticity = 0;

  readonly size: Float64Array;
  /** By station, then demand: ln(D s). */
  readonly logGain: Float64Array[];
  /** SNR above this brings nothing. */
  readonly capSnr: number;
  private readonly capLogSnr: number;
  private readonly tableStart: number;
  private readonly table: Float64Array;

  constructor(problem: RadioProblem) {
    this.size = Float64Array.from(problem.demandMbps, (mbps) => (mbps * Math.LN2) / problem.shannonFactor);
    this.logGain = problem.snr.map((row) => row.map((snr, demand) => Math.log(snr * this.size[demand])));
    this.capLogSnr = (problem.maxEfficiency * Math.LN2) / problem.shannonFactor;
    this.capSnr = Math.expm1(this.capLogSnr);
    // A grid line falls on the cap, so that no cell holds the kink.
    const capAppeal = this.capLogSnr + 2 * Math.log(this.capLogSnr);
    this.tableStart = capAppeal - Math.round(capAppeal - LOWEST_APPEAL);
    const cells = (HIGHEST_APPEAL - LOWEST_APPEAL) * STEPS_PER_UNIT;
    this.table = new Float64Array(3 * cells);
    for (let cell = 0; cell < cells; cell++) {
      this.compute(this.tableStart + (cell + 0.5) / STEPS_PER_UNIT);
      this.table.set([this.cost, this.spend, this.elasticity], 3 * cell);
    }
  }

  at(appeal: number): void {
    const position = (appeal - this.tableStart) * STEPS_PER_UNIT;
    const { table } = this;
    if (!(position >= 0 && 3 * position < table.length - 3)) return this.compute(appeal);
    const cell = position | 0;
    const offset = (position - cell - 0.5) / STEPS_PER_UNIT;
    const spend = table[3 * cell + 1];
    const elasticity = table[3 * cell + 2];
    const spendChange = spend * (elasticity - 1) * offset;
    this.cost = table[3 * cell] - (spend + spendChange / 2) * offset;
    this.spend = spend + spendChange;
    this.elasticity = elasticity;
  }

  /** Exact. Infinity with no signal. */
  bandwidthMHz(demand: number, snr: number): number {
    return this.size[demand] / Math.min(this.capLogSnr, Math.log1p(snr));
  }

  private compute(appeal: number): void {
    const unlimited = bestLogSnr(appeal);
    const logSnr = Math.min(unlimited, this.capLogSnr);
    this.spend = Math.expm1(logSnr) * Math.exp(-appeal);
    this.cost = 1 / logSnr + this.spend;
    this.elasticity = unlimited < this.capLogSnr ? logSnr / (logSnr + 2) / -Math.expm1(-logSnr) : 0;
  }
}
