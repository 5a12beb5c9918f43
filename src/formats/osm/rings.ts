import { groupBy } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import { isInside } from '../import/shapes.js';

/** Joins lines end to end, in any order and direction. A ring that the extract has cut open is closed straight. */
function ringsOf(lines: readonly Point[][]): Point[][] {
  const byEnd = groupBy(
    lines.flatMap((line) => [line[0], line[line.length - 1]].map((end) => ({ end, line }))),
    ({ end }) => String(end),
  );
  const unused = new Set(lines);
  const rings: Point[][] = [];
  for (const first of unused) {
    unused.delete(first);
    let ring = first;
    for (let side = 0; side < 2; side++, ring = ring.toReversed()) {
      while (String(ring[0]) !== String(ring.at(-1))) {
        const end = String(ring.at(-1));
        const next = byEnd.get(end)?.find(({ line }) => unused.has(line))?.line;
        if (!next) break;
        unused.delete(next);
        ring = ring.concat((String(next[0]) === end ? next : next.toReversed()).slice(1));
      }
    }
    if (ring.length > 2) rings.push(ring);
  }
  return rings;
}

/** Each outline with the courtyards that lie in it. A courtyard may touch its outline, so the middle of a side is tried. */
export function polygonsOf(outer: readonly Point[][], inner: readonly Point[][]): Point[][][] {
  const polygons = ringsOf(outer).map((ring) => [ring]);
  for (const hole of ringsOf(inner)) {
    const middles = hole
      .slice(1)
      .map(([x, y], index): Point => [(x + hole[index][0]) / 2, (y + hole[index][1]) / 2]);
    polygons
      .find((rings) => 2 * middles.filter((point) => isInside(point, rings)).length > middles.length)
      ?.push(hole);
  }
  return polygons;
}
