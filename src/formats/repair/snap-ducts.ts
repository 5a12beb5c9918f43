import { getOrAdd, sortedBy } from '../../planning/collections.js';
import { pointAt } from '../../planning/ducts/linear-reference.js';
import type { SegmentPoint } from '../../planning/ducts/segment-index.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { Duct } from '../../planning/scenario/features.js';
import { Drawing, isSamePoint } from './drawing.js';
import { piecesOf } from './pieces.js';

export interface SnapNote {
  code: 'DUCT_JOINED' | 'DUCT_APART';
  featureId: string;
  message: string;
  /** In the ducts' system. */
  point: Point;
}

export interface Snapping {
  crs: string;
  toleranceM: number;
  /** Ducts that hold built links, whose routes count their vertices. They gain none. */
  fixedIds: ReadonlySet<string>;
  /** False for the first ducts of a project, which have nothing to join. */
  hasNetwork: boolean;
}

/**
 * Moves each vertex of the drawn ducts onto a duct within reach: one of `near`, or one drawn before it. Returns the drawn
 * ducts, and then those of `near` that gained a vertex.
 */
export function snapDucts(
  drawn: readonly Duct[],
  near: readonly Duct[],
  { crs, toleranceM, fixedIds, hasNetwork }: Snapping,
): { ducts: Duct[]; notes: SnapNote[] } {
  const drawing = new Drawing([...near, ...drawn], crs);
  const { ground, ducts, index } = drawing;
  const notes: SnapNote[] = [];
  const gapM = (one: Point, other: Point): number =>
    ground.distanceM(ground.position(one), ground.position(other));
  const moved = new Map<number, Map<number, Point>>();
  const vertexOf = (line: number, place: number): Point =>
    moved.get(line)?.get(place) ?? ducts[line].coordinates[place];

  const joinAt = (point: Point, { line, segment, fraction }: SegmentPoint): Point => {
    const [vertex] = sortedBy(
      [vertexOf(line, segment), vertexOf(line, segment + 1), ...drawing.addedTo(line)],
      (one) => gapM(one, point),
    );
    if (gapM(vertex, point) <= toleranceM || fixedIds.has(ducts[line].id)) return vertex;
    const onLine = pointAt([vertexOf(line, segment), vertexOf(line, segment + 1)], fraction);
    drawing.addVertex(line, segment + fraction, onLine);
    return onLine;
  };

  drawn.forEach(({ id, coordinates }, own) => {
    const line = near.length + own;
    const hitsOf = (place: number): SegmentPoint[] =>
      sortedBy(
        index.within(drawing.positions[line][place], toleranceM, (other) => other < line),
        (hit) => hit.gapM,
      );
    coordinates.forEach((point, place) => {
      const hits = toleranceM > 0 ? hitsOf(place) : [];
      const isJoined = hits.some((hit) =>
        ducts[hit.line].coordinates.some((vertex) => isSamePoint(vertex, point)),
      );
      if (hits.length === 0 || isJoined) return;
      const join = joinAt(point, hits[0]);
      // A short duct keeps its length, and one that must reach a fixed duct's vertex goes on to it.
      const isTaken = coordinates.some((_, other) => isSamePoint(vertexOf(line, other), join));
      if (isTaken) return;
      if (gapM(join, point) <= toleranceM)
        getOrAdd(moved, line, () => new Map<number, Point>()).set(place, join);
      else drawing.addVertex(line, place, join);
      const message = `"${id}" was joined to "${ducts[hits[0].line].name ?? ducts[hits[0].line].id}", across ${gapM(join, point).toFixed(1)} m.`;
      notes.push({ code: 'DUCT_JOINED', featureId: id, message, point: join });
    });
  });

  const joined = drawing.result().map((duct, line): Duct => {
    const places = new Map(
      [...(moved.get(line) ?? [])].map(([place, join]) => [ducts[line].coordinates[place], join]),
    );
    return places.size > 0
      ? { ...duct, coordinates: duct.coordinates.map((point) => places.get(point) ?? point) }
      : duct;
  });
  const usable = joined.filter(({ maxFibers }, line) => line >= near.length || maxFibers !== 0);
  const drawnIds = new Set(drawn.map(({ id }) => id));
  const pieces = piecesOf(usable).map((lines) => lines.map((line) => usable[line]));
  for (const piece of pieces
    .slice(hasNetwork ? 0 : 1)
    .filter((all) => all.every(({ id }) => drawnIds.has(id)))) {
    for (const { id, coordinates } of piece) {
      const message = `"${id}" is not joined to the network, so no fiber can use it. Let it end within ${toleranceM.toFixed(0)} m of a duct.`;
      notes.push({ code: 'DUCT_APART', featureId: id, message, point: coordinates[0] });
    }
  }
  return {
    ducts: [
      ...joined.slice(near.length),
      ...joined.slice(0, near.length).filter((duct, line) => duct !== near[line]),
    ],
    notes,
  };
}
