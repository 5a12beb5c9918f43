import { z } from 'zod';
import type { Audit } from '../../../checking/audit.js';
import type { Point } from '../../../geometry/crs.js';
import type { Ground } from '../../../geometry/ground.js';

/** Degrees that are rounded to seven decimals move a point by less than this. */
const DRAWING_TOLERANCE_M = 0.05;
/** A step that is short in degrees and in metres alike, to learn the size of the map's unit. */
const PROBE_UNITS = 1e-4;

export const drawnSchema = z.array(z.tuple([z.number(), z.number()])).optional();

/** The point `fraction` of the way from `start` to `end`. */
function between(start: Point, end: Point, fraction: number): Point {
  return [start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])];
}

/** The point at a place on a line: a vertex's index plus a fraction of the next segment. */
export function pointOn(line: readonly Point[], at: number): Point {
  const vertex = Math.floor(at);
  return vertex === at ? line[at] : between(line[vertex], line[vertex + 1], at - vertex);
}

const apart = (one: Point, other: Point): number => Math.hypot(one[0] - other[0], one[1] - other[1]);

function apartFromSegment(point: Point, start: Point, end: Point): number {
  const along = (point[0] - start[0]) * (end[0] - start[0]) + (point[1] - start[1]) * (end[1] - start[1]);
  const fraction = Math.max(0, Math.min(1, along / apart(start, end) ** 2 || 0));
  return apart(point, between(start, end, fraction));
}

/** Whether `drawn` passes every corner of `line` in order, and never leaves it. `tolerance` is in the map's units. */
function follows(drawn: readonly Point[], line: readonly Point[], tolerance: number): boolean {
  if (drawn.length < 2 || apart(drawn[0], line[0]) > tolerance) return false;
  let passed = 0;
  let previous = line[0];
  for (const point of drawn) {
    const passedBefore = passed;
    while (passed < line.length && apart(point, line[passed]) <= tolerance) passed++;
    const heading = line[Math.min(passed, line.length - 1)];
    const isAtCorner = passed > passedBefore || apart(point, line[passed - 1]) <= tolerance;
    if (!isAtCorner && apartFromSegment(point, previous, heading) > tolerance) return false;
    previous = point;
  }
  return passed === line.length;
}

/** Holds stated coordinates to the true line. They may have more points along it. */
export function verifyDrawing(
  audit: Audit,
  ground: Ground,
  { name, featureId }: { name: string; featureId: string },
  drawn: readonly Point[] | undefined,
  line: readonly Point[],
): void {
  if (!drawn) return;
  const [x, y] = line[0];
  const probeM = ground.distanceM(ground.position([x, y]), ground.position([x, y + PROBE_UNITS]));
  if (!follows(drawn, line, (DRAWING_TOLERANCE_M * PROBE_UNITS) / probeM))
    audit.misreport(`The coordinates of ${name} do not follow its course.`, featureId);
}
