import type { Duct } from '../../planning/scenario/features.js';
import type { ImportOptions } from '../import/options.js';
import type { ReportBuilder } from '../import/report.js';
import { handleCrossings } from './crossings.js';
import { Drawing, isSamePoint } from './drawing.js';
import { joinPoint } from './join-points.js';
import { withoutOverlaps } from './overlaps.js';
import { reportPieces } from './pieces.js';

/** Makes a drawing into a network. The first `trustedCount` ducts are one already: others may join them, and no more. */
export function repairNetwork(
  ducts: readonly Duct[],
  trustedCount: number,
  crs: string,
  { snapToleranceM, joinCrossings }: Pick<ImportOptions, 'snapToleranceM' | 'joinCrossings'>,
  report: ReportBuilder,
): Duct[] {
  let drawing = new Drawing(ducts, crs);
  if (snapToleranceM > 0) {
    const { ducts: distinct, removed } = withoutOverlaps(drawing, trustedCount, snapToleranceM, report);
    if (removed.length > 0) drawing = new Drawing(distinct, crs);
    for (let line = trustedCount; line < distinct.length; line++) {
      const { coordinates } = distinct[line];
      for (const end of [coordinates[0], coordinates[coordinates.length - 1]])
        joinPoint(drawing, line, end, snapToleranceM, report);
    }
    // What met a stretch that was taken out must now meet the line that took its place.
    for (const point of removed) {
      const holder = drawing.index
        .within(drawing.ground.position(point), 1e-6, (line) =>
          distinct[line].coordinates.some((own) => isSamePoint(own, point)),
        )
        .at(0);
      if (holder) joinPoint(drawing, holder.line, point, 1.5 * snapToleranceM, report);
    }
  }
  handleCrossings(drawing, trustedCount, joinCrossings, snapToleranceM, report);
  const joined = drawing.result();
  reportPieces(drawing, joined, report);
  return joined;
}
