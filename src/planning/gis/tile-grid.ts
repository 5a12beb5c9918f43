// Web Mercator tiles. A column or a row may be fractional.
export const TILE_PX = 256;

const EQUATOR_M = 40_075_017;

/** The length of a parallel, which the tiles of each zoom share equally. */
export function parallelLengthM(latitude: number): number {
  return EQUATOR_M * Math.cos((latitude * Math.PI) / 180);
}

export function tileLongitude(zoom: number, column: number): number {
  return (360 * column) / 2 ** zoom - 180;
}

export function tileLatitude(zoom: number, row: number): number {
  return (Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / 2 ** zoom))) * 180) / Math.PI;
}
