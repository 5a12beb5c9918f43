import { getOrAdd, range, sortedBy, sumOf } from '../../../collections.js';
import type { RadioProblem } from '../radio-problem.js';

/** About the stations within two rings of a candidate. */
const NEIGHBOURS = 24;
/** An even sample of this many test points tells stations apart well enough. */
const POINTS_COMPARED = 200;

/** For a station, the others that are heard at the same places: the likeliest to take its place. */
export function similarStations({ snr, pilot, pointCount }: RadioProblem): (station: number) => number[] {
  const stride = Math.ceil(pointCount / POINTS_COMPARED);
  const points = range(pointCount).filter((point) => point % stride === 0);
  const profiles = snr.map((row, station) => {
    const signals = [...row.map(Math.log1p), ...points.map((point) => pilot[station][point])];
    const norm = Math.sqrt(sumOf(signals, (signal) => signal * signal)) || 1;
    return Float64Array.from(signals, (signal) => signal / norm);
  });
  const known = new Map<number, number[]>();
  return (station) =>
    getOrAdd(known, station, () => {
      const own = profiles[station];
      const others = range(profiles.length).filter((other) => other !== station);
      const unlikeness = (other: number): number => {
        let product = 0;
        for (let index = 0; index < own.length; index++) product += own[index] * profiles[other][index];
        return -product;
      };
      return sortedBy(others, unlikeness).slice(0, NEIGHBOURS);
    });
}
