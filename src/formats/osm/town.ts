import type { Point } from '../../planning/geometry/crs.js';
import type { Site, SiteRole } from '../../planning/scenario/features.js';
import type { Estimates } from '../import/options.js';
import type { Environments } from './environments.js';
import type { Flattener, Place } from './places.js';

/** Traffic at one spot, in WGS 84 and in metres on the town's plane. */
export interface Load extends Pick<Place, 'point' | 'flat'> {
  mbps: number;
}

/** What sites are estimated from. */
export interface Town {
  places: Place[];
  /** Where three or more streets meet, in the open. */
  junctions: Pick<Place, 'point' | 'flat'>[];
  /** The user's own demands if there are any, and else the buildings' traffic. */
  loads: Load[];
  estimates: Estimates;
  flatten: Flattener;
  environments: Environments;
}

/** The places that have traffic. */
export const inhabited = ({ places, estimates }: Pick<Town, 'places' | 'estimates'>): Place[] =>
  places.filter(
    ({ floorM2, premises }) => premises > 0 || (estimates.mbpsPer1000M2 !== undefined && floorM2 > 0),
  );

export function estimated(
  id: string,
  role: SiteRole,
  [x, y]: Point,
  basis: string,
  more: Partial<Site> = {},
): Site {
  return { id, roles: [role], x, y, ...more, attributes: { estimated: basis } };
}
