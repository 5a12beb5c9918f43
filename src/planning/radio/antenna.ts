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

/** A site with azimuths has a sector for each, even if there is only one. `patterns` must hold any that is named. */
export function cellsAt(site: Site, radio: RadioParameters, patterns: readonly AntennaPattern[]): Cell[] {
  const { gainDb: ownGainDb, ...parts } = site.antenna ?? {};
  const own = Object.entries(parts).filter(([, value]) => value !== undefined);
  const antenna: Antenna = { ...radio.antenna, ...Object.fromEntries(own) };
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
    antenna,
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

function belowHorizonDeg({ mastHeightM, groundRiseM, terminalHeightM, distanceM }: RadioPath): number {
  return DEGREES * Math.atan2(mastHeightM + groundRiseM - terminalHeightM, distanceM);
}

/** Linear between the whole degrees of a cut. */
function cutLossDb(cut: readonly number[], angleDeg: number): number {
  const place = angleDeg - CUT_ANGLES * Math.floor(angleDeg / CUT_ANGLES);
  const before = Math.floor(place) % CUT_ANGLES;
  return cut[before] + (place - Math.floor(place)) * (cut[(before + 1) % CUT_ANGLES] - cut[before]);
}

/** Against the main beam, toward the path's receiver. */
export function patternLossDb({ azimuthDeg, antenna, pattern }: Cell, path: RadioPath): number {
  if (pattern) {
    const horizontalDb = cutLossDb(pattern.horizontalDb, path.bearingDeg - (azimuthDeg ?? 0));
    const verticalDb = cutLossDb(pattern.verticalDb, belowHorizonDeg(path) - (antenna.downtiltDeg ?? 0));
    // Two nulls do not multiply in a real antenna.
    return Math.min(horizontalDb + verticalDb, pattern.mostLossDb);
  }
  let lossDb = 0;
  if (azimuthDeg !== null) {
    const apartDeg = Math.abs(path.bearingDeg - azimuthDeg);
    lossDb += PARABOLA_DB * (Math.min(apartDeg, 360 - apartDeg) / antenna.beamwidthDeg) ** 2;
  }
  if (antenna.downtiltDeg !== null) {
    const offBeam = (belowHorizonDeg(path) - antenna.downtiltDeg) / antenna.verticalBeamwidthDeg;
    lossDb += Math.min(PARABOLA_DB * offBeam ** 2, SIDE_LOBE_DB);
  }
  return Math.min(lossDb, antenna.frontToBackDb);
}
