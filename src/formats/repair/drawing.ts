import { getOrAdd, sortedBy } from '../../planning/collections.js';
import { SegmentIndex } from '../../planning/ducts/segment-index.js';
import type { Point } from '../../planning/geometry/crs.js';
import { groundOf, type Ground, type Position } from '../../planning/geometry/ground.js';
import type { Duct } from '../../planning/scenario/features.js';
import { flagOf } from '../import/values.js';

export const isSamePoint = (one: Point, other: Point): boolean => one[0] === other[0] && one[1] === other[1];

/** Whether its attributes say that it is a bridge or a tunnel, or on another layer than the ground. */
export function isOffGround({ attributes = {} }: Duct): boolean {
  return Object.entries(attributes).some(([key, value]) => {
    if (/^layer$/i.test(key)) return typeof value === 'number' && value !== 0;
    return /^(is_?)?(bridge|tunnel)$/i.test(key) && value !== null && flagOf(value) !== false;
  });
}

/**
 * Ducts with a spatial index. Its one edit puts a vertex into a line, so a repair never moves or removes what was
 * drawn, and cannot collapse a short line.
 */
export class Drawing {
  readonly ground: Ground;
  readonly positions: Position[][];
  readonly index: SegmentIndex;
  private readonly additions = new Map<number, { place: number; point: Point }[]>();

  constructor(
    readonly ducts: readonly Duct[],
    crs: string,
  ) {
    this.ground = groundOf(crs);
    this.positions = ducts.map(({ coordinates }) => coordinates.map((point) => this.ground.position(point)));
    this.index = new SegmentIndex(this.positions);
  }

  /** `place` is a vertex's index plus a fraction. At either end of the line, the line is extended. */
  addVertex(line: number, place: number, point: Point): void {
    getOrAdd(this.additions, line, () => []).push({ place: place === 0 ? -1 : place + 1e-9, point });
  }

  addedTo(line: number): Point[] {
    return this.additions.get(line)?.map(({ point }) => point) ?? [];
  }

  /** A duct that gained nothing is the same object. */
  result(): Duct[] {
    return this.ducts.map((duct, line) => {
      const added = this.additions.get(line);
      if (!added) return duct;
      const all = sortedBy(
        [...duct.coordinates.map((point, place) => ({ place, point })), ...added],
        ({ place }) => place,
      ).map(({ point }) => point);
      return {
        ...duct,
        coordinates: all.filter(
          (point, index) => index === 0 || !isSamePoint(point, all[index - 1]) || all.length === 2,
        ),
      };
    });
  }
}
