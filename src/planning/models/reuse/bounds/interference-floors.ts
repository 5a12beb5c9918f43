// Interference that no plan within a budget can avoid. For a demand k and any level t, put π_c = min(snr(c, k), t).
// All traffic must be carried somewhere, so the relaxation gives a least value A of Σ π ℓ. The serving cells of k hold at
// most maxLoad × π of it each, and the rest is interference. That raises the shares, which raises A in turn.
import type { Deadline } from '../../../search/deadline.js';
import type { ReuseProblem } from '../reuse-problem.js';
import type { LoadRelaxation, Multipliers } from './load-relaxation.js';
import type { ServiceOptions } from './service-options.js';

/** The levels t are the SNR of about the first and the third built cell that a demand would hear. */
const LEVEL_RANKS = [0.7, 2.5];
const STEPS = 60;
const STEP_LENGTHS: [number, number] = [0.1, 0.01];
/** The first price of load, as a share of the level. */
const FIRST_LOAD_PRICE = 0.02;

interface Level {
  snr: number;
  prices: Float64Array;
  multipliers: Multipliers;
}

export class InterferenceFloors {
  private readonly problem: ReuseProblem;
  private readonly levels = new Map<number, Level[]>();

  constructor(
    private readonly options: ServiceOptions,
    private readonly relaxation: LoadRelaxation,
    /** The share of the stations that the budget builds. */
    private readonly builtShare: number,
  ) {
    this.problem = options.problem;
  }

  /** Raises every demand's floors once. */
  raise(deadline: Deadline): void {
    const { demands, stationOf, maxLoad } = this.problem;
    for (const demand of demands) {
      if (deadline.hasPassed()) return;
      for (const level of this.levelsOf(demand)) {
        const { value, surcharge } = this.relaxation.solve(
          level.prices,
          level.multipliers,
          STEPS,
          STEP_LENGTHS,
        );
        this.options.raise(
          demand,
          (cell, snr, serving) =>
            value + surcharge[stationOf[cell]] - serving * maxLoad * Math.min(snr, level.snr),
        );
      }
    }
  }

  private levelsOf(demand: number): Level[] {
    const { heard, cells } = this.problem;
    const first = heard.first[demand];
    const end = heard.first[demand + 1];
    const levels =
      this.levels.get(demand) ??
      (end > first ? LEVEL_RANKS : []).map((rank) => {
        const snr = heard.snr[Math.min(end - 1, first + Math.round(rank / this.builtShare))];
        const prices = new Float64Array(cells.length);
        for (let entry = first; entry < end; entry++)
          prices[heard.index[entry]] = Math.min(snr, heard.snr[entry]);
        return { snr, prices, multipliers: this.relaxation.firstMultipliers(prices, FIRST_LOAD_PRICE * snr) };
      });
    this.levels.set(demand, levels);
    return levels;
  }
}
