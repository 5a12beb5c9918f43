// With a price λ_c on each cell's load and ν on the sum of all loads, serving a demand with c as its strongest serving cell
// costs at least ν × total load + λ_c × load on c. The loads are lower limits, as in reuse/bounds/service-options.ts.
import { clamp, groupBy, range } from '../../../../collections.js';
import type { DemandOptions } from '../../../reuse/bounds/service-options.js';
import { listedCount, type DemandPrices } from './demand-prices.js';

/** The most that a price moves in one adjustment, as a share of the price of load. */
const PACE = 0.03;
/** The price of all load moves at full pace when the cells are over or under by a third. */
const LOAD_SENSITIVITY = 3;

export interface CellLoads {
  options: DemandOptions[];
  stationOf: Int32Array;
  maxLoad: number;
}

export class CellPrices implements DemandPrices {
  readonly stationsOf: number[][];
  readonly cost: Float64Array;
  readonly otherCost: Float64Array;
  readonly rebate: Float64Array;
  readonly credit = 0;
  /** By demand and listed station: its ways to serve, as indices into the demand's options. */
  private readonly ways: number[][][];
  private readonly otherLoad: number[];
  private readonly cheapestWay: Int32Array;
  private readonly cellPrice: Float64Array;

  constructor(
    private readonly loads: CellLoads,
    stationCount: number,
    leastCount: number,
    private loadPrice: number,
  ) {
    const { options, stationOf } = loads;
    const listed = listedCount(stationCount, leastCount);
    // Options are in rising order of total load, so stations come in order of their best.
    const byStation = options.map(({ cell }) => [
      ...groupBy(range(cell.length), (way) => stationOf[cell[way]]),
    ]);
    this.stationsOf = byStation.map((all) => all.slice(0, listed).map(([station]) => station));
    this.ways = byStation.map((all) => all.slice(0, listed).map(([, ways]) => ways));
    this.otherLoad = options.map(({ totalLoad, unlistedLoad }, demand) =>
      Math.min(
        unlistedLoad,
        byStation[demand].length > listed ? totalLoad[byStation[demand][listed][1][0]] : Infinity,
      ),
    );
    this.cost = new Float64Array(this.stationsOf.flat().length);
    this.cheapestWay = new Int32Array(this.cost.length);
    this.otherCost = new Float64Array(options.length);
    this.rebate = new Float64Array(stationCount);
    this.cellPrice = new Float64Array(stationOf.length);
    this.write();
  }

  adjust(served: Float64Array, servedByOther: Float64Array, built: Float64Array): void {
    const { options, stationOf, maxLoad } = this.loads;
    const cellLoad = new Float64Array(stationOf.length);
    let option = 0;
    let allLoad = 0;
    let capacity = 0;
    options.forEach(({ cell, load, totalLoad }, demand) => {
      if (servedByOther[demand] > 0) allLoad += servedByOther[demand] * this.otherLoad[demand];
      for (const end = option + this.ways[demand].length; option < end; option++) {
        const way = this.cheapestWay[option];
        cellLoad[cell[way]] += served[option] * load[way];
        allLoad += served[option] * totalLoad[way];
      }
    });
    cellLoad.forEach((load, cell) => {
      const part = built[stationOf[cell]];
      capacity += part * maxLoad;
      const change = PACE * (this.loadPrice + this.cellPrice[cell]) * clamp(load / maxLoad - part, -1, 1);
      this.cellPrice[cell] = Math.max(0, this.cellPrice[cell] + change);
    });
    if (capacity > 0)
      this.loadPrice *= Math.exp(PACE * clamp(LOAD_SENSITIVITY * (allLoad / capacity - 1), -1, 1));
    this.write();
  }

  private write(): void {
    const { loadPrice, cellPrice, cost, rebate } = this;
    const { options, stationOf, maxLoad } = this.loads;
    let option = 0;
    cost.fill(Infinity);
    options.forEach(({ cell, load, totalLoad }, demand) => {
      this.otherCost[demand] = loadPrice * this.otherLoad[demand];
      for (const ways of this.ways[demand]) {
        for (const way of ways) {
          const price = loadPrice * totalLoad[way] + cellPrice[cell[way]] * load[way];
          if (price >= cost[option]) continue;
          cost[option] = price;
          this.cheapestWay[option] = way;
        }
        option++;
      }
    });
    rebate.fill(0);
    cellPrice.forEach((price, cell) => (rebate[stationOf[cell]] += maxLoad * (loadPrice + price)));
  }
}
