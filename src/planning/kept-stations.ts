// A solve may keep an earlier plan's stations and relays, so that an edit does not redraw the whole network.
import { builtStationIds } from './compare/compare-plans.js';
import { DECLARATIONS } from './models/declarations.js';
import type { Plan, PlanWarning } from './plan/plan.js';
import { sitesById, type Site } from './scenario/features.js';
import { isInEveryPlan } from './scenario/roles.js';
import type { Scenario } from './scenario/scenario.js';
import { counted, listed } from './wording.js';

type Sited = Pick<Scenario, 'model' | 'sites'>;

/** The sites of a plan's stations and relays, for the option `keptStationIds`. */
export function stationIdsOf(plan: Plan): string[] {
  return [...new Set([...builtStationIds(plan), ...(plan.relays ?? []).map(({ siteId }) => siteId)])].sort();
}

function canHoldOne({ model }: Sited, site: Site | undefined): site is Site {
  const roles = DECLARATIONS[model].roles.filter((role) => role === 'STATION' || role === 'RELAY');
  return site !== undefined && roles.some((role) => site.roles.includes(role));
}

/** Those of the sites that a plan could do without. Only keeping these narrows the question. */
export function optionalAmong(scenario: Sited, siteIds: readonly string[]): string[] {
  const sites = sitesById(scenario);
  return [...new Set(siteIds)].sort().filter((id) => {
    const site = sites.get(id);
    return canHoldOne(scenario, site) && site.state !== 'FORBIDDEN' && !isInEveryPlan(site);
  });
}

export function withKeptStations(scenario: Sited, siteIds: readonly string[]): Site[] {
  const kept = new Set(optionalAmong(scenario, siteIds));
  return scenario.sites.map((site) => (kept.has(site.id) ? { ...site, state: 'REQUIRED' } : site));
}

/** `scenario` is as it was written, before any station was kept. */
export function keptStationWarnings(scenario: Sited, siteIds: readonly string[]): PlanWarning[] {
  const sites = sitesById(scenario);
  const keptCount = optionalAmong(scenario, siteIds).length;
  const goneIds = siteIds.filter((id) => !canHoldOne(scenario, sites.get(id)));
  const forbiddenIds = siteIds.filter((id) => !goneIds.includes(id) && sites.get(id)?.state === 'FORBIDDEN');
  const losses = [
    ...(goneIds.length > 0 ? [`No longer in the scenario as such: ${listed(goneIds, scenario.sites)}.`] : []),
    ...(forbiddenIds.length > 0 ? [`Forbidden: ${listed(forbiddenIds, scenario.sites)}.`] : []),
  ];
  const kept =
    `The solve had to keep ${counted(keptCount, 'station')} of an earlier plan. ` +
    'Its status and bound hold only among plans that keep the same, so a solve that is free to choose may do better.';
  const lost = `${counted(goneIds.length + forbiddenIds.length, 'station')} could not be kept. ${losses.join(' ')}`;
  return [
    ...(keptCount > 0 ? [{ code: 'STATIONS_KEPT', message: kept }] : []),
    ...(losses.length > 0 ? [{ code: 'STATIONS_NOT_KEPT', message: lost }] : []),
  ];
}
