import { converterBetween, lonLatConverter, type Point } from './crs.js';

/** West, south, east, north. West is above east when the box crosses the antimeridian. */
export type Box = [number, number, number, number];

export const METRES_PER_DEGREE = 111_319.490793;

/**
 * Converts to the longitude and latitude under which a point is indexed and drawn. A `local` plane is laid on the
 * earth at 0°, 0°, where a degree is about as long both ways.
 */
export function displayConverter(crs: string): (point: Point) => Point {
  return lonLatConverter(crs) ?? (([x, y]) => [x / METRES_PER_DEGREE, y / METRES_PER_DEGREE]);
}

export function fromDisplayConverter(crs: string): (point: Point) => Point {
  return crs === 'local'
    ? ([x, y]) => [x * METRES_PER_DEGREE, y * METRES_PER_DEGREE]
    : converterBetween('EPSG:4326', crs);
}

export function displayBox(crs: string, box: Box): Box {
  return crs === 'local' ? (box.map((metres) => metres / METRES_PER_DEGREE) as Box) : box;
}

export function boxFromDisplay(crs: string, box: Box): Box {
  return crs === 'local' ? (box.map((degrees) => degrees * METRES_PER_DEGREE) as Box) : box;
}

/** The same meridian, counted within half a turn of `reference`. */
export function longitudeNear(longitude: number, reference: number): number {
  return longitude - 360 * Math.round((longitude - reference) / 360);
}

/** One box, or two for one that crosses the antimeridian. */
export function simpleBoxes([west, south, east, north]: Box): Box[] {
  return west <= east
    ? [[west, south, east, north]]
    : [
        [west, south, 180, north],
        [-180, south, east, north],
      ];
}

function segmentMeets([x1, y1]: Point, [x2, y2]: Point, [west, south, east, north]: Box): boolean {
  if (
    Math.max(x1, x2) < west ||
    Math.min(x1, x2) > east ||
    Math.max(y1, y2) < south ||
    Math.min(y1, y2) > north
  )
    return false;
  const sides = [west, east].flatMap((x) =>
    [south, north].map((y) => (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)),
  );
  return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
}

/** Whether a point, given as one vertex, or a line touches the box. */
export function meetsBox(vertices: readonly Point[], box: Box): boolean {
  return simpleBoxes(box).some((part) =>
    vertices.some((vertex, index) => segmentMeets(vertex, vertices[index + 1] ?? vertex, part)),
  );
}
