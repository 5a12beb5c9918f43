import { range } from '../collections.js';
import { DisjointSets } from '../ducts/disjoint-sets.js';
import type { Point } from '../geometry/crs.js';
import type { Random } from '../search/random.js';

const BLOCK_M = 105;
const MAIN_STREET_EVERY = 7;

export interface Street {
  /** In metres from the town's centre. */
  points: Point[];
  isMain: boolean;
  hasDuct: boolean;
  isBridge: boolean;
}

/** A connected street plan: a grid that is bent, thinned toward its ragged edge, and cut by a river with few bridges. */
export function generateStreets(radiusM: number, random: Random): { streets: Street[]; junctions: Point[] } {
  const side = 2 * Math.ceil((1.15 * radiusM) / BLOCK_M) + 1;
  const centre = (side - 1) / 2;
  const phases = range(6).map(() => random.between(0, 2 * Math.PI));
  const places = range(side * side).map((cell): Point => {
    const [x, y] = [((cell % side) - centre) * BLOCK_M, (Math.floor(cell / side) - centre) * BLOCK_M];
    return [
      x +
        0.12 * y +
        70 * Math.sin(y / 380 + phases[0]) +
        25 * Math.sin(x / 170 + phases[1]) +
        random.between(-18, 18),
      y + 70 * Math.sin(x / 420 + phases[2]) + 25 * Math.sin(y / 150 + phases[3]) + random.between(-18, 18),
    ];
  });
  const remoteness = ([x, y]: Point): number => {
    const bearing = Math.atan2(y, x);
    return (
      Math.hypot(x, y) /
      (radiusM * (1 + 0.1 * Math.sin(3 * bearing + phases[4]) + 0.06 * Math.sin(5 * bearing)))
    );
  };
  const isNorthOfRiver = ([x, y]: Point): boolean =>
    y > 0.35 * radiusM + 0.3 * x + 120 * Math.sin(x / 300 + phases[5]);
  const lineHasDuct = range(2 * side).map((line) => line % side === centre || random.next() < 0.2);

  const pieces = new DisjointSets(places.length);
  const blocks = range(places.length).flatMap((cell) => [
    { cell, other: cell % side < side - 1 ? cell + 1 : -1, line: Math.floor(cell / side) },
    { cell, other: cell + side < places.length ? cell + side : -1, line: side + (cell % side) },
  ]);
  const kept = random.shuffle(blocks).flatMap(({ cell, other, line }) => {
    if (other < 0) return [];
    const [start, end] = [places[cell], places[other]];
    const far = Math.max(remoteness(start), remoteness(end));
    const isMain = ((line % side) - centre) % MAIN_STREET_EVERY === 0;
    const isBridge = isNorthOfRiver(start) !== isNorthOfRiver(end);
    const isSpare = pieces.find(cell) === pieces.find(other) && random.next() < 0.25 + 0.55 * far;
    if (far > 1 || (!isMain && (isBridge || isSpare))) return [];
    pieces.join(cell, other);
    const bend = random.between(-0.07, 0.07);
    const middle: Point = [
      (start[0] + end[0]) / 2 - bend * (end[1] - start[1]),
      (start[1] + end[1]) / 2 + bend * (end[0] - start[0]),
    ];
    return [
      {
        cell,
        street: {
          points: [start, middle, end],
          isMain,
          isBridge,
          hasDuct: isMain && lineHasDuct[line] && far < 0.7,
        },
      },
    ];
  });
  const town = pieces.find(centre * side + centre);
  return {
    streets: kept
      .filter(({ cell }) => pieces.find(cell) === town)
      .sort((one, other) => one.cell - other.cell)
      .map(({ street }) => street),
    junctions: places.filter((_, cell) => pieces.find(cell) === town),
  };
}
