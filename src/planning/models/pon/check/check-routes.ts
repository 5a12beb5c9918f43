import { z } from 'zod';
import type { Audit } from '../../../checking/audit.js';
import { reported } from '../../../checking/verifier.js';
import { getOrAdd } from '../../../collections.js';
import type { Point } from '../../../geometry/crs.js';
import { groundOf, type Ground } from '../../../geometry/ground.js';
import type { DuctLeg } from '../../../plan/pon-plan.js';
import type { Site } from '../../../scenario/features.js';
import type { Scenario } from '../../../scenario/scenario.js';
import { drawnSchema, verifyDrawing } from './check-drawing.js';
import { legSchema, TrenchChecker, type TrenchClaim } from './check-trenches.js';
import { DuctSurvey, placesAfterStart, pointsOf, SAME_PLACE, vertexKey, type Place } from './duct-survey.js';

export const feedSchema = z.object({
  parentKind: z.enum(['OLT', 'SPLITTER']),
  parentId: z.string(),
  route: z.array(legSchema).default([]),
  lengthM: reported,
  coordinates: drawnSchema,
});

/** How a link runs. */
interface Course {
  lengthM: number;
  /** Between the two sites. */
  corners: Point[];
}

// A solve checks many plans of one scenario, and surveying a city takes seconds.
const surveys = new WeakMap<Scenario, DuctSurvey>();

function keyOf({ line, at }: Place): string | null {
  const vertex = Math.round(at);
  return Math.abs(at - vertex) < 1e-9 ? vertexKey(line.duct.coordinates[vertex]) : null;
}

function isSamePlace(one: Place, other: Place): boolean {
  if (one.line === other.line && Math.abs(one.at - other.at) < SAME_PLACE) return true;
  return keyOf(one) !== null && keyOf(one) === keyOf(other);
}

/** Measures each link, and then prices the ground that all of them use. */
export class RouteChecker {
  private readonly ground: Ground;
  private readonly survey: DuctSurvey | undefined;
  private readonly trenches: TrenchChecker;

  constructor(private readonly audit: Audit) {
    const { scenario } = audit;
    this.ground = groundOf(scenario.crs);
    this.trenches = new TrenchChecker(audit, this.ground);
    if (scenario.ducts.length === 0) return;
    this.survey = surveys.get(scenario) ?? new DuctSurvey(scenario, this.ground);
    surveys.set(scenario, this.survey);
  }

  /** Checks a link's route, and verifies what the plan states of it. Zero if the route is broken. */
  lengthM(parent: Site, child: Site, feed: z.output<typeof feedSchema>, isBuilt: boolean): number {
    const { audit, survey } = this;
    const start: Point = [parent.x, parent.y];
    const end: Point = [child.x, child.y];
    const followsDucts = survey && parent !== child;
    if (!followsDucts && feed.route.length > 0)
      this.broken(child, 'follows ducts where there are none to follow');
    const course = followsDucts
      ? this.followDucts(survey, parent, child, feed.route, isBuilt)
      : this.straight(start, end);
    if (!course) return 0;
    const subject = { name: `the link to "${child.id}"`, featureId: child.id };
    audit.verify(`The length of ${subject.name}`, feed.lengthM, course.lengthM, child.id);
    verifyDrawing(audit, this.ground, subject, feed.coordinates, [start, ...course.corners, end]);
    return course.lengthM;
  }

  /** Call it once every link is measured. */
  checkTrenches(claims: readonly TrenchClaim[] | undefined): void {
    this.trenches.conclude(this.survey, claims);
  }

  private straight(start: Point, end: Point): Course {
    const { ground } = this;
    return this.audit.scenario.parameters.pon.straightLine === 'MANHATTAN'
      ? { lengthM: ground.manhattanM(start, end), corners: [[end[0], start[1]]] }
      : { lengthM: ground.distanceM(ground.position(start), ground.position(end)), corners: [] };
  }

  private followDucts(
    survey: DuctSurvey,
    parent: Site,
    child: Site,
    route: readonly DuctLeg[],
    isBuilt: boolean,
  ): Course | null {
    const [start, end] = [survey.join(parent), survey.join(child)];
    if (!start || !end) return this.broken(child, 'has no duct to join');
    this.trenches.addDrop(parent, start, isBuilt);
    this.trenches.addDrop(child, end, isBuilt);
    let lengthM = start.dropM + end.dropM;
    const visited: Place[] = [start];
    for (const leg of route) {
      const line = survey.byId.get(leg.ductId);
      if (!line) return this.broken(child, `uses the unknown duct "${leg.ductId}"`);
      const [low, high] = [Math.min(leg.from, leg.to), Math.max(leg.from, leg.to)];
      if (low < 0 || high > line.positions.length - 1)
        return this.broken(child, `runs off the duct "${leg.ductId}"`);
      if (!isSamePlace(visited[visited.length - 1], { line, at: leg.from })) {
        return this.broken(child, `has a gap before the duct "${leg.ductId}"`);
      }
      visited.push(...placesAfterStart(line, leg));
      this.trenches.addSpan(line, { from: low, to: high, isBuilt });
      lengthM += survey.chainageM({ line, at: high }) - survey.chainageM({ line, at: low });
    }
    if (!isSamePlace(visited[visited.length - 1], end)) return this.broken(child, 'does not end at its site');
    if (this.doublesBack(route, visited)) {
      this.audit.fail('ROUTE_DOUBLES_BACK', `The link to "${child.id}" doubles back or loops.`, child.id);
    }
    return { lengthM, corners: pointsOf(visited) };
  }

  private doublesBack(route: readonly DuctLeg[], visited: readonly Place[]): boolean {
    const vertices = visited.map(keyOf).filter((key, index, keys) => key !== null && key !== keys[index - 1]);
    if (new Set(vertices).size < vertices.length) return true;
    const spansByDuct = new Map<string, [number, number][]>();
    return route.some(({ ductId, from, to }) => {
      const [low, high] = [Math.min(from, to), Math.max(from, to)];
      const earlier = getOrAdd(spansByDuct, ductId, () => []);
      const overlaps = earlier.some((span) => Math.min(high, span[1]) - Math.max(low, span[0]) > SAME_PLACE);
      earlier.push([low, high]);
      return overlaps;
    });
  }

  private broken(child: Site, reason: string): null {
    this.audit.fail('BROKEN_ROUTE', `The link to "${child.id}" ${reason}.`, child.id);
    return null;
  }
}
