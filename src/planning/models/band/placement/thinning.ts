import { sortedBy } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Allocator } from '../allocation/allocator.js';
import { Coverage } from '../../stations/coverage.js';

/** Above this many open stations, this share of them is tried at once, since each try takes a market of them all. */
const MANY_STATIONS = 120;
const BATCH_SHARE = 0.1;

/** Closes stations of a feasible set, dearest first, while it stays feasible and there is time. */
export function thinned(
  allocator: Allocator,
  start: readonly number[],
  costOf: (station: number) => number,
  deadline: Deadline,
): number[] {
  const { problem } = allocator;
  const coverage = new Coverage(problem, start);
  let open = [...start];
  const close = (batch: number[]): void => {
    if (deadline.hasPassed()) return;
    const closed = batch.filter((station) => {
      const isSpare = coverage.shortfall(station) === 0;
      if (isSpare) coverage.change(station, -1);
      return isSpare;
    });
    const rest = open.filter((station) => !closed.includes(station));
    if (closed.length === 0 || allocator.excess(rest, 0) === 0) return void (open = rest);
    for (const station of closed) coverage.change(-1, station);
    const half = closed.length >> 1;
    if (half > 0) [closed.slice(0, half), closed.slice(half)].forEach(close);
  };
  const waiting = sortedBy(start, (station) => -costOf(station)).filter(
    (station) => !problem.isForced[station],
  );
  while (waiting.length > 0)
    close(waiting.splice(0, open.length > MANY_STATIONS ? Math.ceil(BATCH_SHARE * open.length) : 1));
  return open;
}
