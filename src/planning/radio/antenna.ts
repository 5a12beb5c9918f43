// The parabolic pattern of 3GPP TR 36.814, table A.2.1.1-2.
import { range } from '../collections.js';
import type { Site } from '../scenario/features.js';
import type { Antenna } from '../scenario/parameters/antenna.js';
import type { RadioPath } from './path-loss-model.js';

/** 12 (angle / beamwidth)² is 3 dB at half the beamwidth. */
const PARABOLA_DB = 12;
const SIDE_LOBE_DB = 20;
const DEGREES = 180 / Math.PI;

/** One sector of a transmitter. */
export interface Cell {
  readonly site: Site;
  /** From 0. */
  readonly sector: number;
  /** Clockwise from true north; null for an omnidirectional antenna. */
  readonly azimuthDeg: number | null;
  readonly antenna: Antenna;
}

/** A site with azimuths has a sector for each, even if there is only one. */
export function cellsAt(site: Site, usual: Antenna): Cell[] {
  const own = Object.entries(site.antenna ?? {}).filter(([, value]) => value !== undefined);
  const antenna: Antenna = { ...usual, ...Object.fromEntries(own) };
  const { sectors } = antenna;
  const evenDeg = sectors === 1 ? [null] : range(sectors).map((sector) => (360 * sector) / sectors);
  const azimuthsDeg = site.azimuthsDeg?.map((degrees) => (degrees < 0 ? degrees + 360 : degrees % 360));
  return (azimuthsDeg ?? evenDeg).map((azimuthDeg, sector) => ({ site, sector, azimuthDeg, antenna }));
}

export function hasPattern({ azimuthDeg, antenna }: Cell): boolean {
  return azimuthDeg !== null || antenna.downtiltDeg !== null;
}

/** Against the main beam, toward the path's receiver. */
export function patternLossDb({ azimuthDeg, antenna }: Cell, path: RadioPath): number {
  let lossDb = 0;
  if (azimuthDeg !== null) {
    const apartDeg = Math.abs(path.bearingDeg - azimuthDeg);
    lossDb += PARABOLA_DB * (Math.min(apartDeg, 360 - apartDeg) / antenna.beamwidthDeg) ** 2;
  }
  if (antenna.downtiltDeg !== null) {
    const belowDeg = DEGREES * Math.atan2(path.stationHeightM - path.terminalHeightM, path.distanceM);
    const offBeam = (belowDeg - antenna.downtiltDeg) / antenna.verticalBeamwidthDeg;
    lossDb += Math.min(PARABOLA_DB * offBeam ** 2, SIDE_LOBE_DB);
  }
  return Math.min(lossDb, antenna.frontToBackDb);
}
