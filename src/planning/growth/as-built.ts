import { getOrAdd } from '../collections.js';
import { ownStationsOf } from '../models/declarations.js';
import type { Plan } from '../plan/plan.js';
import type { Feed } from '../plan/pon-plan.js';
import { sitesById, type Site } from '../scenario/features.js';
import { withSiteOverrides, type SiteOverride } from '../scenario/patch.js';
import type { ScenarioFile } from '../scenario/scenario.js';

const builtFeed = ({ parentKind, parentId, route }: Feed): Site['stationFeed'] => ({
  parentKind,
  parentId,
  route,
});

/** The overrides under which a plan's equipment, links and trench are existing plant: kept in every plan, and free. */
function builtOverrides(plan: Plan): SiteOverride[] {
  const overrides = new Map<string, SiteOverride>();
  const set = (id: string, fields: Omit<SiteOverride, 'id'>): void =>
    void Object.assign(
      getOrAdd(overrides, id, () => ({ id })),
      fields,
    );
  // A state would also speak of a station that the site could hold, so a hub's site is only marked as paid for.
  for (const { siteId } of plan.pon?.olts ?? []) set(siteId, { cost: 0 });
  for (const { siteId, ratio, feed } of plan.pon?.splitters ?? [])
    set(siteId, { cost: 0, splitterRatio: ratio, splitterFeed: builtFeed(feed) });
  for (const { siteId, feed } of plan.pon?.stations ?? [])
    set(siteId, { state: 'EXISTING', stationFeed: builtFeed(feed) });
  for (const { siteId } of [plan.radio?.stations, ownStationsOf(plan), plan.relays].flatMap(
    (built) => built ?? [],
  ))
    set(siteId, { state: 'EXISTING' });
  return [...overrides.values()];
}

/** Where a model places both, an existing site with both roles is a station, so a built relay gives up the other role. */
export function asBuiltOverrides(plan: Plan, siteOf: (id: string) => Site | undefined): SiteOverride[] {
  const relayIds = new Set(ownStationsOf(plan) && plan.relays?.map(({ siteId }) => siteId));
  return builtOverrides(plan).map((override) =>
    relayIds.has(override.id)
      ? { ...override, roles: siteOf(override.id)?.roles.filter((role) => role !== 'STATION') }
      : override,
  );
}

export function asBuilt(file: ScenarioFile, plan: Plan): ScenarioFile {
  const sites = sitesById(file);
  return {
    ...file,
    sites: withSiteOverrides(
      file.sites,
      asBuiltOverrides(plan, (id) => sites.get(id)),
    ),
  };
}
