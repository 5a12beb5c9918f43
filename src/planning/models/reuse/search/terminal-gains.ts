// The terminals' patterns as tables, since the search asks for them at every entry of every list.
import { getOrAdd } from '../../../collections.js';
import { gainOf } from '../../../radio/gain-table.js';
import { terminalLossDb, type TerminalPattern } from '../../../radio/terminal.js';

/** Of a full turn. A step of 0.02° changes the gain of a 45° beam by at most 0.02 dB. */
const BEARING_STEPS = 16_384;
export const BEARING_MASK = BEARING_STEPS - 1;

export const bearingStep = (bearingDeg: number): number =>
  Math.round((bearingDeg * BEARING_STEPS) / 360) & BEARING_MASK;

const tables = new Map<string, Float32Array>();
/** 4 MB. Past it, the tables are dropped and made again. */
const MOST_TABLES = 64;

/** The gain of a terminal at each difference of two bearings, in steps and under the mask. */
export function gainTableOf(pattern: TerminalPattern): Float32Array {
  if (tables.size > MOST_TABLES) tables.clear();
  return getOrAdd(tables, `${pattern.beamwidthDeg} ${pattern.frontToBackDb}`, () =>
    new Float32Array(BEARING_STEPS).map((_, step) =>
      gainOf(terminalLossDb(pattern, (360 * step) / BEARING_STEPS, 0)),
    ),
  );
}
