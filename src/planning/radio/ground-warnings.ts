import type { Instance } from '../instance.js';
import { isAble } from '../models/declarations.js';
import type { PlanWarning } from '../plan/plan.js';
import type { Site } from '../scenario/features.js';
import { counted, listed } from '../wording.js';

export const usesRadio = ({ roles }: Site): boolean =>
  roles.some((role) => role !== 'OLT' && role !== 'SPLITTER');

/** What a plan's radio does not know of the ground. */
export function groundWarnings({ model, parameters, sites, linkModel }: Instance): PlanWarning[] {
  if (!isAble(model, 'RADIO') || parameters.radio.propagation.model === 'LINKS_ONLY') return [];
  if (!linkModel.relief) {
    const message =
      'This plan takes the ground as flat, so it misses what hills hide. Import an elevation raster to plan on the real ground.';
    return [{ code: 'NO_TERRAIN', message }];
  }
  const ids = sites.filter((site) => usesRadio(site) && linkModel.groundM(site) === null).map(({ id }) => id);
  const message =
    `The elevation raster has no height for ${counted(ids.length, 'site')}: ${listed(ids, sites)}. ` +
    'Their paths take the ground as level from where it is last known.';
  return ids.length > 0 ? [{ code: 'OUTSIDE_TERRAIN', message }] : [];
}
