export interface RadioPath {
  /** Along the ground. */
  distanceM: number;
  stationHeightM: number;
  terminalHeightM: number;
  lineOfSight: boolean;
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
  lossDb(path: RadioPath): number;
}

export const LIGHT_M_PER_MICROSECOND = 299.792458;

export function freeSpaceLossDb(distanceM: number, frequencyMHz: number): number {
  return 20 * Math.log10((4 * Math.PI * Math.max(1, distanceM) * frequencyMHz) / LIGHT_M_PER_MICROSECOND);
}
