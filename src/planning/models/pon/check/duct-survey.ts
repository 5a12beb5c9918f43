import { getOrAdd, minOf } from '../../../collections.js';
import type { Point } from '../../../geometry/crs.js';
import type { Ground, Position } from '../../../geometry/ground.js';
import type { Duct, Site } from '../../../scenario/features.js';
import type { Scenario } from '../../../scenario/scenario.js';
import { pointOn } from './check-drawing.js';

const TIE_M = 0.001;
/** Two places on a duct that are nearer than this share of a segment are one. */
export const SAME_PLACE = 1e-6;

export interface SurveyedDuct {
  duct: Duct;
  positions: Position[];
  /** Distance along the duct at each vertex. */
  chainageM: number[];
}

/** A vertex's index along a duct, plus a fraction of the next segment. */
export interface Place {
  line: SurveyedDuct;
  at: number;
}

export interface Join extends Place {
  dropM: number;
}

export const vertexKey = (point: Point): string => point.join(' ');

/** The places that a leg passes after its start. */
export function placesAfterStart(line: SurveyedDuct, { from, to }: { from: number; to: number }): Place[] {
  const step = to > from ? 1 : -1;
  const places: Place[] = [];
  for (let at = step > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1; (to - at) * step > 0; at += step) {
    places.push({ line, at });
  }
  return [...places, { line, at: to }];
}

export function pointsOf(places: readonly Place[]): Point[] {
  return places.map(({ line, at }) => pointOn(line.duct.coordinates, at));
}

function chordM(one: Position, other: Position): number {
  return Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2);
}

/** The nearest point to `site` on the segment from `start` to `end`, by the law of cosines. */
function foot(site: Position, start: Position, end: Position): { fraction: number; gapM: number } {
  const spanM = chordM(start, end);
  const alongM =
    spanM === 0 ? 0 : (chordM(site, start) ** 2 - chordM(site, end) ** 2 + spanM ** 2) / (2 * spanM);
  if (alongM <= TIE_M) return { fraction: 0, gapM: chordM(site, start) };
  if (alongM >= spanM - TIE_M) return { fraction: 1, gapM: chordM(site, end) };
  const fraction = alongM / spanM;
  const point = start.map((value, axis) => value + fraction * (end[axis] - value)) as Position;
  return { fraction, gapM: chordM(site, point) };
}

/** The checker's own view of the ducts: plain lines, measured and searched with no graph or index. */
export class DuctSurvey {
  readonly byId = new Map<string, SurveyedDuct>();
  private readonly usable: SurveyedDuct[];
  private readonly placesByVertex = new Map<string, Place[]>();
  private readonly joins = new Map<Site, Join | null>();
  private readonly reachingOlt: SurveyedDuct[];

  constructor(
    scenario: Scenario,
    private readonly ground: Ground,
  ) {
    for (const duct of scenario.ducts) this.byId.set(duct.id, this.measure(duct));
    this.usable = [...this.byId.values()].filter(({ duct }) => duct.maxFibers !== 0);
    for (const line of this.usable) {
      line.duct.coordinates.forEach((point, at) => {
        getOrAdd(this.placesByVertex, vertexKey(point), () => []).push({ line, at });
      });
    }
    const olts = scenario.sites.filter((site) => site.roles.includes('OLT') && site.state !== 'FORBIDDEN');
    const reached = new Set(olts.flatMap((olt) => this.join(olt)?.line ?? []));
    const seenVertices = new Set<string>();
    for (const line of reached) {
      for (const key of line.duct.coordinates.map(vertexKey)) {
        if (!seenVertices.has(key)) this.placesByVertex.get(key)?.forEach((place) => reached.add(place.line));
        seenVertices.add(key);
      }
    }
    this.reachingOlt = this.usable.filter((line) => reached.has(line));
  }

  chainageM({ line, at }: Place): number {
    const before = Math.floor(at);
    const { chainageM } = line;
    return at === before
      ? chainageM[at]
      : chainageM[before] + (at - before) * (chainageM[before + 1] - chainageM[before]);
  }

  /** Null if there is no duct to join. */
  join(site: Site): Join | null {
    return getOrAdd(this.joins, site, () => {
      const vertex = this.placesByVertex.get(vertexKey([site.x, site.y]))?.[0];
      if (vertex) return { ...vertex, dropM: 0 };
      const isOlt = site.roles.includes('OLT') && site.state !== 'FORBIDDEN';
      return this.drop(site, isOlt ? this.usable : this.reachingOlt);
    });
  }

  private drop(site: Site, lines: readonly SurveyedDuct[]): Join | null {
    const position = this.ground.position([site.x, site.y]);
    let nearestM = Infinity;
    const near: { line: SurveyedDuct; index: number; fraction: number; gapM: number }[] = [];
    for (const line of lines) {
      for (let index = 0; index + 1 < line.positions.length; index++) {
        const start = line.positions[index];
        const end = line.positions[index + 1];
        if (chordM(position, start) - chordM(start, end) > nearestM + TIE_M) continue;
        const found = foot(position, start, end);
        if (found.gapM <= nearestM + TIE_M) near.push({ line, index, ...found });
        nearestM = Math.min(nearestM, found.gapM);
      }
    }
    const leastM = minOf(near, ({ gapM }) => gapM);
    const first = near.find(({ gapM }) => gapM <= leastM + TIE_M);
    if (!first) return null;
    const { line, index, fraction } = first;
    const end = this.ground.position(pointOn(line.duct.coordinates, index + fraction));
    const dropM = this.ground.distanceM(position, end);
    return { line, at: index + fraction, dropM: dropM <= TIE_M ? 0 : dropM };
  }

  private measure(duct: Duct): SurveyedDuct {
    const positions = duct.coordinates.map((point) => this.ground.position(point));
    let drawnM = 0;
    const drawn = positions.map((position, index) =>
      index === 0 ? 0 : (drawnM += this.ground.distanceM(positions[index - 1], position)),
    );
    const { lengthM } = duct;
    const chainageM =
      lengthM === undefined
        ? drawn
        : drawn.map((value, index) => lengthM * (drawnM > 0 ? value / drawnM : index / (drawn.length - 1)));
    return { duct, positions, chainageM };
  }
}
