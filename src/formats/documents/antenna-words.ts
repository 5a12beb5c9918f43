// A built station's sectors, as the cells of a table.
import type { Transmitter } from '../../planning/built-network.js';
import { rounded } from './figures.js';

const anglesOf = (anglesDeg: readonly (number | null)[], none: string): string =>
  anglesDeg.includes(null) ? none : anglesDeg.map((angleDeg) => `${rounded(angleDeg ?? 0, 1)}°`).join(', ');

export function azimuthWords({ cells }: Transmitter): string {
  return anglesOf(
    cells.map(({ azimuthDeg }) => azimuthDeg),
    'All round',
  );
}

/** In the order of the azimuths. Empty with no vertical pattern. */
export function tiltWords({ cells }: Transmitter): string {
  return anglesOf(
    cells.map(({ antenna }) => antenna.downtiltDeg),
    '',
  );
}
