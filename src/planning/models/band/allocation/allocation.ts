import { groupBy, sumOf } from '../../../collections.js';
import { type RadioProblem } from '../radio-problem.js';
import { ROUNDING, type Ports } from '../../stations/site-choice.js';
import type { DemandCurve } from './demand-curve.js';

export interface PowerShare {
  station: number;
  demand: number;
  share: number;
}

export interface Allocation {
  shares: PowerShare[];
  /** By the exact formula. Infinity if the shares break a rule or leave out too much. */
  bandwidthMHz: number;
}

export const NO_ALLOCATION: Allocation = { shares: [], bandwidthMHz: Infinity };

export function snrByDemand(problem: RadioProblem, shares: readonly PowerShare[]): Float64Array {
  const snr = new Float64Array(problem.demandMbps.length);
  for (const { station, demand, share } of shares) snr[demand] += share * problem.snr[station][demand];
  return snr;
}

/** By port. A demand counts once on each port that serves it. */
export function trafficByPort(
  { demandMbps }: RadioProblem,
  shares: readonly PowerShare[],
  ports: Ports,
): number[] {
  const mbps = ports.map(() => 0);
  for (const [demand, own] of groupBy(shares, (share) => share.demand))
    for (const port of new Set(own.map(({ station }) => ports[station]))) mbps[port] += demandMbps[demand];
  return mbps;
}

export function allocationOf(problem: RadioProblem, curve: DemandCurve, shares: PowerShare[]): Allocation {
  const used = shares.filter(({ share }) => share > 0);
  const power = new Float64Array(problem.snr.length);
  const mbps = new Float64Array(problem.snr.length);
  for (const { station, demand, share } of used) {
    power[station] += share;
    mbps[station] += problem.demandMbps[demand];
    if (power[station] > 1 + ROUNDING || mbps[station] > problem.maxStationMbps * (1 + ROUNDING))
      return NO_ALLOCATION;
  }
  const snr = snrByDemand(problem, used);
  const isLeftOut = (demand: number): boolean => snr[demand] === 0;
  const leftOutMbps = sumOf(snr.keys(), (demand) => (isLeftOut(demand) ? problem.demandMbps[demand] : 0));
  const neededMHz = sumOf(snr.keys(), (demand) =>
    isLeftOut(demand) ? 0 : curve.bandwidthMHz(demand, snr[demand]),
  );
  return {
    shares: used.filter(({ demand }) => !isLeftOut(demand)),
    bandwidthMHz: leftOutMbps > problem.spareMbps ? Infinity : neededMHz,
  };
}
