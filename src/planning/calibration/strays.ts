import { groupBy } from '../collections.js';
import { median, type Sample } from './samples.js';

/** Over three standard deviations of the usual shadowing. */
export const STRAY_DB = 30;
const STRAY_DISTANCE_FACTOR = 3;
const FREE_SPACE_SLOPE_DB = 20;

/**
 * Networks give one cell id to several cells, so a long drive hears a namesake. Its samples are far beyond the
 * cell's usual ones, and much stronger than even free space would carry those. No fit could explain them.
 */
export function straysAmong(samples: readonly Sample[]): Set<Sample> {
  const overFreeSpaceDb = ({ lossDb, decades }: Sample): number => lossDb - FREE_SPACE_SLOPE_DB * decades;
  const strays = [...groupBy(samples, ({ group, stationId }) => group ?? stationId).values()].flatMap(
    (own) => {
      const [usualDb, usualM] = [
        median(own.map(overFreeSpaceDb)),
        median(own.map(({ distanceM }) => distanceM)),
      ];
      return own.filter(
        (sample) =>
          sample.distanceM > STRAY_DISTANCE_FACTOR * usualM && overFreeSpaceDb(sample) < usualDb - STRAY_DB,
      );
    },
  );
  return new Set(strays);
}
