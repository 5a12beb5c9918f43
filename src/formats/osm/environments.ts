// Which of TR 38.901's environments holds where, by the density of the buildings.
import { sumOf } from '../../planning/collections.js';
import type { Point } from '../../planning/geometry/crs.js';
import type { Site } from '../../planning/scenario/features.js';
import { figure } from '../../planning/wording.js';
import { cellsAround, neighbourhoods } from './areas.js';
import type { Place } from './places.js';

export type Environment = NonNullable<Site['environment']>;

/** Density is taken over a cell of this size and the eight around it, which is about what a town's station serves. */
const DENSITY_CELL_M = 200;
/** Floor for each m² of ground. Villages and garden suburbs have less than this, and the centres of towns several times more. */
const URBAN_FLOOR_RATIO = 0.4;
/** A business that stands in no mapped building shows that buildings are missing: its own, and the next few. */
const UNMAPPED_FLOOR_M2 = 1500;
/** Less of the premises than this, outside the dense parts of a town, are its parks, its banks and the extract's edge. */
const LEAST_RURAL_SHARE = 0.15;

export interface Environments {
  /** That of most premises, which becomes the scenario's. */
  usual: Environment;
  at(flat: Point): Environment;
  /** For people. */
  basis: string;
}

export const uniformly = (usual: Environment, basis: string): Environments => ({
  usual,
  at: () => usual,
  basis,
});

const floorAround = ({ footprintM2, floorM2, premises }: Place): number =>
  footprintM2 === 0 && premises > 0 ? Math.max(floorM2, UNMAPPED_FLOOR_M2) : floorM2;

/** A place is urban if it is dense or borders on one that is, since signals reach it over those roofs. */
export function environmentsOf(places: readonly Place[]): Environments {
  const isDense = neighbourhoods(
    places,
    DENSITY_CELL_M,
    (near) => sumOf(near, floorAround) >= URBAN_FLOOR_RATIO * (3 * DENSITY_CELL_M) ** 2,
  );
  const isUrban = (flat: Point): boolean => cellsAround(flat, DENSITY_CELL_M).some(isDense);
  const urbanShare =
    sumOf(places, ({ flat, premises }) => (premises > 0 && isUrban(flat) ? premises : 0)) /
    sumOf(places, ({ premises }) => premises);
  const basis = `${figure(100 * urbanShare, 2)}% of the premises lie in or beside quarters with ${URBAN_FLOOR_RATIO} m² of floor or more for each m² of ground`;
  if (urbanShare > 1 - LEAST_RURAL_SHARE) return uniformly('URBAN_MACRO', basis);
  return {
    usual: urbanShare >= 1 / 2 ? 'URBAN_MACRO' : 'RURAL_MACRO',
    at: (flat) => (isUrban(flat) ? 'URBAN_MACRO' : 'RURAL_MACRO'),
    basis,
  };
}
