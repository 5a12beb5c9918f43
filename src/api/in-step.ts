import { setImmediate as nextTurn } from 'node:timers/promises';

let turn: Promise<void> | undefined;

/** Holds requests that arrive together until they can go on in one tick, in which Prisma merges their lookups. */
export function inStep(): Promise<void> {
  return (turn ??= nextTurn().then(() => (turn = undefined)));
}
