// A place on a line is a vertex's index plus the fraction of the way to the next vertex.
import type { Point } from '../geometry/crs.js';
import type { Ground, Position } from '../geometry/ground.js';

export function pointAt(coordinates: readonly Point[], place: number): Point {
  const index = Math.floor(place);
  const [x, y] = coordinates[index];
  if (index === place) return [x, y];
  const [nextX, nextY] = coordinates[index + 1];
  return [x + (place - index) * (nextX - x), y + (place - index) * (nextY - y)];
}

export function pointsBetween(coordinates: readonly Point[], from: number, to: number): Point[] {
  if (from > to) return pointsBetween(coordinates, to, from).reverse();
  const inner = coordinates.slice(Math.floor(from) + 1, Math.ceil(to));
  return [pointAt(coordinates, from), ...inner, pointAt(coordinates, to)];
}

/** Each segment's length. A stated total is spread in proportion to the drawn lengths. */
export function segmentLengthsM(ground: Ground, positions: readonly Position[], statedM?: number): number[] {
  const drawn = positions.slice(1).map((position, index) => ground.distanceM(positions[index], position));
  if (statedM === undefined) return drawn;
  const drawnM = drawn.reduce((sum, lengthM) => sum + lengthM, 0);
  return drawn.map((lengthM) => statedM * (drawnM > 0 ? lengthM / drawnM : 1 / drawn.length));
}

export function lengthBetweenM(segmentsM: readonly number[], from: number, to: number): number {
  let lengthM = 0;
  for (let index = Math.floor(from); index < to; index++) {
    lengthM += segmentsM[index] * (Math.min(to, index + 1) - Math.max(from, index));
  }
  return lengthM;
}
