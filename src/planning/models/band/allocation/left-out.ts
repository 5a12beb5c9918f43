import { range, sortedBy } from '../../../collections.js';
import type { RadioProblem } from '../radio-problem.js';

export interface LeftOut {
  /** By demand, 0 to 1: the best choice if demands could be split. No choice of whole ones saves more. */
  part: Float64Array;
  /** By demand: a good choice of whole ones. */
  isWhole: Uint8Array;
}

/** The demands that save the most for their traffic, within `spareMbps`: a knapsack. A saving may be Infinity. */
export function leftOut({ demandMbps, spareMbps }: RadioProblem, saving: Float64Array): LeftOut {
  const part = new Float64Array(saving.length);
  const isWhole = new Uint8Array(saving.length);
  const light = range(saving.length).filter((demand) => demandMbps[demand] <= spareMbps);
  let partsLeftMbps = spareMbps;
  let wholeLeftMbps = spareMbps;
  for (const demand of sortedBy(light, (one) => -saving[one] / demandMbps[one])) {
    part[demand] = Math.max(0, Math.min(1, partsLeftMbps / demandMbps[demand]));
    partsLeftMbps -= demandMbps[demand];
    if (demandMbps[demand] > wholeLeftMbps) continue;
    isWhole[demand] = 1;
    wholeLeftMbps -= demandMbps[demand];
  }
  return { part, isWhole };
}
