// With a price β on each MHz and β λ_m on station m's power, serving demand k from m costs β × size × curve(appeal).
// Cooperation cannot lower that, since SNR is linear in power and the cheapest seller is best for all of it.
import { clamp, range, sortedBy } from '../../../../collections.js';
import { CURVE_ERROR, DemandCurve } from '../../../band/allocation/demand-curve.js';
import type { RadioProblem } from '../../../band/radio-problem.js';
import { listedCount, type DemandPrices } from './demand-prices.js';

/** The most that the logarithm of a price moves in one adjustment. Faster ones outrun the flows. */
const PACE = 0.06;
/** The band's price moves at full pace when the band is over or under by a third. */
const BAND_SENSITIVITY = 3;
/** A station that is barely built would otherwise swing its price on a sliver of load. */
const LEAST_BUILT = 0.3;

export interface BandStart {
  costPerMHz: number;
  /** By station: ln λ. */
  logPrice: Float64Array;
}

export class BandPrices implements DemandPrices {
  readonly stationsOf: number[][];
  readonly cost: Float64Array;
  readonly otherCost: Float64Array;
  readonly rebate: Float64Array;
  private readonly others: number[][];
  private readonly curve: DemandCurve;
  private readonly logPrice: Float64Array;
  private readonly powerShare: Float64Array;
  private readonly usedMHz: Float64Array;
  private readonly otherMHz: Float64Array;
  private costPerMHz: number;

  constructor(
    private readonly problem: RadioProblem,
    leastCount: number,
    start: BandStart,
  ) {
    const { snr, demandMbps } = problem;
    const ranked = demandMbps.map((_, demand) =>
      sortedBy(range(snr.length), (station) => -snr[station][demand]).filter((one) => snr[one][demand] > 0),
    );
    const listed = listedCount(snr.length, leastCount);
    this.stationsOf = ranked.map((stations) => stations.slice(0, listed));
    this.others = ranked.map((stations) => stations.slice(listed));
    this.curve = new DemandCurve(problem);
    this.cost = new Float64Array(this.stationsOf.flat().length);
    [this.powerShare, this.usedMHz] = [this.cost.slice(), this.cost.slice()];
    [this.otherCost, this.otherMHz] = [new Float64Array(ranked.length), new Float64Array(ranked.length)];
    this.rebate = new Float64Array(snr.length);
    [this.logPrice, this.costPerMHz] = [start.logPrice.slice(), start.costPerMHz];
    this.write();
  }

  get credit(): number {
    return this.costPerMHz * this.problem.bandwidthMHz;
  }

  adjust(served: Float64Array, servedByOther: Float64Array, built: Float64Array): void {
    const load = new Float64Array(built.length);
    let option = 0;
    let totalMHz = 0;
    this.stationsOf.forEach((stations, demand) => {
      totalMHz += servedByOther[demand] * this.otherMHz[demand];
      for (const station of stations) {
        load[station] += served[option] * this.powerShare[option];
        totalMHz += served[option] * this.usedMHz[option++];
      }
    });
    built.forEach((part, station) => {
      this.logPrice[station] += PACE * clamp((load[station] - part) / Math.max(LEAST_BUILT, part), -1, 1);
    });
    const overuse = totalMHz / this.problem.bandwidthMHz - 1;
    this.costPerMHz *= Math.exp(PACE * clamp(BAND_SENSITIVITY * overuse, -1, 1));
    this.write();
  }

  private write(): void {
    const { curve, logPrice, costPerMHz } = this;
    const price = logPrice.map(Math.exp);
    let option = 0;
    this.stationsOf.forEach((stations, demand) => {
      const size = curve.size[demand];
      for (const station of stations) {
        curve.at(curve.logGain[station][demand] - logPrice[station]);
        this.powerShare[option] = (size * curve.spend) / price[station];
        this.usedMHz[option] = size * (curve.cost - curve.spend);
        this.cost[option++] = costPerMHz * size * curve.cost * (1 - CURVE_ERROR);
      }
      let appeal = -Infinity;
      for (const one of this.others[demand])
        appeal = Math.max(appeal, curve.logGain[one][demand] - logPrice[one]);
      this.otherCost[demand] = Infinity;
      if (appeal === -Infinity) return;
      curve.at(appeal);
      this.otherMHz[demand] = size * (curve.cost - curve.spend);
      this.otherCost[demand] = costPerMHz * size * curve.cost * (1 - CURVE_ERROR);
    });
    price.forEach((one, station) => (this.rebate[station] = costPerMHz * one));
  }
}
