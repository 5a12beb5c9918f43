// Web Mercator tiles. A column or a row may be fractional.
export const TILE_PX = 256;

export function tileLongitude(zoom: number, column: number): number {
  return (360 * column) / 2 ** zoom - 180;
}

export function tileLatitude(zoom: number, row: number): number {
  return (Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / 2 ** zoom))) * 180) / Math.PI;
}
