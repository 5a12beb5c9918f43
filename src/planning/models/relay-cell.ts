import { InputError } from '../input-error.js';
import { equipmentBill } from '../plan/bill.js';
import type { BillItem, PlannedRelay } from '../plan/plan.js';
import type { LinkModel } from '../radio/link-model.js';
import type { Site } from '../scenario/features.js';
import { buildCost, isInEveryPlan, sitesWithRole, usableSites } from '../scenario/roles.js';
import type { Instance } from '../instance.js';

/** About 160 MB for each table of pairs. */
const MOST_PAIRS = 20_000_000;

/** One base station, its subscribers, and where relays may go. Solvers refer to both by index. */
export interface RelayCell {
  scenario: Instance;
  links: LinkModel;
  base: Site;
  relays: Site[];
  /** The relays that every plan has. */
  forced: number[];
  subscribers: Site[];
  /** After growth. */
  demandMbps: number[];
}

export function assertPairsFit(pairs: number): void {
  if (pairs <= MOST_PAIRS) return;
  const message = `The scenario has ${pairs} pairs of sites to work out, above the limit of ${MOST_PAIRS}. Use fewer candidates or points.`;
  throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'sites', message });
}

export function relayCell(scenario: Instance): RelayCell {
  const [relays, subscribers] = [usableSites(scenario, 'RELAY'), sitesWithRole(scenario, 'DEMAND')];
  assertPairsFit(relays.length * subscribers.length);
  return {
    scenario,
    links: scenario.linkModel,
    base: sitesWithRole(scenario, 'BASE')[0],
    relays,
    forced: relays.flatMap((site, relay) => (isInEveryPlan(site) ? [relay] : [])),
    subscribers,
    demandMbps: subscribers.map((site) => (site.demandMbps ?? 0) * scenario.parameters.growthRatio),
  };
}

export function builtRelays(
  sites: readonly Site[],
  relayCost: number,
): { relays: PlannedRelay[]; bill: BillItem[] } {
  return {
    relays: sites.map((site) => ({ siteId: site.id, cost: buildCost(site, relayCost) })),
    bill: sites.flatMap((site) => equipmentBill('RELAYS', 'Relay', relayCost, site)),
  };
}
