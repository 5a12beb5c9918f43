import { encode } from 'fast-png';
import type { MapGrid } from '../../planning/gis/map-grid.js';
import { mapLayerOf, type Raster } from '../../planning/gis/map-layers.js';
import { TILE_PX, tileLatitude, tileLongitude } from '../../planning/gis/tile-grid.js';

/** Bilinear between the cells' centres where all four have a value, and else the nearest. */
function valueAt({ columns, rows, values }: MapGrid, x: number, y: number, isSmooth: boolean): number {
  if (!(x >= 0 && y >= 0 && x < columns && y < rows)) return NaN;
  const nearest = values[Math.floor(y) * columns + Math.floor(x)];
  const [left, top] = [Math.floor(x - 0.5), Math.floor(y - 0.5)];
  if (!isSmooth || left < 0 || top < 0 || left + 1 >= columns || top + 1 >= rows) return nearest;
  const along = (first: number): number =>
    values[first] + (x - 0.5 - left) * (values[first + 1] - values[first]);
  const [upper, lower] = [along(top * columns + left), along((top + 1) * columns + left)];
  const value = upper + (y - 0.5 - top) * (lower - upper);
  return Number.isNaN(value) ? nearest : value;
}

/** A Web Mercator tile as PNG. Null if the grid has no value in it. */
export function writeMapTile(raster: Raster, [zoom, x, y]: number[]): Uint8Array | null {
  const { grid } = raster;
  const { colourOf, isSmooth } = mapLayerOf(raster);
  const shortfalls = raster.name === 'speed' ? { ...grid, values: raster.shortfall } : undefined;
  const [west, south, east, north] = grid.box;
  const pixels = Array.from({ length: TILE_PX }, (_, pixel) => (pixel + 0.5) / TILE_PX);
  const columns = pixels.map(
    (share) => (grid.columns * ((tileLongitude(zoom, x + share) - west + 720) % 360)) / (east - west),
  );
  const data = new Uint8Array(4 * TILE_PX ** 2);
  let isEmpty = true;
  pixels.forEach((share, down) => {
    const row = (grid.rows * (north - tileLatitude(zoom, y + share))) / (north - south);
    columns.forEach((column, across) => {
      const value = valueAt(grid, column, row, isSmooth);
      if (Number.isNaN(value)) return;
      const shortfall = shortfalls && valueAt(shortfalls, column, row, false);
      data.set(colourOf(value, shortfall), 4 * (down * TILE_PX + across));
      isEmpty = false;
    });
  });
  return isEmpty ? null : encode({ width: TILE_PX, height: TILE_PX, data }, { zlib: { level: 1 } });
}
