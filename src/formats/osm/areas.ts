import { getOrAdd, groupBy, maxOf, minOf, range } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { isInside } from '../import/shapes.js';
import { cellOf } from './places.js';

/** An area that would fill more cells is tried for every point instead, so that a wrong outline cannot fill the memory. */
const MOST_CELLS_OF_AN_AREA = 400;

/** Finds the first of the areas in which a point lies. Their rings and the point are on the town's plane. */
export function areaFinder<Area extends { rings: Point[][] }>(
  areas: readonly Area[],
  cellM: number,
): (flat: Point) => Area | undefined {
  const cells = new Map<string, Area[]>();
  const large: Area[] = [];
  for (const area of areas) {
    const [[west, columns], [south, rows]] = range(2).map((axis) => {
      const cellAt = (corner: Point): number => Math.floor(corner[axis] / cellM);
      const first = minOf(area.rings[0], cellAt);
      return [first, maxOf(area.rings[0], cellAt) - first + 1];
    });
    if (columns * rows > MOST_CELLS_OF_AN_AREA) large.push(area);
    else
      for (const column of range(columns, west))
        for (const row of range(rows, south)) getOrAdd(cells, cellOf([column, row], 1), () => []).push(area);
  }
  return (flat) => {
    const holds = ({ rings }: Area): boolean => isInside(flat, rings);
    return cells.get(cellOf(flat, cellM))?.find(holds) ?? large.find(holds);
  };
}

/** The middles of a point's cell and of the eight around it. */
export function cellsAround([x, y]: Point, cellM: number): Point[] {
  const middle = (value: number, step: number): number => (Math.floor(value / cellM) + step + 0.5) * cellM;
  return [-1, 0, 1].flatMap((east) => [-1, 0, 1].map((north): Point => [middle(x, east), middle(y, north)]));
}

/** Gives the summary of the items in a point's cell and the eight around it. Each cell's is worked out once. */
export function neighbourhoods<Item extends { flat: Point }, Summary>(
  items: readonly Item[],
  cellM: number,
  summaryOf: (near: Item[]) => Summary,
): (flat: Point) => Summary {
  const cells = groupBy(items, ({ flat }) => cellOf(flat, cellM));
  const summaries = new Map<string, Summary>();
  return (flat) =>
    getOrAdd(summaries, cellOf(flat, cellM), () =>
      summaryOf(cellsAround(flat, cellM).flatMap((middle) => cells.get(cellOf(middle, cellM)) ?? [])),
    );
}
