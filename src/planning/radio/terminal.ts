// The customer's end of a link.
import type { Site } from '../scenario/features.js';
import type { RadioParameters } from '../scenario/parameters/radio.js';
import type { Terminal } from '../scenario/parameters/terminal.js';
import { degreesApart, parabolaDb, withOwn } from './antenna.js';

/** A relay receives on its own antenna, so only these sites have a terminal. */
export const hasTerminal = ({ roles }: Site): boolean =>
  roles.includes('DEMAND') || roles.includes('TEST_POINT');

export function terminalAt(site: Site, radio: RadioParameters): Terminal {
  return site.terminal ? withOwn(radio.terminal, site.terminal) : radio.terminal;
}

/** On its main beam, less the loss through the wall. */
export function terminalGainDb(site: Site, radio: RadioParameters): number {
  const { gainDb, entryLossDb } = terminalAt(site, radio);
  return hasTerminal(site) ? gainDb - entryLossDb : 0;
}

/** All that a terminal's pattern depends on. */
export type TerminalPattern = Pick<Terminal, 'beamwidthDeg' | 'frontToBackDb'>;

export const isDirectional = ({ beamwidthDeg, frontToBackDb }: TerminalPattern): boolean =>
  beamwidthDeg !== null && frontToBackDb > 0;

/** Toward one station, of a terminal that faces another. Each bearing is that of the terminal from the station. */
export function terminalLossDb(
  { beamwidthDeg, frontToBackDb }: TerminalPattern,
  bearingDeg: number,
  facedBearingDeg: number,
): number {
  if (beamwidthDeg === null) return 0;
  return Math.min(parabolaDb(degreesApart(bearingDeg, facedBearingDeg), beamwidthDeg), frontToBackDb);
}

/** What a demand's terminals cost together. */
export function terminalsCost(site: Site, radio: RadioParameters): number {
  return (site.subscribers ?? 1) * terminalAt(site, radio).cost;
}
