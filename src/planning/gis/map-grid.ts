import { maxOf, minOf } from '../collections.js';
import type { Point } from '../geometry/crs.js';
import { longitudeNear, type Box } from '../geometry/display.js';

const METRES_PER_DEGREE = 111_200;

/** Cells of equal size in display longitude and latitude, by rows from the north-west. East may pass 180. */
export interface MapFrame {
  box: Box;
  columns: number;
  rows: number;
  cellM: number;
}

/** Values over a frame; NaN where there is none. They are in shared memory, so reach another thread with no copy. */
export interface MapGrid extends MapFrame {
  values: Float32Array;
}

export function frameOf({ box, columns, rows, cellM }: MapFrame): MapFrame {
  return { box, columns, rows, cellM };
}

export function emptyValues({ columns, rows }: MapFrame): Float32Array {
  return new Float32Array(new SharedArrayBuffer(4 * columns * rows)).fill(NaN);
}

/** Metres in a degree of longitude and of latitude. */
function degreeM([, south, , north]: Box): Point {
  return [METRES_PER_DEGREE * Math.cos(((south + north) * Math.PI) / 360), METRES_PER_DEGREE];
}

export function sizeM(box: Box): Point {
  return degreeM(box).map((lengthM, axis) => lengthM * (box[axis + 2] - box[axis])) as Point;
}

/** Around points in longitude and latitude. Those across the antimeridian from the first are moved a turn. */
export function boxAround(points: readonly Point[], marginM: number): Box {
  const eastOf = ([x]: Point): number => longitudeNear(x, points[0][0]);
  const box: Box = [
    minOf(points, eastOf),
    minOf(points, ([, y]) => y),
    maxOf(points, eastOf),
    maxOf(points, ([, y]) => y),
  ];
  const margins = degreeM(box).map((lengthM) => marginM / lengthM);
  return box.map((side, index) => side + (index < 2 ? -1 : 1) * margins[index % 2]) as Box;
}

export function frameOver(box: Box, cellM: number): MapFrame {
  const [columns, rows] = sizeM(box).map((lengthM) => Math.max(1, Math.ceil(lengthM / cellM)));
  const [eastM, northM] = degreeM(box);
  return {
    box: [box[0], box[3] - (rows * cellM) / northM, box[0] + (columns * cellM) / eastM, box[3]],
    columns,
    rows,
    cellM,
  };
}

export function centreOf(
  { box: [west, south, east, north], columns, rows }: MapFrame,
  column: number,
  row: number,
): Point {
  const longitude = west + ((column + 0.5) * (east - west)) / columns;
  return [longitudeNear(longitude, 0), north - ((row + 0.5) * (north - south)) / rows];
}
