// The flow relaxation with its multipliers held fixed, which leaves facility location with an offer for each demand. A
// customer's multipliers are paid on the way to every built station, so it pays at least its dearest multiplier to an open one.
import type { PricedCustomer, FlowMultipliers } from './flow-bound.js';
import type { StationRows } from './station-rows.js';

/** Steps aim this share of the budget past the edge, or they would only creep up to it. */
const OVERSHOOT = 0.002;
const SUM_ERROR = 1e-9;

interface State {
  /** By demand. */
  offer: Float64Array;
  paidMultiplier: Float64Array;
}

/** For a relaxation whose customers are demands and stations. */
export class MultiplierRows implements StationRows {
  readonly worth: Float64Array;
  readonly steps = 4;
  private readonly demands: PricedCustomer[];
  private readonly netPrice: Float64Array;
  private readonly constant: number;
  /** By station: the demands that list it, with its cost and multiplier for each. */
  private readonly lists: { demands: number[]; costs: number[]; multipliers: number[] }[];
  private readonly states: State[];
  private readonly unserved: Float64Array;
  private budget = 0;

  constructor({ constant, netPrice, customers }: FlowMultipliers) {
    this.constant = constant;
    this.demands = customers.filter(({ need }) => need > 0);
    this.netPrice = netPrice.slice();
    for (const { need, stations, multipliers } of customers)
      if (need === 0) this.netPrice[stations[0]] += multipliers[0];
    this.lists = Array.from(netPrice, () => ({ demands: [], costs: [], multipliers: [] }));
    this.demands.forEach(({ stations, costs, multipliers }, demand) =>
      stations.forEach((station, own) => {
        this.lists[station].demands.push(demand);
        this.lists[station].costs.push(costs[own]);
        this.lists[station].multipliers.push(multipliers[own]);
      }),
    );
    this.worth = new Float64Array(netPrice.length);
    this.unserved = new Float64Array(this.demands.length);
    this.states = [
      { offer: Float64Array.from(this.demands, ({ offer }) => offer), paidMultiplier: this.unserved.slice() },
    ];
  }

  descend(open: readonly number[]): void {
    const { offer, paidMultiplier } = this.states[open.length - 1];
    const state = (this.states[open.length] ??= {
      offer: offer.slice(),
      paidMultiplier: paidMultiplier.slice(),
    });
    state.offer.set(offer);
    state.paidMultiplier.set(paidMultiplier);
    const { demands, multipliers } = this.lists[open[open.length - 1]];
    demands.forEach(
      (demand, index) =>
        (state.paidMultiplier[demand] = Math.max(paidMultiplier[demand], multipliers[index])),
    );
  }

  evaluate(open: readonly number[], undecided: readonly number[], _more: number, budget: number): number {
    const state = this.states[open.length];
    let need = this.constant - (this.budget = budget) * (1 + SUM_ERROR);
    for (const offer of state.offer) need += offer;
    for (const station of open) need -= this.worthOf(station, state);
    for (const station of undecided) this.worth[station] = this.worthOf(station, state);
    return need;
  }

  tighten(open: readonly number[], best: readonly number[], excess: number): void {
    const { offer, paidMultiplier } = this.states[open.length];
    const unserved = this.unserved.fill(1);
    for (const station of [...open, ...best]) {
      const { demands, costs, multipliers } = this.lists[station];
      for (let index = 0; index < demands.length; index++) {
        const demand = demands[index];
        if (offer[demand] > costs[index] + Math.max(multipliers[index], paidMultiplier[demand]))
          unserved[demand]--;
      }
    }
    let squares = 0;
    for (const part of unserved) squares += part * part;
    const length = squares > 0 ? (excess + OVERSHOOT * this.budget) / squares : 0;
    for (let demand = 0; demand < offer.length; demand++) {
      const most = this.demands[demand].escapeCost + paidMultiplier[demand];
      offer[demand] = Math.min(most, offer[demand] + length * unserved[demand]);
    }
  }

  private worthOf(station: number, { offer, paidMultiplier }: State): number {
    const { demands, costs, multipliers } = this.lists[station];
    let worth = -this.netPrice[station];
    for (let index = 0; index < demands.length; index++) {
      const demand = demands[index];
      const gain = offer[demand] - costs[index] - Math.max(multipliers[index], paidMultiplier[demand]);
      if (gain > 0) worth += gain;
    }
    return worth;
  }
}
