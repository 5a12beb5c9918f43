// Cuts the strands' routes into spans: stretches that one bundle of strands shares from closure to closure.
import { getOrAdd, range, sumOf } from '../collections.js';
import { pointsBetween, segmentLengthsM } from '../ducts/linear-reference.js';
import type { Point } from '../geometry/crs.js';
import type { Ground } from '../geometry/ground.js';
import type { Place, Step, Strand } from './strands.js';

export interface Span {
  from: Place;
  to: Place;
  routeM: number;
  streets: string[];
  /** The streets at its two ends. */
  endStreets: [string | undefined, string | undefined];
  coordinates: Point[];
  strands: Strand[];
}

/** A place needs a closure if a strand starts or ends there, or if more than two used edges meet. */
function closurePlaces(strands: readonly Strand[]): Set<Place> {
  const edgesAt = new Map<Place, Set<Step['edge']>>();
  const places = new Set<Place>();
  for (const { start, steps } of strands) {
    places.add(start).add(steps.at(-1)?.to ?? start);
    steps.forEach(({ edge, to }, index) => {
      for (const place of [steps[index - 1]?.to ?? start, to])
        getOrAdd(edgesAt, place, () => new Set()).add(edge);
    });
  }
  for (const [place, edges] of edgesAt) if (edges.size > 2) places.add(place);
  return places;
}

/** The place on a line, as in linear-reference.ts, that lies so far along it. */
function placeAlong(segmentsM: readonly number[], distanceM: number): number {
  let leftM = distanceM;
  for (const [index, lengthM] of segmentsM.entries()) {
    if (leftM < lengthM) return index + leftM / lengthM;
    leftM -= lengthM;
  }
  return segmentsM.length;
}

/** The steps between two closures, in equal parts of at most a drum. */
function drumSpans(
  from: Place,
  steps: readonly Step[],
  drumLengthM: number,
  ground: Ground,
  name: string,
): Span[] {
  const line = [steps[0].coordinates[0], ...steps.flatMap(({ coordinates }) => coordinates.slice(1))];
  const stepSegmentsM = steps.map(({ coordinates, lengthM }) =>
    segmentLengthsM(
      ground,
      coordinates.map((point) => ground.position(point)),
      lengthM,
    ),
  );
  const segmentsM = stepSegmentsM.flat();
  const streetBySegment = steps.flatMap(({ street }, index) => stepSegmentsM[index].map(() => street));
  const totalM = sumOf(steps, ({ lengthM }) => lengthM);
  const count = Math.max(1, Math.ceil(totalM / drumLengthM));
  const cuts = [
    0,
    ...range(count - 1, 1).map((part) => placeAlong(segmentsM, (totalM * part) / count)),
    segmentsM.length,
  ];
  const places = [
    from,
    ...range(count - 1).map((part) => `drum ${name} ${part}`),
    steps[steps.length - 1].to,
  ];
  return range(count).map((part) => {
    const streets = streetBySegment.slice(Math.floor(cuts[part]), Math.ceil(cuts[part + 1]));
    return {
      from: places[part],
      to: places[part + 1],
      routeM: totalM / count,
      streets: [...new Set(streets.filter((street) => street !== undefined))],
      endStreets: [streets[0], streets.at(-1)],
      coordinates: pointsBetween(line, cuts[part], cuts[part + 1]),
      strands: [],
    };
  });
}

/** Each strand's spans, from its parent. Strands share a span whichever way they pass it. */
export function spansOf(
  strands: readonly Strand[],
  drumLengthM: number,
  ground: Ground,
): Map<Strand, Span[]> {
  const closures = closurePlaces(strands);
  const spansByEdge = new Map<Step['edge'], Span[]>();
  return new Map(
    strands.map((strand) => {
      const own: Span[] = [];
      let [from, steps] = [strand.start, [] as Step[]];
      for (const step of strand.steps) {
        steps.push(step);
        if (!closures.has(step.to)) continue;
        const { edge } = steps[0];
        const spans = getOrAdd(spansByEdge, edge, () =>
          drumSpans(from, steps, drumLengthM, ground, `${strand.isBuilt} ${edge}`),
        );
        spansByEdge.set(step.edge, spans);
        own.push(...(spans[0].from === from ? spans : [...spans].reverse()));
        [from, steps] = [step.to, []];
      }
      for (const span of own) span.strands.push(strand);
      return [strand, own];
    }),
  );
}
