import { sortedBy, sumOf } from '../../collections.js';

/** The most that leaving out `spareMbps` of these demands saves in terminals. It lets the last one be left out in part, so no choice saves more. */
export function mostSaving(
  { terminalsCost, demandMbps }: Record<'terminalsCost' | 'demandMbps', Float64Array>,
  demands: Iterable<number>,
  spareMbps: number,
): number {
  const able = [...demands].filter((demand) => terminalsCost[demand] > 0 && demandMbps[demand] <= spareMbps);
  let leftMbps = spareMbps;
  return sumOf(
    sortedBy(able, (demand) => -terminalsCost[demand] / demandMbps[demand]),
    (demand) => {
      const mbps = Math.min(leftMbps, demandMbps[demand]);
      leftMbps -= mbps;
      return (terminalsCost[demand] * mbps) / demandMbps[demand];
    },
  );
}
