import Flatbush from 'flatbush';
import { minOf, sumOf } from '../collections.js';
import { dot, flatAxes, minus, type Position } from '../geometry/ground.js';

/** Points this close count as one. */
export const SNAP_M = 0.001;

export interface SegmentPoint {
  line: number;
  /** The segment's index in its line. */
  segment: number;
  fraction: number;
  gapM: number;
}

/** Finds the nearest point on any of many lines. */
export class SegmentIndex {
  private readonly index: Flatbush | null = null;
  private readonly lineOf: number[] = [];
  private readonly segmentOf: number[] = [];
  private readonly axes: Position[] = [];

  constructor(private readonly lines: readonly (readonly Position[])[]) {
    const count = sumOf(lines, (line) => line.length - 1);
    if (count === 0) return;
    this.axes = flatAxes(lines[0][0]);
    const index = new Flatbush(count);
    lines.forEach((positions, line) => {
      const flat = positions.map((position) => this.flatten(position));
      for (let segment = 0; segment + 1 < flat.length; segment++) {
        const [[x1, y1], [x2, y2]] = [flat[segment], flat[segment + 1]];
        index.add(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2));
        this.lineOf.push(line);
        this.segmentOf.push(segment);
      }
    });
    index.finish();
    this.index = index;
  }

  /** Among points equally near, the first line and segment win. */
  nearest(position: Position, accepts: (line: number) => boolean = () => true): SegmentPoint | null {
    const isAccepted = (item: number): boolean => accepts(this.lineOf[item]);
    const guess = this.index?.neighbors(...this.flatten(position), 1, Infinity, isAccepted).at(0);
    if (guess === undefined) return null;
    const near = this.within(position, this.project(position, guess).gapM + SNAP_M, accepts);
    const leastM = minOf(near, ({ gapM }) => gapM);
    return near.find(({ gapM }) => gapM <= leastM + SNAP_M) ?? null;
  }

  /** The nearest point of each segment within `radiusM`, in the order of the lines. */
  within(position: Position, radiusM: number, accepts: (line: number) => boolean): SegmentPoint[] {
    if (!this.index) return [];
    const [x, y] = this.flatten(position);
    return this.index
      .search(x - radiusM, y - radiusM, x + radiusM, y + radiusM)
      .filter((item) => accepts(this.lineOf[item]))
      .sort((one, other) => one - other)
      .map((item) => this.project(position, item))
      .filter(({ gapM }) => gapM <= radiusM);
  }

  /** The segments whose boxes come within `marginM` of one segment of a line. */
  beside(
    positions: readonly Position[],
    segment: number,
    marginM: number,
  ): { line: number; segment: number }[] {
    const [[x1, y1], [x2, y2]] = [this.flatten(positions[segment]), this.flatten(positions[segment + 1])];
    const items = this.index?.search(
      Math.min(x1, x2) - marginM,
      Math.min(y1, y2) - marginM,
      Math.max(x1, x2) + marginM,
      Math.max(y1, y2) + marginM,
    );
    return (items ?? []).map((item) => ({ line: this.lineOf[item], segment: this.segmentOf[item] }));
  }

  private flatten(position: Position): [number, number] {
    return [dot(position, this.axes[0]), dot(position, this.axes[1])];
  }

  private project(position: Position, item: number): SegmentPoint {
    const [line, segment] = [this.lineOf[item], this.segmentOf[item]];
    const start = this.lines[line][segment];
    const span = minus(this.lines[line][segment + 1], start);
    const offset = minus(position, start);
    const spanM = Math.sqrt(dot(span, span));
    const alongM = spanM > 0 ? dot(offset, span) / spanM : 0;
    let fraction = alongM / spanM;
    if (alongM <= SNAP_M) fraction = 0;
    else if (alongM >= spanM - SNAP_M) fraction = 1;
    const gap = minus(offset, [fraction * span[0], fraction * span[1], fraction * span[2]]);
    return { line, segment, fraction, gapM: Math.sqrt(dot(gap, gap)) };
  }
}
