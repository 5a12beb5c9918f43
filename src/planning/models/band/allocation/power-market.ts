// See "Stations on a shared band" in docs/models/mathematics.md.
import type { RadioProblem } from '../radio-problem.js';
import type { PowerShare } from './allocation.js';
import { CURVE_ERROR, type DemandCurve } from './demand-curve.js';
import { leftOut } from './left-out.js';

export const LOWEST_LOG_PRICE = -60;

/** Offers this many softenings below a demand's best get none of it. */
const CUTOFF = 6;
/** After this many rounds, the demands left out stay the same, so that the prices can settle. */
const ROUNDS_FOR_LEAVING_OUT = 8;

/**
 * The least bandwidth that a set of cooperating stations needs. Each station's power has a price, each demand buys
 * where SNR is cheapest, and Newton steps move the prices until every station sells just what it has. Any prices
 * prove a lower limit (the Lagrangian dual), and any sales scaled to fit give an upper one.
 */
export class PowerMarket {
  /** By station. They carry over from one set to the next, which makes a near set quick. */
  readonly logPrice: Float64Array;
  lowerMHz = 0;
  upperMHz = Infinity;
  /** By demand: whether the upper limit leaves it out. */
  isLeftOut: Uint8Array;
  /** If set, the market leaves out these demands and does not choose. */
  givenLeftOut: Uint8Array | null = null;

  private readonly bestAppeal: Float64Array;
  private readonly weightSum: Float64Array;
  private readonly load: Float64Array;
  private readonly snr: Float64Array;
  private readonly saleStation: number[] = [];
  private readonly saleDemand: number[] = [];
  private readonly saleShare: number[] = [];
  private saleCount = 0;

  constructor(
    private readonly problem: RadioProblem,
    private readonly curve: DemandCurve,
  ) {
    this.logPrice = new Float64Array(problem.snr.length).fill(Math.log(problem.bandwidthMHz / 50));
    this.isLeftOut = new Uint8Array(curve.size.length);
    this.load = new Float64Array(problem.snr.length);
    this.bestAppeal = new Float64Array(curve.size.length);
    this.weightSum = new Float64Array(curve.size.length);
    this.snr = new Float64Array(curve.size.length);
  }

  /** Narrows the two limits until the upper is at most `enoughMHz`, the lower passes `hopelessMHz`, or they meet. */
  settle(open: readonly number[], enoughMHz: number, hopelessMHz: number, precision: number): void {
    this.lowerMHz = 0;
    this.upperMHz = Infinity;
    const rounds = precision > 1e-4 ? 14 : 150;
    const leastSoftening = Math.max(0.01, 3 * Math.sqrt(precision));
    for (let round = 0; round < rounds; round++) {
      this.lowerMHz = Math.max(this.lowerMHz, this.dualMHz(open, round < ROUNDS_FOR_LEAVING_OUT));
      if (this.lowerMHz > hopelessMHz || this.lowerMHz === Infinity) return;
      this.trade(open, Math.max(leastSoftening, 0.25 * 0.88 ** round));
      this.upperMHz = Math.min(this.upperMHz, this.primalMHz());
      if (this.upperMHz <= enoughMHz || this.upperMHz - this.lowerMHz <= precision * this.lowerMHz) return;
    }
  }

  /** The last round's sales, scaled to fit each station. */
  shares(): PowerShare[] {
    return this.saleStation.slice(0, this.saleCount).map((station, sale) => ({
      station,
      demand: this.saleDemand[sale],
      share: this.saleShare[sale] / this.load[station],
    }));
  }

  private dualMHz(open: readonly number[], choosesLeftOut: boolean): number {
    const { bestAppeal, curve, logPrice } = this;
    bestAppeal.fill(-Infinity);
    let prices = 0;
    for (const station of open) {
      const logGain = curve.logGain[station];
      const price = logPrice[station];
      prices += Math.exp(price);
      for (let demand = 0; demand < bestAppeal.length; demand++) {
        if (logGain[demand] - price > bestAppeal[demand]) bestAppeal[demand] = logGain[demand] - price;
      }
    }
    if (this.problem.spareMbps > 0) return this.leastCostsMHz(choosesLeftOut) * (1 - CURVE_ERROR) - prices;
    let costs = 0;
    for (let demand = 0; demand < bestAppeal.length; demand++) {
      if (bestAppeal[demand] === -Infinity) return Infinity;
      curve.at(bestAppeal[demand]);
      costs += curve.size[demand] * curve.cost;
    }
    return costs * (1 - CURVE_ERROR) - prices;
  }

  /** What the demands pay, less the most that leaving some out can save. */
  private leastCostsMHz(choosesLeftOut: boolean): number {
    const { curve, problem, givenLeftOut } = this;
    const costs = this.bestAppeal.map((appeal, demand) => {
      if (appeal === -Infinity || problem.demandMbps[demand] > problem.maxStationMbps * (1 + 1e-9))
        return Infinity;
      curve.at(appeal);
      return curve.size[demand] * curve.cost;
    });
    const { part, isWhole } = givenLeftOut
      ? { part: givenLeftOut, isWhole: givenLeftOut }
      : leftOut(problem, costs);
    if (choosesLeftOut) this.isLeftOut = isWhole;
    return costs.reduce((sum, cost, demand) => (part[demand] < 1 ? sum + (1 - part[demand]) * cost : sum), 0);
  }

  /** Demands split softly among near-equal offers, which keeps each station's load smooth in the prices. */
  private trade(open: readonly number[], softening: number): void {
    const { bestAppeal, weightSum, curve, logPrice, saleStation, saleDemand, saleShare, isLeftOut } = this;
    weightSum.fill(0);
    let sales = 0;
    for (const station of open) {
      const logGain = curve.logGain[station];
      const firstSale = sales;
      let nearestMiss = Infinity;
      for (let demand = 0; demand < bestAppeal.length; demand++) {
        if (isLeftOut[demand]) continue;
        const miss = bestAppeal[demand] - (logGain[demand] - logPrice[station]);
        if (miss < nearestMiss) nearestMiss = miss;
        if (miss > CUTOFF * softening) continue;
        saleStation[sales] = station;
        saleDemand[sales] = demand;
        weightSum[demand] += saleShare[sales++] = miss > 0 ? Math.exp(-miss / softening) : 1;
      }
      if (sales === firstSale)
        logPrice[station] = Math.max(LOWEST_LOG_PRICE, logPrice[station] - nearestMiss);
    }
    this.saleCount = sales;
    for (let sale = 0; sale < sales;) {
      const station = saleStation[sale];
      const price = Math.exp(logPrice[station]);
      let load = 0;
      let slope = 0;
      for (; sale < sales && saleStation[sale] === station; sale++) {
        const demand = saleDemand[sale];
        const part = saleShare[sale] / weightSum[demand];
        curve.at(curve.logGain[station][demand] - logPrice[station]);
        load += saleShare[sale] = (part * curve.size[demand] * curve.spend) / price;
        slope += saleShare[sale] * (curve.elasticity + (1 - part) / softening);
      }
      this.load[station] = load;
      // A step much longer than the softening would jump past the neighbours' demands, so steps are damped.
      const step = (0.8 * Math.log(load)) / Math.max(0.5, slope / load);
      const longest = Math.max(2 * softening, Math.min(1.5, Math.abs(Math.log(load)) / 2));
      logPrice[station] = Math.max(
        LOWEST_LOG_PRICE,
        logPrice[station] + Math.max(-longest, Math.min(longest, step)),
      );
    }
  }

  private primalMHz(): number {
    const { snr, saleStation, saleDemand } = this;
    snr.fill(0);
    for (let sale = 0; sale < this.saleCount; sale++) {
      const station = saleStation[sale];
      snr[saleDemand[sale]] +=
        (this.saleShare[sale] / this.load[station]) * this.problem.snr[station][saleDemand[sale]];
    }
    let totalMHz = 0;
    for (let demand = 0; demand < snr.length; demand++)
      if (!this.isLeftOut[demand]) totalMHz += this.curve.bandwidthMHz(demand, snr[demand]);
    return totalMHz;
  }
}
