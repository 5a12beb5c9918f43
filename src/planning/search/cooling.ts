import type { Deadline } from './deadline.js';

/** When the clock is this far ahead of the moves, it sets the temperature, so that a run that is cut still cools. */
const CLOCK_LEAD = 0.15;

/** The temperature of an annealing run that starts now, by the share of its moves that are done. */
export function coolingOf(
  [hot, cold]: readonly [number, number],
  deadline: Deadline,
): (done: number) => number {
  const seconds = deadline.secondsLeft;
  return (done) => {
    const byClock = (1 - deadline.secondsLeft / seconds - CLOCK_LEAD) / (1 - CLOCK_LEAD);
    if (byClock > done) deadline.noteTimeout();
    return hot * (cold / hot) ** (byClock > done ? byClock : done);
  };
}
