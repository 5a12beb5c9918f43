import type { Point } from '../geometry/crs.js';
import { longitudeNear } from '../geometry/display.js';
import { groundOf } from '../geometry/ground.js';
import type { TerrainGrid } from '../scenario/terrain.js';
import { decodeHeights } from './heights-codec.js';

/** Decoding a large grid takes a tenth of a second, and one scenario is compiled several times. */
const decoded = new WeakMap<TerrainGrid, Float32Array | null>();

/** Null if the text is not that of the grid's heights. */
export function heightsOf(grid: TerrainGrid): Float32Array | null {
  if (!decoded.has(grid)) decoded.set(grid, decodeHeights(grid.heights, grid.columns * grid.rows));
  return decoded.get(grid) ?? null;
}

/** One grid of a terrain, ready to be sampled. */
export class HeightGrid {
  /** The shorter side of a cell. */
  readonly cellM: number;
  readonly heightsM: Float32Array;
  private readonly columns: number;
  private readonly rows: number;
  private readonly side: number;

  constructor(
    readonly written: TerrainGrid,
    private readonly isLocal: boolean,
  ) {
    this.heightsM = heightsOf(written) as Float32Array;
    this.columns = written.columns;
    this.rows = written.rows;
    this.side = Math.sqrt(written.anchors.length);
    this.cellM = this.measureCellM();
  }

  /** [column, row] from the grid's corner, for longitude and latitude or local metres. It may lie outside. */
  pixelOf([x, y]: Point): Point {
    const { side } = this;
    const { box, anchors } = this.written;
    const east = this.isLocal ? x : longitudeNear(x, (box[0] + box[2]) / 2);
    const [across, up] = [east, y].map(
      (value, axis) => ((side - 1) * (value - box[axis])) / (box[axis + 2] - box[axis]),
    );
    const [left, below] = [across, up].map((value) => Math.max(0, Math.min(side - 2, Math.floor(value))));
    const corner = below * side + left;
    return [0, 1].map((axis) => {
      const along = (first: number): number =>
        anchors[first][axis] + (across - left) * (anchors[first + 1][axis] - anchors[first][axis]);
      return along(corner) + (up - below) * (along(corner + side) - along(corner));
    }) as Point;
  }

  /** Bilinear between the cells' centres. NaN outside the grid and in a void cell. */
  heightAt(column: number, row: number): number {
    const { columns, rows, heightsM } = this;
    if (!(column >= 0 && row >= 0 && column <= columns && row <= rows)) return NaN;
    const x = column < 0.5 ? 0 : column - 0.5;
    const y = row < 0.5 ? 0 : row - 0.5;
    const left = x | 0;
    const top = y | 0;
    const first = top * columns + left;
    const right = left + 1 < columns ? 1 : 0;
    const down = top + 1 < rows ? columns : 0;
    const upper = heightsM[first] + (x - left) * (heightsM[first + right] - heightsM[first]);
    const lower =
      heightsM[first + down] + (x - left) * (heightsM[first + down + right] - heightsM[first + down]);
    const heightM = upper + (y - top) * (lower - upper);
    // Beside a void, the cell's own height stands.
    return heightM === heightM
      ? heightM
      : heightsM[first + (x - left < 0.5 ? 0 : right) + (y - top < 0.5 ? 0 : down)];
  }

  private measureCellM(): number {
    const [west, south, east, north] = this.written.box;
    const ground = groundOf(this.isLocal ? 'local' : 'EPSG:4326');
    const [x, y] = [(west + east) / 2, (south + north) / 2];
    const cellAlongM = (from: Point, to: Point): number => {
      const [start, end] = [this.pixelOf(from), this.pixelOf(to)];
      return (
        ground.distanceM(ground.position(from), ground.position(to)) /
        Math.hypot(end[0] - start[0], end[1] - start[1])
      );
    };
    return Math.min(cellAlongM([west, y], [east, y]), cellAlongM([x, south], [x, north]));
  }
}
