// What differs at a station that two plans both have.
import { figure } from '../wording.js';

/** A transmitter as a plan builds it. */
export interface BuiltStation {
  site: { id: string };
  heightM: number;
  cells: readonly { azimuthDeg: number | null; antenna: { downtiltDeg: number | null } }[];
}

/** Sectors are listed clockwise, as their numbers are only labels. */
function wordsOf({ heightM, cells }: BuiltStation): Record<string, string> {
  const clockwise = cells.toSorted((one, other) => (one.azimuthDeg ?? 0) - (other.azimuthDeg ?? 0));
  const angles = (anglesDeg: (number | null)[], none: string): string =>
    anglesDeg.map((angleDeg) => (angleDeg === null ? none : `${figure(angleDeg)}°`)).join(', ');
  const tiltsDeg = clockwise.map(({ antenna }) => antenna.downtiltDeg);
  return {
    height: `${figure(heightM)} m`,
    sectors: String(cells.length),
    azimuths: angles(
      clockwise.map(({ azimuthDeg }) => azimuthDeg),
      'all round',
    ),
    tilts: angles(new Set(tiltsDeg).size === 1 ? [tiltsDeg[0]] : tiltsDeg, 'none'),
  };
}

/** Such as "height 15 m → 30 m". Empty if the two have the same mast and sectors. */
export function stationDifferences(from: BuiltStation, to: BuiltStation): string[] {
  const [before, after] = [from, to].map(wordsOf);
  return Object.keys(before).flatMap((part) =>
    before[part] === after[part] ? [] : `${part} ${before[part]} → ${after[part]}`,
  );
}
