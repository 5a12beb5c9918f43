import type { Geometry, Position } from 'geojson';
import polylabel from 'polylabel';
import { maxOf, minOf, sortedBy } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { coordinateOf } from '../source.js';

export interface Shapes {
  points: Point[];
  lines: Point[][];
  /** For each polygon, its rings. The polygons of a MultiPolygon stay together. */
  areas: Point[][][][];
}

/** The area, in the coordinates' own unit. */
export function ringArea(ring: readonly Point[]): number {
  const [x0, y0] = ring[0];
  return (
    Math.abs(
      ring.reduce(
        (sum, [x, y], index) =>
          sum +
          (x - x0) * (ring[(index + 1) % ring.length][1] - y0) -
          (ring[(index + 1) % ring.length][0] - x0) * (y - y0),
        0,
      ),
    ) / 2
  );
}

export function isInside([x, y]: Point, rings: readonly (readonly Point[])[]): boolean {
  let isIn = false;
  for (const ring of rings) {
    ring.forEach(([x1, y1], index) => {
      const [x2, y2] = ring[(index + 1) % ring.length];
      if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) isIn = !isIn;
    });
  }
  return isIn;
}

/** A point well inside the largest polygon. A centroid can fall outside an L or in a courtyard. */
export function pointInside(polygons: readonly Point[][][]): Point {
  const [rings] = sortedBy(polygons, ([outline]) => -ringArea(outline));
  const size = Math.min(
    ...[0, 1].map(
      (axis) => maxOf(rings[0], (point) => point[axis]) - minOf(rings[0], (point) => point[axis]),
    ),
  );
  if (ringArea(rings[0]) === 0) return rings[0][0];
  const labelAt = (precision: number): Point => polylabel(rings, precision).slice(0, 2) as Point;
  const rough = labelAt(size / 50);
  return isInside(rough, rings) ? rough : labelAt(size / 5000);
}

/** Drops Z and M, and opens multi-geometries and collections. Throws on anything that is not a geometry. */
export function shapesOf(geometry: Geometry, into: Shapes = { points: [], lines: [], areas: [] }): Shapes {
  const point = (position: Position): Point => {
    const [x, y] = [coordinateOf(position[0]), coordinateOf(position[1])];
    if (!Number.isFinite(x) || !Number.isFinite(y)) throw new Error('A coordinate is not a number.');
    return [x, y];
  };
  const line = (positions: Position[]): Point[] => positions.map(point);
  const addAreas = (polygons: Position[][][]): void => {
    const drawn = polygons.map((rings) => rings.map(line)).filter((rings) => rings[0]?.length > 0);
    if (drawn.length > 0) into.areas.push(drawn);
  };
  if (geometry.type === 'GeometryCollection') for (const part of geometry.geometries) shapesOf(part, into);
  else if (geometry.coordinates.length === 0) return into;
  else if (geometry.type === 'Point') into.points.push(point(geometry.coordinates));
  else if (geometry.type === 'MultiPoint') into.points = into.points.concat(line(geometry.coordinates));
  else if (geometry.type === 'LineString') into.lines.push(line(geometry.coordinates));
  else if (geometry.type === 'MultiLineString')
    into.lines = into.lines.concat(geometry.coordinates.map(line));
  else if (geometry.type === 'Polygon') addAreas([geometry.coordinates]);
  else if (geometry.type === 'MultiPolygon') addAreas(geometry.coordinates);
  else throw new Error('The type is not known.');
  return into;
}
