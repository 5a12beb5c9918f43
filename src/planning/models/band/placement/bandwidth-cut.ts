import { sumOf } from '../../../collections.js';
import { CURVE_ERROR, type DemandCurve } from '../allocation/demand-curve.js';
import { leftOut } from '../allocation/left-out.js';
import { LOWEST_LOG_PRICE } from '../allocation/power-market.js';
import type { RadioProblem } from '../radio-problem.js';

/**
 * Turns the bandwidth limit into one linear row over the stations. Let each demand offer u_k MHz to be served. A
 * station can earn at most worth_m = min over λ of λ + Σ_k max(0, u_k − cost_mk(λ)), so every feasible set has
 * Σ worth_m ≥ Σ u_k − band, over the demands served. This holds for any offers and any λ, on the true curve. An offer is kept as the appeal
 * at which the demand's cost equals it.
 */
export class BandwidthCut {
  readonly worth: Float64Array;
  readonly logPrice: Float64Array;
  /** By demand, in MHz. */
  readonly offer: Float64Array;
  /** By demand: how far it must be served, when the highest offers are left out. */
  readonly served: Float64Array;
  need = 0;

  private readonly customers: number[][];
  /** The part of its last customer that a station has power left for. */
  private readonly lastPart: Float64Array;
  private readonly ranked: Int32Array;
  private readonly breakEven: Float64Array;
  private load = 0;
  private slope = 0;
  private earnings = 0;

  constructor(
    private readonly curve: DemandCurve,
    private readonly problem: RadioProblem,
  ) {
    const stationCount = curve.logGain.length;
    const demandCount = curve.size.length;
    this.worth = new Float64Array(stationCount);
    this.logPrice = new Float64Array(stationCount);
    this.lastPart = new Float64Array(stationCount);
    this.customers = curve.logGain.map(() => []);
    this.offer = new Float64Array(demandCount);
    this.served = new Float64Array(demandCount).fill(1);
    this.ranked = new Int32Array(demandCount);
    this.breakEven = new Float64Array(demandCount);
  }

  update(appeals: Float64Array, stations: readonly number[]): void {
    const { curve, offer, served, problem } = this;
    appeals.forEach((appeal, demand) => {
      curve.at(appeal);
      offer[demand] = curve.size[demand] * curve.cost;
    });
    if (problem.spareMbps > 0) served.set(leftOut(problem, offer).part.map((part) => 1 - part));
    const offered = sumOf(offer.keys(), (demand) => served[demand] * offer[demand]);
    this.need = offered * (1 - 4 * CURVE_ERROR) - problem.bandwidthMHz;
    for (const station of stations) this.price(station, appeals);
  }

  /** Takes what a station serves, times `weight`, off each demand's entry. */
  subtractService(station: number, weight: number, unserved: Float64Array): void {
    const customers = this.customers[station];
    customers.forEach((demand, index) => {
      unserved[demand] -= index === customers.length - 1 ? weight * this.lastPart[station] : weight;
    });
  }

  /** Takes customers in order of the price that they would pay, until the station's power runs out. */
  private price(station: number, appeals: Float64Array): void {
    const { ranked, breakEven } = this;
    let floor = this.logPrice[station] - 0.5;
    let count = this.rank(station, appeals, floor);
    while (floor > LOWEST_LOG_PRICE && this.sell(station, count, floor) < 1) {
      count = this.rank(station, appeals, (floor = Math.max(LOWEST_LOG_PRICE, floor - 3)));
    }
    // The first customer whose own break-even price already fills the station.
    let taken = 0;
    let most = count;
    while (taken < most) {
      const middle = (taken + most) >> 1;
      if (this.sell(station, middle + 1, breakEven[middle]) >= 1) most = middle;
      else taken = middle + 1;
    }
    let logPrice = taken < count ? breakEven[taken] : floor;
    const ceiling = taken > 0 ? breakEven[taken - 1] : logPrice;
    const loadWithout = this.sell(station, taken, logPrice);
    const isShared = loadWithout < 1 && taken < count;
    this.lastPart[station] = isShared
      ? (1 - loadWithout) / (this.sell(station, taken + 1, logPrice) - loadWithout)
      : 1;
    for (let step = 0; step < 3 && loadWithout > 1 && Math.abs(this.load - 1) > 0.01; step++) {
      const next = logPrice + (this.load * Math.log(this.load)) / Math.max(this.slope, 0.05 * this.load);
      logPrice = Math.max(taken < count ? breakEven[taken] : floor, Math.min(ceiling, next));
      this.sell(station, taken, logPrice);
    }
    this.worth[station] = Math.exp(logPrice) + Math.max(0, this.earnings);
    this.logPrice[station] = logPrice;
    const customers = this.customers[station];
    customers.length = taken + (isShared ? 1 : 0);
    for (let index = 0; index < customers.length; index++) customers[index] = ranked[index];
  }

  /** Sorts the demands that would pay a log price above `floor`, keenest first. Returns how many there are. */
  private rank(station: number, appeals: Float64Array, floor: number): number {
    const { ranked, breakEven } = this;
    const logGain = this.curve.logGain[station];
    let count = 0;
    for (let demand = 0; demand < appeals.length; demand++) {
      const logPrice = logGain[demand] - appeals[demand];
      if (!(logPrice > floor)) continue;
      let slot = count++;
      for (; slot > 0 && breakEven[slot - 1] < logPrice; slot--) {
        breakEven[slot] = breakEven[slot - 1];
        ranked[slot] = ranked[slot - 1];
      }
      breakEven[slot] = logPrice;
      ranked[slot] = demand;
    }
    return count;
  }

  /** Sells to the first `count` ranked demands. Returns the load, and sets it with its slope and the earnings. */
  private sell(station: number, count: number, logPrice: number): number {
    const { curve } = this;
    const logGain = curve.logGain[station];
    let spend = 0;
    let slope = 0;
    let earnings = 0;
    for (let index = 0; index < count; index++) {
      const demand = this.ranked[index];
      curve.at(logGain[demand] - logPrice);
      spend += curve.size[demand] * curve.spend;
      slope += curve.size[demand] * curve.spend * curve.elasticity;
      earnings += this.offer[demand] - curve.size[demand] * curve.cost;
    }
    const price = Math.exp(logPrice);
    this.slope = slope / price;
    this.earnings = earnings;
    return (this.load = spend / price);
  }
}
