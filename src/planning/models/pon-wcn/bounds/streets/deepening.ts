import type { Deadline } from '../../../../search/deadline.js';

/** Each round should take this many times the work of the last, so that the earlier ones add only a half. */
const WORK_GROWTH = 3;
/** As shares of the known cost: the first rise of the limit, the largest, and the least that is worth a round. */
const FIRST_RISE = 0.01;
const MOST_RISE = 0.035;
const LEAST_RISE = 0.0005;
/** Of the time left: what a round is planned to fill, and where it is given up so that a lower limit can be tried. */
const PLANNED_SHARE = 0.5;
const MOST_SHARE = 0.8;
/** Rounds with less work than this say nothing about its growth. */
const LEAST_WORK = 50;

/** DONE proves the limit, and ENOUGH also ends the search. TOO_HIGH asks for a lower one. */
export interface Round {
  verdict: 'DONE' | 'ENOUGH' | 'TOO_HIGH';
  work: number;
}

/**
 * Proves one limit after another from `from` toward `knownCost`, so that a search cut short has still gained.
 * Work grows about exponentially with the limit, which sizes each rise. Returns the last limit proven.
 */
export function deepen(
  from: number,
  knownCost: number,
  deadline: Deadline,
  round: (limit: number, deadline: Deadline) => Round,
): number {
  let proven = from;
  let rise = FIRST_RISE * knownCost;
  let ceiling = Infinity;
  let lastWork = LEAST_WORK;
  while (proven < knownCost && rise >= LEAST_RISE * knownCost && !deadline.hasPassed()) {
    const limit = Math.min(knownCost, proven + rise);
    const secondsBefore = deadline.secondsLeft;
    const { verdict, work } = round(limit, deadline.share(MOST_SHARE));
    if (verdict === 'ENOUGH' || (verdict === 'DONE' && limit === knownCost)) return limit;
    if (verdict === 'TOO_HIGH') {
      ceiling = limit;
      rise = (ceiling - proven) / 2;
      continue;
    }
    const growthRate = Math.log(Math.max(LEAST_WORK, work) / lastWork) / (limit - proven);
    const affordable = (PLANNED_SHARE * deadline.secondsLeft) / (secondsBefore - deadline.secondsLeft);
    if (affordable < WORK_GROWTH) deadline.noteTimeout();
    [proven, lastWork] = [limit, Math.max(LEAST_WORK, work)];
    const byWork = Math.log(Math.min(WORK_GROWTH, affordable)) / Math.max(Number.EPSILON, growthRate);
    rise = Math.min(byWork, MOST_RISE * knownCost, (ceiling - proven) / 2);
  }
  return proven;
}
