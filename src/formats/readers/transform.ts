import type { Point } from '../../planning/geometry/crs.js';
import { InputError } from '../../planning/input-error.js';
import { withGdal } from './gdal.js';

export const WGS84 = 'EPSG:4326';
/** Keeps GDAL's memory small. */
const POINTS_PER_CALL = 200_000;

/** GDAL takes turns off a Web Mercator longitude one at a time, and would never end for a huge one. */
const isOnAMap = ([x, y]: Point): boolean => Math.abs(x) < 1e9 && Math.abs(y) < 1e9;

/** A hundredth of a millimetre. Ids are made from places, so the last bits must not depend on GDAL's version. */
const tidy = ([x, y]: Point): Point => [Math.round(x * 1e10) / 1e10, Math.round(y * 1e10) / 1e10];

/** A system's name for a message: its code, or the name in its WKT. */
export function crsName(crs: string): string {
  const code = /(?:ID|AUTHORITY)\["EPSG",\s*"?(\d+)"?\]\]\s*$/.exec(crs)?.[1];
  return code ? `EPSG:${code}` : (/^\w+\["(.*?)"/.exec(crs)?.[1] ?? crs);
}

/** Through the bundled PROJ, east or longitude first. A point that is no place in `from` becomes NaN. */
export async function transformed(points: readonly Point[], from: string, to: string): Promise<Point[]> {
  if (from === to) return [...points];
  const parts: Point[][] = [];
  for (let start = 0; start < points.length; start += POINTS_PER_CALL) {
    // With a system that it does not know, GDAL gives no error, and 0, 0 for every point: even for this last one.
    const some: Point[] = [
      ...points
        .slice(start, start + POINTS_PER_CALL)
        .map((point): Point => (isOnAMap(point) ? point : [0, 0])),
      [1, 1],
    ];
    const result = await withGdal({}, (gdal) =>
      gdal.gdaltransform(some, ['-s_srs', from, '-t_srs', to, '-output_xy']),
    );
    if (result.every(([x, y]) => x === 0 && y === 0)) {
      const message = `crs "${crsName(from === WGS84 ? to : from)}" is not in the EPSG registry, or cannot be converted to WGS 84.`;
      throw new InputError({ code: 'UNKNOWN_CRS', field: 'crs', message });
    }
    parts.push(result.slice(0, -1));
  }
  return parts.flat().map((point, index) => (isOnAMap(points[index]) ? tidy(point) : [NaN, NaN]));
}
