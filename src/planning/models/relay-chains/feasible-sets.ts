import { minOf, range } from '../../collections.js';
import type { Deadline } from '../../search/deadline.js';
import { MOST_SETS, type ChainWalker } from './chain-walker.js';

/** By subscriber: the sets of relays, shortest first, that can form a chain for it and hold no smaller such set. */
export type FeasibleSets = number[][][];

/** Null if the deadline passed. A subscriber that needs no relay has the empty set alone. */
export function feasibleSets(walker: ChainWalker, deadline: Deadline): FeasibleSets | null {
  const { needed, cell } = walker;
  const sets: FeasibleSets = needed.map(() => []);
  const known = needed.map(() => new Set<string>());
  let [waiting, count, visits, isLate] = [range(needed.length), 0, 0, false];
  for (let length = 0; length <= walker.mostRelays && waiting.length > 0; length++) {
    const floor = minOf(waiting, (subscriber) => needed[subscriber]);
    walker.walk(
      range(cell.relays.length),
      length,
      () => (isLate ? Infinity : floor),
      (chain, quality) => {
        if (chain.length < length) return;
        if (++visits % 1024 === 0) isLate = deadline.hasPassed();
        let found: { set: number[]; keys: string[] } | undefined;
        for (const subscriber of waiting) {
          if (!(walker.toSubscriber(chain, quality, subscriber) >= needed[subscriber])) continue;
          const { set, keys } = (found ??= withSubsetKeys(chain));
          if (keys.some((key) => known[subscriber].has(key))) continue;
          known[subscriber].add(keys[keys.length - 1]);
          sets[subscriber].push(set);
          if (++count > MOST_SETS) throw walker.tooMany();
        }
      },
    );
    waiting = waiting.filter((subscriber) => sets[subscriber].at(0)?.length !== 0);
  }
  return isLate ? null : sets;
}

/** The last key is the whole set's. */
function withSubsetKeys(chain: readonly number[]): { set: number[]; keys: string[] } {
  const set = chain.toSorted((one, other) => one - other);
  return { set, keys: set.reduce((keys, relay) => [...keys, ...keys.map((key) => `${key},${relay}`)], ['']) };
}
