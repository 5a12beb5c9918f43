import type { Geometry } from 'geojson';
import { lonLatConverter, type Point } from '../../../planning/geometry/crs.js';
import { meetsBox } from '../../../planning/geometry/display.js';
import { boxOf, type AreaArgs } from './connection.js';

function published(crs: string, vertices: readonly Point[]): Point[] {
  const toLonLat = lonLatConverter(crs);
  return toLonLat ? vertices.map(toLonLat) : [...vertices];
}

/** One vertex makes a point, and more a line. */
export function geometryOf(crs: string, vertices: readonly Point[]): Geometry {
  const coordinates = published(crs, vertices);
  return vertices.length === 1
    ? { type: 'Point', coordinates: coordinates[0] }
    : { type: 'LineString', coordinates };
}

export function withinArea<Item>(
  args: AreaArgs,
  crs: string,
  items: readonly Item[],
  verticesOf: (item: Item) => readonly Point[],
): readonly Item[] {
  const box = boxOf(args);
  return box ? items.filter((item) => meetsBox(published(crs, verticesOf(item)), box)) : items;
}
