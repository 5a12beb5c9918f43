// Least squares for  measured − model = level(group) + slope × decades + weight × diffraction.
// Taking each group's mean off all three removes the levels, and leaves two unknowns.
import { groupBy, sumOf } from '../collections.js';
import type { Sample } from './samples.js';

/** With less spread than these standard deviations, the readings say nothing of slope or terrain. */
const LEAST_DECADES = 0.05;
const LEAST_DIFFRACTION_DB = 1;
const MOST_TERRAIN_WEIGHT = 2;
const MOST_SLOPE_DB = 60;
/** The two unknowns are solved for in turn, which also keeps each within its limits. */
const ROUNDS = 2000;

export interface Terms {
  slopeDbPerDecade: number;
  terrainWeight: number;
}

export interface Fit extends Terms {
  /** By group. That of null is the offset of the known cells. */
  levelDb: Map<string | null, number>;
  isSlopeFitted: boolean;
  isTerrainFitted: boolean;
}

/** What the terms leave unexplained, before any level. */
export function excessDb({ lossDb, modelDb, decades, diffractionDb }: Sample, terms: Terms): number {
  return lossDb - modelDb - terms.slopeDbPerDecade * decades - terms.terrainWeight * diffractionDb;
}

export function meansByGroup(
  samples: readonly Sample[],
  value: (sample: Sample) => number,
): Map<string | null, number> {
  return new Map(
    [...groupBy(samples, ({ group }) => group)].map(([group, own]) => [
      group,
      sumOf(own, value) / own.length,
    ]),
  );
}

/** A term that the readings cannot tell stays as in `start`. The slope is at least `leastSlopeDb`. */
export function fitted(samples: readonly Sample[], start: Terms, leastSlopeDb: number): Fit {
  const centred = (value: (sample: Sample) => number): number[] => {
    const means = meansByGroup(samples, value);
    return samples.map((sample) => value(sample) - (means.get(sample.group) as number));
  };
  const [x, z, y] = [
    centred((one) => one.decades),
    centred((one) => one.diffractionDb),
    centred((one) => one.lossDb - one.modelDb),
  ];
  const product = (one: number[], other: number[]): number =>
    sumOf(one.keys(), (at) => one[at] * other[at]) / samples.length;
  const [xx, zz, xz, xy, zy] = [product(x, x), product(z, z), product(x, z), product(x, y), product(z, y)];
  const [isSlopeFitted, isTerrainFitted] = [xx >= LEAST_DECADES ** 2, zz >= LEAST_DIFFRACTION_DB ** 2];
  let { slopeDbPerDecade, terrainWeight } = start;
  for (let round = 0; round < ROUNDS; round++) {
    if (isSlopeFitted)
      slopeDbPerDecade = Math.max(leastSlopeDb, Math.min(MOST_SLOPE_DB, (xy - terrainWeight * xz) / xx));
    if (isTerrainFitted)
      terrainWeight = Math.max(0, Math.min(MOST_TERRAIN_WEIGHT, (zy - slopeDbPerDecade * xz) / zz));
  }
  const terms = { slopeDbPerDecade, terrainWeight };
  return {
    ...terms,
    isSlopeFitted,
    isTerrainFitted,
    levelDb: meansByGroup(samples, (sample) => excessDb(sample, terms)),
  };
}
