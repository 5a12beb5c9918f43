/** The radio's limits as prices. Any prices give a valid bound; `adjust` only looks for good ones. */
export interface DemandPrices {
  /** By demand: the stations that get a flow of their own. Together, in this order, they are the options. */
  readonly stationsOf: readonly (readonly number[])[];
  /** By option: the price of the radio resources that the service uses. */
  readonly cost: Float64Array;
  /** By demand: the least such price at any other station. */
  readonly otherCost: Float64Array;
  /** By station: the price of the resources that it brings. */
  readonly rebate: Float64Array;
  /** The price of the resources that exist whatever is built. */
  readonly credit: number;
  /** `served` is by option, `servedByOther` by demand, and `built` by station. */
  adjust(served: Float64Array, servedByOther: Float64Array, built: Float64Array): void;
}

/** A plan builds few of a demand's nearest candidates, so each demand lists those of about this many built stations. */
const BUILT_STATIONS_LISTED = 3;

export function listedCount(stationCount: number, leastCount: number): number {
  return Math.ceil((BUILT_STATIONS_LISTED * stationCount) / Math.max(1, leastCount));
}
