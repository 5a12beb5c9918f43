import { geoJSONToTile } from '@maplibre/geojson-vt';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import type { Response } from 'express';
import type { Feature } from 'geojson';
import type { Box } from '../../planning/geometry/display.js';
import { tileLatitude, tileLongitude } from '../../planning/gis/tile-grid.js';
import { HttpError } from '../http-errors.js';

/** Clients magnify this zoom for closer views; its grid is about 15 cm. */
export const MOST_DETAILED_ZOOM = 16;
const DEEPEST_ZOOM = 24;
const EXTENT = 4096;
const BUFFER = 128;

export function tileAddress(written: Record<'zoom' | 'x' | 'y', string>): number[] {
  const [zoom, x, y] = [written.zoom, written.x, written.y].map((text) =>
    /^\d+$/.test(text) ? Number(text) : NaN,
  );
  if (zoom <= DEEPEST_ZOOM && x < 2 ** zoom && y < 2 ** zoom) return [zoom, x, y];
  throw new HttpError(404, 'NOT_FOUND', 'There is no such tile.');
}

/** With the margin that a tile draws beyond its edges. */
export function boxOfTile([zoom, x, y]: number[]): Box {
  const margin = BUFFER / EXTENT;
  return [
    tileLongitude(zoom, x - margin),
    tileLatitude(zoom, y + 1 + margin),
    tileLongitude(zoom, x + 1 + margin),
    tileLatitude(zoom, y - margin),
  ];
}

/** Empty if no feature is in it. */
export function encodeTile(
  layers: Iterable<readonly [name: string, features: Feature[]]>,
  [zoom, x, y]: number[],
): Buffer {
  const options = { extent: EXTENT, buffer: BUFFER, maxZoom: DEEPEST_ZOOM, tolerance: 0.5, clip: true };
  const tiles = [...layers].flatMap(([name, features]) => {
    const tile =
      features.length > 0 && geoJSONToTile({ type: 'FeatureCollection', features }, zoom, x, y, options);
    return tile && tile.features.length > 0 ? [[name, tile] as const] : [];
  });
  return Buffer.from(
    tiles.length > 0 ? fromGeojsonVt(Object.fromEntries(tiles), { version: 2, extent: EXTENT }) : [],
  );
}

export function sendTile(response: Response, tile: Buffer): void {
  if (tile.length === 0) response.status(204).end();
  else response.type('application/vnd.mapbox-vector-tile').send(tile);
}
