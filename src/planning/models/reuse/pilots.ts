import type { Instance } from '../../instance.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import type { Tuning } from '../stations/tuning.js';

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
  { mostWholePilots, nearPilots }: Tuning,
): Pilots {
  const snrPerGain = linkModel.snrPerGain(wcn.pilotPowerDbm ?? radio.stationPowerDbm);
  const heard = stations.length * testPoints.length <= mostWholePilots ? stations.length : nearPilots;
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
