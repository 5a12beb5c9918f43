import { range } from '../../../collections.js';
import { bisected, type Place } from '../../stations/places.js';
import type { Tuning } from '../../stations/tuning.js';
import type { ReuseProblem } from '../reuse-problem.js';

/** Each pass turns the cuts by the golden angle, so that no two passes have the same seams. */
const TURN_RADIANS = 2.39996;

/** Takes parts that do not touch, batch by batch. An even number keeps two threads busy to the end. */
function batchesOf(parts: number[][], neighbours: readonly number[][]): number[][][] {
  const batches: number[][][] = [];
  for (let waiting = parts; waiting.length > 0;) {
    const near = new Set<number>();
    const batch = waiting.filter((part) => {
      if (part.some((station) => near.has(station))) return false;
      for (const station of part) for (const other of neighbours[station]) near.add(other);
      return true;
    });
    if (batch.length > 1 && batch.length % 2 === 1) batch.pop();
    batches.push(batch);
    waiting = waiting.filter((part) => !batch.includes(part));
  }
  return batches;
}

/** Divides the candidates into parts with about `partStations` new stations each, in batches. Null for a small area. */
export function partition(
  { places, neighbours, isForced }: ReuseProblem,
  open: readonly number[],
  { mostWholeStations, partStations }: Tuning,
  pass: number,
): number[][][] | null {
  const movable = new Set(open.filter((station) => !isForced[station]));
  if (movable.size <= mostWholeStations) return null;
  const cosine = Math.cos(pass * TURN_RADIANS);
  const sine = Math.sin(pass * TURN_RADIANS);
  const turned = ([east, north]: Place): Place => [
    cosine * east - sine * north,
    sine * east + cosine * north,
  ];
  const items = range(places.length).map((station) => ({
    station,
    place: turned(places[station]),
    weight: Number(movable.has(station)),
  }));
  const parts = bisected(items, Math.round(movable.size / partStations));
  return batchesOf(
    parts.map((part) => part.map(({ station }) => station)),
    neighbours,
  );
}
