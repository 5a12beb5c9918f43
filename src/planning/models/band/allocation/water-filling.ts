import { groupBy } from '../../../collections.js';
import type { RadioProblem } from '../radio-problem.js';
import { allocationOf, snrByDemand, type Allocation, type PowerShare } from './allocation.js';
import type { DemandCurve } from './demand-curve.js';
import { LOWEST_LOG_PRICE } from './power-market.js';

const SWEEPS = 12;
/** A station that brings less of a demand's SNR than this is not worth coordinating. */
const LEAST_CONTRIBUTION = 0.02;

/**
 * Sets the shares of one station to need the least bandwidth, given the SNR that each demand has from others.
 * Returns the station's log price. The shares add up to more than 1 only if their minimums do.
 */
export function waterFill(
  problem: RadioProblem,
  curve: DemandCurve,
  shares: readonly PowerShare[],
  startLogPrice: number,
  otherSnr?: Float64Array,
): number {
  let low = LOWEST_LOG_PRICE;
  let high = -LOWEST_LOG_PRICE;
  let logPrice = startLogPrice;
  let load = 0;
  for (let round = 0; round < 60; round++) {
    const price = Math.exp(logPrice);
    let slope = 0;
    load = 0;
    for (const entry of shares) {
      const { station, demand } = entry;
      curve.at(curve.logGain[station][demand] - logPrice);
      const whole = (curve.size[demand] * curve.spend) / price;
      const wanted = otherSnr ? whole - otherSnr[demand] / problem.snr[station][demand] : whole;
      load += entry.share = Math.max(problem.minShare, wanted);
      if (wanted > problem.minShare) slope += whole * curve.elasticity;
    }
    if (Math.abs(load - 1) < 1e-4 || high - low < 1e-3) break;
    if (load > 1) low = logPrice;
    else high = logPrice;
    const next = slope > 0 ? logPrice + (load * Math.log(load)) / slope : logPrice + (load > 1 ? 2 : -8);
    logPrice = next > low && next < high ? next : (low + high) / 2;
  }
  const floor = shares.length * problem.minShare;
  if (load > floor && floor <= 1 && load > 0.999) {
    const scale = (1 - floor) / (load - floor);
    for (const entry of shares) entry.share = problem.minShare + (entry.share - problem.minShare) * scale;
  }
  return logPrice;
}

/** Drops the slivers from a market's sales, and refills station by station. The result heeds `minShare`. */
export function tidied(problem: RadioProblem, curve: DemandCurve, sales: readonly PowerShare[]): Allocation {
  const signal = ({ station, demand, share }: PowerShare): number => share * problem.snr[station][demand];
  const shares = [...groupBy(sales, ({ demand }) => demand).values()].flatMap((offers) => {
    const strongest = Math.max(...offers.map(signal));
    return offers
      .filter((offer) => {
        const isWorthwhile =
          signal(offer) >= LEAST_CONTRIBUTION * strongest && offer.share >= problem.minShare;
        return isWorthwhile || signal(offer) === strongest;
      })
      .map((offer) => ({ ...offer }));
  });
  const snr = snrByDemand(problem, shares);
  const stations = [...groupBy(shares, ({ station }) => station).values()];
  const logPrices = stations.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    stations.forEach((own, index) => {
      for (const entry of own) snr[entry.demand] = Math.max(0, snr[entry.demand] - signal(entry));
      logPrices[index] = waterFill(problem, curve, own, logPrices[index], snr);
      for (const entry of own) snr[entry.demand] += signal(entry);
    });
  }
  return allocationOf(problem, curve, shares);
}
