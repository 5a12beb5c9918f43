import { sortedBy } from '../../planning/collections.js';
import type { SegmentPoint } from '../../planning/ducts/segment-index.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { ReportBuilder } from '../import/report.js';
import { isOffGround, isSamePoint, type Drawing } from './drawing.js';

/** Joins a point of a line to each other line within reach that it is not already joined to close by. */
export function joinPoint(
  drawing: Drawing,
  line: number,
  point: Point,
  toleranceM: number,
  report: ReportBuilder,
): void {
  const { ducts, ground } = drawing;
  const position = ground.position(point);
  const hits = drawing.index.within(position, toleranceM, () => true);
  const endsOf = (hit: SegmentPoint): Point[] =>
    ducts[hit.line].coordinates.slice(hit.segment, hit.segment + 2);
  if (hits.every((hit) => hit.line === line || endsOf(hit).some((end) => isSamePoint(end, point)))) return;

  const isClose = (other: Point): boolean =>
    ground.distanceM(position, ground.position(other)) <= 2 * toleranceM;
  const closePoints = (hit: SegmentPoint): Point[] =>
    [...endsOf(hit), ...drawing.addedTo(hit.line)].filter(isClose);
  const [joinedLines, joinedPoints] = [new Set([line]), [point]];
  const spread = (): void => {
    for (let count = -1; count < joinedPoints.length;) {
      count = joinedPoints.length;
      for (const hit of hits) {
        const own = closePoints(hit);
        const fresh = own.filter((one) => !joinedPoints.some((other) => isSamePoint(one, other)));
        if (fresh.length < own.length) joinedLines.add(hit.line);
        if (joinedLines.has(hit.line)) joinedPoints.push(...fresh);
      }
    }
  };
  for (const hit of sortedBy(hits, ({ gapM }) => gapM)) {
    spread();
    const { coordinates, id } = ducts[hit.line];
    const isAtItsEnd = isClose(coordinates[0]) || isClose(coordinates[coordinates.length - 1]);
    if (joinedLines.has(hit.line) || (isOffGround(ducts[hit.line]) && !isAtItsEnd)) continue;
    drawing.addVertex(hit.line, hit.segment + hit.fraction, point);
    const message = `"${ducts[line].id}" was joined to ${isAtItsEnd ? 'the end' : 'the middle'} of "${id}", across ${hit.gapM.toFixed(2)} m.`;
    report.add('JOINED', isAtItsEnd ? 'END_JOINED' : 'JUNCTION_ADDED', message, [ducts[line].id, id], point);
  }
}
