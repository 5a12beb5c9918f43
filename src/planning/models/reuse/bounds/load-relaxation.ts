// Capacitated facility location, relaxed by Lagrange. For prices π ≥ 0 on the cells' loads ℓ, every plan whose
// stations fit a budget has
//
//   Σ π ℓ  ≥  Σ_k min(u_k, θ d_k) − θ × spare − max over such stations of Σ_m worth_m,
//   worth_m = maxLoad × Σ_{c of m} (ν + λ_c) + Σ_k max(0, u_k − least over m's options of (ν total + (π_c + λ_c) load)).
//
// u prices "demand k is served", θ the traffic left out, λ each cell's limit, and ν the sum of those limits, which
// alone counts the load on a demand's other serving cells. With π = 0, a positive value proves that no such plan exists.
import { range, sumOf } from '../../../collections.js';
import type { ReuseProblem } from '../reuse-problem.js';
import type { ServiceOptions } from './service-options.js';

/** Smooths the subgradient, whose sign flips as stations drop in and out. */
const MOMENTUM = 0.7;
/** The first offers are this multiple of each demand's cheapest option. */
const FIRST_OFFER = 1.2;
/** A sum of thousands of terms is trusted to this share of their size. */
const SUM_ERROR = 1e-9;

export interface Budget {
  /** By station. */
  costs: readonly number[];
  most: number;
}

export interface Multipliers {
  /** u, by demand. */
  offer: Float64Array;
  drift: Float64Array;
  /** λ, by cell. */
  cellPrice: Float64Array;
  /** ν */
  loadPrice: number;
  /** θ */
  leftOutPrice: number;
}

export interface Relaxed {
  value: number;
  /** By station: what a plan that builds it adds to the value. */
  surcharge: Float64Array;
}

const clamped = (value: number): number => Math.max(-1, Math.min(1, value));

export class LoadRelaxation {
  private readonly problem: ReuseProblem;
  private readonly worth: Float64Array;
  private readonly usage: Float64Array;
  private readonly price: Float64Array;
  private readonly ranked: number[];
  /** Each station's best option for each demand that it gains from. */
  private readonly deals: { demand: number[]; option: number[]; gain: number[] } = {
    demand: [],
    option: [],
    gain: [],
  };
  private dealCount = 0;
  private readonly dealOf: Int32Array;
  private marginalWorth = 0;

  constructor(
    private readonly options: ServiceOptions,
    private readonly budget: Budget,
  ) {
    const { stations, cells, isForced } = (this.problem = options.problem);
    this.worth = new Float64Array(stations.length);
    this.usage = new Float64Array(stations.length);
    this.dealOf = new Int32Array(stations.length);
    this.price = new Float64Array(cells.length);
    this.ranked = range(stations.length).filter((station) => !isForced[station]);
  }

  firstMultipliers(prices: Float64Array, loadPrice: number): Multipliers {
    const { demandMbps, maxLoad, demands } = this.problem;
    const offer = Float64Array.from(this.options.byDemand, ({ cell, load, totalLoad }) => {
      let least = cell.length > 0 ? Infinity : loadPrice * maxLoad;
      cell.forEach(
        (one, option) =>
          (least = Math.min(least, loadPrice * totalLoad[option] + prices[one] * load[option])),
      );
      return FIRST_OFFER * least;
    });
    const leftOutPrice = (2 * sumOf(demands, (demand) => offer[demand])) / sumOf(demandMbps, Number);
    const drift = new Float64Array(offer.length);
    const cellPrice = new Float64Array(prices.length);
    return { offer, drift, cellPrice, loadPrice, leftOutPrice };
  }

  /** Improves `multipliers` in place, by steps that are shares of their own size. Stops once above `enough`. */
  solve(
    prices: Float64Array,
    multipliers: Multipliers,
    steps: number,
    [long, short]: [number, number],
    enough = Infinity,
  ): Relaxed {
    const best = { value: -Infinity, surcharge: new Float64Array(this.worth.length) };
    for (let step = 0; step < steps && best.value <= enough; step++) {
      const value = this.evaluate(prices, multipliers);
      if (value > best.value) {
        best.value = value;
        for (const station of this.ranked)
          best.surcharge[station] = Math.max(
            0,
            this.marginalWorth * this.budget.costs[station] - this.worth[station],
          );
      }
      this.move(multipliers, long * (short / long) ** (step / steps), enough === Infinity);
    }
    return best;
  }

  private evaluate(prices: Float64Array, { offer, cellPrice, loadPrice, leftOutPrice }: Multipliers): number {
    const { problem, worth, price, deals, dealOf } = this;
    const { stationOf, spareMbps } = problem;
    worth.fill(0);
    for (let cell = 0; cell < price.length; cell++) {
      price[cell] = prices[cell] + cellPrice[cell];
      worth[stationOf[cell]] += problem.maxLoad * (loadPrice + cellPrice[cell]);
    }
    dealOf.fill(-1);
    let offered = 0;
    let count = 0;
    for (const demand of problem.demands) {
      const { cell, load, totalLoad, unlistedLoad } = this.options.byDemand[demand];
      // An offer above what needs no listed station would gain nothing.
      offer[demand] = Math.min(offer[demand], loadPrice * unlistedLoad);
      const mbps = problem.demandMbps[demand];
      const own = mbps <= spareMbps ? Math.min(offer[demand], leftOutPrice * mbps) : offer[demand];
      const firstDeal = count;
      offered += own;
      for (let option = 0; option < cell.length && loadPrice * totalLoad[option] < own; option++) {
        const gain = own - loadPrice * totalLoad[option] - price[cell[option]] * load[option];
        const station = stationOf[cell[option]];
        const isKnown = dealOf[station] >= firstDeal;
        const former = isKnown ? deals.gain[dealOf[station]] : 0;
        if (gain <= former) continue;
        const deal = isKnown ? dealOf[station] : (dealOf[station] = count++);
        deals.demand[deal] = demand;
        deals.option[deal] = option;
        deals.gain[deal] = gain;
        worth[station] += gain - former;
      }
    }
    this.dealCount = count;
    return offered * (1 - SUM_ERROR) - leftOutPrice * spareMbps - this.bestStations();
  }

  /** A fractional knapsack. Sets `usage` and `marginalWorth`. */
  private bestStations(): number {
    const { worth, usage, ranked } = this;
    const { costs } = this.budget;
    let left = this.budget.most;
    let total = 0;
    this.problem.isForced.forEach((isForced, station) => {
      usage[station] = Number(isForced);
      left -= usage[station] * costs[station];
      total += usage[station] * worth[station];
    });
    ranked.sort((one, other) => worth[other] * costs[one] - worth[one] * costs[other]);
    this.marginalWorth = 0;
    for (const station of ranked) {
      usage[station] = costs[station] <= left ? 1 : Math.max(0, left) / costs[station];
      total += usage[station] * worth[station];
      left -= usage[station] * costs[station];
      if (usage[station] === 1) continue;
      this.marginalWorth = worth[station] / costs[station];
      break;
    }
    return total;
  }

  private move(multipliers: Multipliers, length: number, movesLoadPrice: boolean): void {
    const { problem, deals, usage, price } = this;
    const { offer, drift, cellPrice, leftOutPrice } = multipliers;
    const { stationOf, maxLoad, demandMbps, spareMbps } = problem;
    const served = new Float64Array(offer.length);
    const loads = new Float64Array(price.length);
    let totalLoad = 0;
    let capacity = 0;
    let leftOutMbps = 0;
    for (let deal = 0; deal < this.dealCount; deal++) {
      const options = this.options.byDemand[deals.demand[deal]];
      const cell = options.cell[deals.option[deal]];
      const part = usage[stationOf[cell]];
      served[deals.demand[deal]] += part;
      loads[cell] += part * options.load[deals.option[deal]];
      totalLoad += part * options.totalLoad[deals.option[deal]];
    }
    for (const demand of problem.demands) {
      const ceiling = demandMbps[demand] <= spareMbps ? leftOutPrice * demandMbps[demand] : Infinity;
      drift[demand] = MOMENTUM * drift[demand] + (1 - MOMENTUM) * (1 - served[demand]);
      // An offer stays just over its ceiling, so that it can come back down soon.
      offer[demand] = Math.min(
        (1 + length) * ceiling,
        offer[demand] * (1 + length * Math.max(-2, drift[demand])),
      );
      if (offer[demand] >= ceiling) leftOutMbps += demandMbps[demand] * (1 - served[demand]);
    }
    for (let cell = 0; cell < loads.length; cell++) {
      const part = usage[stationOf[cell]];
      capacity += part * maxLoad;
      const change =
        (length / 2) * (multipliers.loadPrice + price[cell]) * clamped(loads[cell] / maxLoad - part);
      cellPrice[cell] = Math.max(0, cellPrice[cell] + change);
    }
    if (spareMbps > 0) multipliers.leftOutPrice *= 1 + (length / 2) * clamped(leftOutMbps / spareMbps - 1);
    if (movesLoadPrice && capacity > 0)
      multipliers.loadPrice *= 1 + (length / 2) * clamped(3 * (totalLoad / capacity - 1));
  }
}
