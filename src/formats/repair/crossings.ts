import { pointAt } from '../../planning/ducts/linear-reference.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { ReportBuilder } from '../import/report.js';
import { isOffGround, isSamePoint, type Drawing } from './drawing.js';

/** How far along each segment they cross; null if they do not, or share an end. */
function crossing([a, b]: Point[], [c, d]: Point[]): [number, number] | null {
  if ([a, b].some((end) => isSamePoint(end, c) || isSamePoint(end, d))) return null;
  const turn = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0]);
  const along = (from: Point, to: Point): number =>
    ((c[0] - a[0]) * (to[1] - from[1]) - (c[1] - a[1]) * (to[0] - from[0])) / turn;
  const fractions: [number, number] = [along(c, d), along(a, b)];
  return fractions.every((fraction) => fraction >= 0 && fraction < 1) ? fractions : null;
}

/** Finds where lines from `firstLine` on cross others with no shared vertex, and joins them there if asked. */
export function handleCrossings(
  drawing: Drawing,
  firstLine: number,
  joins: boolean,
  toleranceM: number,
  report: ReportBuilder,
): void {
  const { ducts, ground } = drawing;
  for (let line = firstLine; line < ducts.length; line++) {
    const { coordinates, id } = ducts[line];
    for (let segment = 0; segment + 1 < coordinates.length; segment++) {
      for (const near of drawing.index.beside(drawing.positions[line], segment, 0)) {
        const other = ducts[near.line];
        const fractions =
          near.line < line &&
          crossing(
            coordinates.slice(segment, segment + 2),
            other.coordinates.slice(near.segment, near.segment + 2),
          );
        if (!fractions) continue;
        const point = pointAt(coordinates, segment + fractions[0]);
        const isClose = (added: Point): boolean =>
          ground.distanceM(ground.position(added), ground.position(point)) <= 3 * toleranceM;
        // An end that overshot was joined already.
        if ([line, near.line].some((one) => drawing.addedTo(one).some(isClose))) continue;
        const ids = [id, other.id];
        if (isOffGround(ducts[line]) || isOffGround(other))
          report.add(
            'LEFT_APART',
            'BRIDGE_OR_TUNNEL',
            `"${id}" and "${other.id}" cross on different levels.`,
            ids,
            point,
          );
        else if (!joins)
          report.add(
            'LEFT_APART',
            'CROSSING',
            `"${id}" crosses "${other.id}" with no shared vertex. Give --join-crossings to join them.`,
            ids,
            point,
          );
        else {
          drawing.addVertex(line, segment + fractions[0], point);
          drawing.addVertex(near.line, near.segment + fractions[1], point);
          report.add(
            'JOINED',
            'CROSSING_JOINED',
            `"${id}" and "${other.id}" were joined where they cross.`,
            ids,
            point,
          );
        }
      }
    }
  }
}
