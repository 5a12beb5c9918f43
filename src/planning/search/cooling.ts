import type { Deadline } from './deadline.js';

/** When the clock is this far ahead of the moves, it sets the temperature, so that a run that is cut still cools. */
const CLOCK_LEAD = 0.15;

/** How far a run that starts now has come, from 0 to 1, by the share of its moves that are done. */
export function progressOf(deadline: Deadline): (done: number) => number {
  const seconds = deadline.secondsLeft;
  return (done) => {
    const byClock = (1 - deadline.secondsLeft / seconds - CLOCK_LEAD) / (1 - CLOCK_LEAD);
    if (byClock > done) deadline.noteTimeout();
    return byClock > done ? byClock : done;
  };
}

export function temperatureAt([hot, cold]: readonly [number, number], progress: number): number {
  return hot * (cold / hot) ** progress;
}

/** The temperature of an annealing run that starts now, by the share of its moves that are done. */
export function coolingOf(
  temperatures: readonly [number, number],
  deadline: Deadline,
): (done: number) => number {
  const progressAt = progressOf(deadline);
  return (done) => temperatureAt(temperatures, progressAt(done));
}
