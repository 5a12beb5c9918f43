import type { Point } from '../geometry/crs.js';

/** Something to find one's way by on the map. No solver reads it. */
export interface Landmark {
  id: string;
  kind: 'buildings' | 'water';
  /** In WGS 84. */
  geometry: { type: 'Polygon'; coordinates: Point[][] } | { type: 'LineString'; coordinates: Point[] };
}
