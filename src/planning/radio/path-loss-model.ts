import type { Position } from '../geometry/ground.js';
import type { Link } from '../scenario/features.js';

export interface RadioPath {
  /** The feet of the sender's and the receiver's antennas. */
  from: Position;
  to: Position;
  /** Along the ground. */
  distanceM: number;
  /** Of the receiver, clockwise from true north at the sender, from 0 to 360. */
  bearingDeg: number;
  /** The sender's antenna above its own ground. */
  mastHeightM: number;
  /** The sender's ground above the receiver's. */
  groundRiseM: number;
  /** The mast's effective height, which the statistical models take. */
  stationHeightM: number;
  terminalHeightM: number;
  lineOfSight: boolean;
  /** What was surveyed of it. */
  link: Link | undefined;
  /** That of the receiver's environment. */
  model: PathLossModel;
}

export type Validity = Partial<
  Record<'frequencyMHz' | 'distanceM' | 'stationHeightM' | 'terminalHeightM', [number, number]>
>;

export interface PathLossModel {
  /** Heights for sites that give none. */
  stationHeightM: number;
  terminalHeightM: number;
  /** The ranges that the model was fitted on. */
  validity: Validity;
  /** Does not fall with distance. */
  lossDb(path: RadioPath): number;
}

export const LIGHT_M_PER_MICROSECOND = 299.792458;

export function freeSpaceLossDb(distanceM: number, frequencyMHz: number): number {
  return 20 * Math.log10((4 * Math.PI * Math.max(1, distanceM) * frequencyMHz) / LIGHT_M_PER_MICROSECOND);
}
