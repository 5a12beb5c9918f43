// Measured patterns, and the parabolic one of 3GPP TR 36.814, table A.2.1.1-2.
import { range } from '../collections.js';
import { CUT_ANGLES, type AntennaPattern } from '../scenario/antenna-pattern.js';
import type { Site } from '../scenario/features.js';
import type { Antenna } from '../scenario/parameters/antenna.js';
import type { RadioParameters } from '../scenario/parameters/radio.js';
import type { RadioPath } from './path-loss-model.js';

/** 12 (angle / beamwidth)² is 3 dB at half the beamwidth. */
const PARABOLA_DB = 12;
const SIDE_LOBE_DB = 20;
/** A measured pattern that varies by no more than this all round counts as omnidirectional. */
const OMNI_RIPPLE_DB = 3;
const DEGREES = 180 / Math.PI;

/** One sector of a transmitter. */
export interface Cell {
  readonly site: Site;
  /** From 0. */
  readonly sector: number;
  /** Clockwise from true north; null for an omnidirectional antenna. */
  readonly azimuthDeg: number | null;
  readonly antenna: Antenna;
  /** In place of the formulas. */
  readonly pattern: (AntennaPattern & { mostLossDb: number }) | null;
  /** On the main beam. */
  readonly gainDb: number;
}

/** `usual`, with each value that `own` sets. */
export function withOwn<Values extends object>(usual: Values, own: Partial<Values>): Values {
  return { ...usual, ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) };
}

/** The smaller angle between two bearings from 0 to 360. */
export function degreesApart(oneDeg: number, otherDeg: number): number {
  const apartDeg = Math.abs(oneDeg - otherDeg);
  return Math.min(apartDeg, 360 - apartDeg);
}

export const parabolaDb = (offBeamDeg: number, widthDeg: number): number =>
  PARABOLA_DB * (offBeamDeg / widthDeg) ** 2;

/** A site with azimuths has a sector for each, even if there is only one. `patterns` must hold any that is named. */
export function cellsAt(site: Site, radio: RadioParameters, patterns: readonly AntennaPattern[]): Cell[] {
  const { gainDb: ownGainDb, ...parts } = site.antenna ?? {};
  const antenna = withOwn(radio.antenna, parts);
  const measured = patterns.find(({ name }) => name === antenna.pattern);
  const pattern = measured
    ? { ...measured, mostLossDb: Math.max(...measured.horizontalDb, ...measured.verticalDb) }
    : null;
  const gainDb = ownGainDb ?? (parts.pattern ? pattern?.gainDbi : undefined) ?? radio.antennaGainDb;
  const { sectors } = antenna;
  const isDirectional =
    sectors > 1 || (pattern !== null && Math.max(...pattern.horizontalDb) > OMNI_RIPPLE_DB);
  const evenDeg = isDirectional ? range(sectors).map((sector) => (360 * sector) / sectors) : [null];
  const azimuthsDeg = site.azimuthsDeg?.map((degrees) => (degrees < 0 ? degrees + 360 : degrees % 360));
  return (azimuthsDeg ?? evenDeg).map((azimuthDeg, sector) => ({
    site,
    sector,
    azimuthDeg,
    antenna: site.downtiltsDeg ? { ...antenna, downtiltDeg: site.downtiltsDeg[sector] } : antenna,
    pattern,
    gainDb,
  }));
}

export function hasPattern({ azimuthDeg, antenna, pattern }: Cell): boolean {
  return azimuthDeg !== null || antenna.downtiltDeg !== null || pattern !== null;
}

/** Between the 3 dB points. */
export function beamwidthDeg({ azimuthDeg, antenna, pattern }: Cell): number {
  if (pattern) return pattern.horizontalDb.filter((lossDb) => lossDb <= 3).length;
  return azimuthDeg === null ? 360 : antenna.beamwidthDeg;
}

/** Of the path's receiver, as the sender sees it. */
export function belowHorizonDeg({ mastHeightM, groundRiseM, terminalHeightM, distanceM }: RadioPath): number {
  return DEGREES * Math.atan2(mastHeightM + groundRiseM - terminalHeightM, distanceM);
}

/** Linear between the whole degrees of a cut. */
function cutLossDb(cut: readonly number[], angleDeg: number): number {
  const place = angleDeg - CUT_ANGLES * Math.floor(angleDeg / CUT_ANGLES);
  const before = Math.floor(place) % CUT_ANGLES;
  return cut[before] + (place - Math.floor(place)) * (cut[(before + 1) % CUT_ANGLES] - cut[before]);
}

/** Against the main beam, toward a bearing and an angle below the horizon. */
export function lossTowardDb(
  { azimuthDeg, antenna, pattern }: Pick<Cell, 'azimuthDeg' | 'antenna' | 'pattern'>,
  bearingDeg: number,
  belowDeg: number,
): number {
  if (pattern) {
    const horizontalDb = cutLossDb(pattern.horizontalDb, bearingDeg - (azimuthDeg ?? 0));
    const verticalDb = cutLossDb(pattern.verticalDb, belowDeg - (antenna.downtiltDeg ?? 0));
    // Two nulls do not multiply in a real antenna.
    return Math.min(horizontalDb + verticalDb, pattern.mostLossDb);
  }
  let lossDb = 0;
  if (azimuthDeg !== null) lossDb += parabolaDb(degreesApart(bearingDeg, azimuthDeg), antenna.beamwidthDeg);
  if (antenna.downtiltDeg !== null)
    lossDb += Math.min(
      parabolaDb(belowDeg - antenna.downtiltDeg, antenna.verticalBeamwidthDeg),
      SIDE_LOBE_DB,
    );
  return Math.min(lossDb, antenna.frontToBackDb);
}

/** The same toward the path's receiver. */
export function patternLossDb(cell: Cell, path: RadioPath): number {
  const isFlat = cell.pattern === null && cell.antenna.downtiltDeg === null;
  return lossTowardDb(cell, path.bearingDeg, isFlat ? 0 : belowHorizonDeg(path));
}
