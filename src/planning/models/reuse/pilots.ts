import type { Instance } from '../../instance.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';

/** Up to this many pairs of a station and a test point, all are worked out. It takes about a second. */
const MOST_WHOLE_PAIRS = 2_000_000;
const LEAST_STATIONS_HEARD = 300;

export interface Pilots {
  /** By station, then test point: the linear SNR of its cells together, or without cooperation of its best. */
  snr: Float64Array[];
  /** If false, far stations count as silent. That is safe for a search, but not for a bound. */
  areWhole: boolean;
}

/** A point that its near stations cannot cover hears them all, so whether a point can be covered is always exact. */
export function pilotsOf(
  { linkModel, parameters: { radio, wcn }, testPoints }: Instance,
  stations: readonly Site[],
): Pilots {
  const snrPerGain = linkModel.snrPerGain(wcn.pilotPowerDbm ?? radio.stationPowerDbm);
  const heard = Math.max(LEAST_STATIONS_HEARD, Math.floor(MOST_WHOLE_PAIRS / testPoints.length));
  const snr = stations.map(() => new Float64Array(testPoints.length));
  const together = (one: number, other: number): number =>
    wcn.cooperation ? one + other : Math.max(one, other);
  testPoints.forEach((site, point) => {
    const listenTo = (count: number): number => {
      let total = 0;
      linkModel.gains.around(stations, site, count, (station, sector, gain) => {
        snr[station][point] = together(sector === 0 ? 0 : snr[station][point], snrPerGain * gain);
        total = together(total, snrPerGain * gain);
      });
      return total;
    };
    if (listenTo(heard) < fromDb(wcn.coverageSnrDb) && heard < stations.length) listenTo(stations.length);
  });
  return { snr, areWhole: heard >= stations.length };
}
