import { groupBy, range, sortedBy, sumOf } from '../../planning/collections.js';
import { numberVertices } from '../../planning/ducts/duct-network.js';
import { segmentLengthsM } from '../../planning/ducts/linear-reference.js';
import type { Duct } from '../../planning/scenario/features.js';
import { counted } from '../../planning/wording.js';
import type { ReportBuilder } from '../import/report.js';
import type { Drawing } from './drawing.js';

/** Gaps are measured for this many pieces, from this many vertices of each. */
const MOST_MEASURED_PIECES = 300;
const MOST_SAMPLED_VERTICES = 300;

/** The lines of each connected piece, the largest piece first. */
export function piecesOf(ducts: readonly Duct[]): number[][] {
  const { pieces } = numberVertices(ducts);
  return sortedBy(
    groupBy(range(ducts.length), (line) => pieces.find(line)).values(),
    (lines) => -lines.length,
  );
}

/** Reports each piece but the largest, with its nearest gap to a larger one. `joined` are the drawing's ducts after repair. */
export function reportPieces(drawing: Drawing, joined: readonly Duct[], report: ReportBuilder): void {
  const pieces = piecesOf(joined);
  const rankOf = new Int32Array(joined.length);
  pieces.forEach((lines, rank) => lines.forEach((line) => (rankOf[line] = rank)));
  pieces.forEach((lines, rank) => {
    if (rank === 0) return;
    const vertices = lines.flatMap((line) =>
      drawing.positions[line].map((position, index) => ({
        line,
        position,
        point: drawing.ducts[line].coordinates[index],
      })),
    );
    const stride = Math.ceil(vertices.length / MOST_SAMPLED_VERTICES);
    const gapFrom = (vertex: (typeof vertices)[number]): { gapM: number; line: number } | null =>
      drawing.index.nearest(vertex.position, (line) => rankOf[line] < rank);
    const nearestOf = (some: typeof vertices): (typeof vertices)[number] =>
      sortedBy(some, (vertex) => gapFrom(vertex)?.gapM ?? Infinity)[0];
    let [nearest] = vertices;
    if (rank <= MOST_MEASURED_PIECES) {
      const rough = nearestOf(vertices.filter((_, index) => index % stride === 0));
      nearest =
        stride === 1
          ? rough
          : nearestOf(
              sortedBy(vertices, ({ position }) => drawing.ground.distanceM(position, rough.position)).slice(
                0,
                MOST_SAMPLED_VERTICES,
              ),
            );
    }
    const gap = rank <= MOST_MEASURED_PIECES ? gapFrom(nearest) : null;
    const lengthM = sumOf(lines, (line) =>
      sumOf(segmentLengthsM(drawing.ground, drawing.positions[line]), Number),
    );
    const ids = [nearest.line, ...(gap ? [gap.line] : [])].map((line) => joined[line].id);
    const where = gap ? ` The nearest gap is ${gap.gapM.toFixed(1)} m, from "${ids[0]}" to "${ids[1]}".` : '';
    report.add(
      'LEFT_APART',
      'SEPARATE_PIECE',
      `A piece of ${counted(lines.length, 'duct')} and ${lengthM.toFixed(0)} m is not joined to the rest.${where}`,
      ids,
      nearest.point,
    );
  });
}
