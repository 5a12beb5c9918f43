import { clamp } from '../../../../collections.js';
import type { Deadline } from '../../../../search/deadline.js';

/** Each round should take this many times the work of the last, so that the earlier ones add only a third. */
const WORK_GROWTH = 4;
/** As shares of the known cost: the first rise of the limit, the largest, and the least that is worth a round. */
const [FIRST_RISE, MOST_RISE, LEAST_RISE] = [0.01, 0.05, 0.0005];
/** A round's time is a forecast, so the last is planned to fill only this share of what is left. */
const TIME_SHARE = 0.7;
/** Rounds with less work than this say nothing about its growth. */
const LEAST_WORK = 50;

/** DONE proves the limit. TOO_WIDE asks for a lower one. */
export type Round = { verdict: 'DONE' | 'ENOUGH' | 'TOO_WIDE' | 'OUT_OF_TIME'; work: number };

/**
 * Proves one limit after another from `from` toward `knownCost`, so that a search cut short has still gained.
 * Work grows about exponentially with the limit, which sizes each rise. Returns the last limit proven.
 */
export function deepen(
  from: number,
  knownCost: number,
  deadline: Deadline,
  round: (limit: number) => Round,
): number {
  let [proven, rise, ceiling, lastWork] = [from, FIRST_RISE * knownCost, Infinity, LEAST_WORK];
  while (proven < knownCost && rise >= LEAST_RISE * knownCost) {
    const [limit, secondsBefore] = [Math.min(knownCost, proven + rise), deadline.secondsLeft];
    const { verdict, work } = round(limit);
    if (verdict === 'OUT_OF_TIME') break;
    if (verdict === 'ENOUGH') return limit;
    if (verdict === 'TOO_WIDE') {
      ceiling = limit;
      rise = (ceiling - proven) / 2;
      continue;
    }
    const growthRate = Math.log(Math.max(LEAST_WORK, work) / lastWork) / (limit - proven);
    const riseFor = (growth: number): number =>
      clamp(Math.log(growth) / Math.max(Number.EPSILON, growthRate), 0, MOST_RISE * knownCost);
    [proven, lastWork] = [limit, Math.max(LEAST_WORK, work)];
    rise = Math.min(riseFor(WORK_GROWTH), (ceiling - proven) / 2);
    const affordable = (TIME_SHARE * deadline.secondsLeft) / (secondsBefore - deadline.secondsLeft);
    if (proven === knownCost || !(affordable < WORK_GROWTH ** 2)) continue;
    // There is time for only one more round, so it goes as far as it can.
    rise = Math.min(riseFor(affordable), (ceiling - proven) / 2);
    deadline.noteTimeout();
  }
  return proven;
}
