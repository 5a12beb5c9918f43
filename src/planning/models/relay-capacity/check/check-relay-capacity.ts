import { z } from 'zod';
import { Audit, readPlan, siteEntrySchema } from '../../../checking/audit.js';
import { reported } from '../../../checking/verifier.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Instance } from '../../../instance.js';
import { capacityBoundMbps, checkCapacityCurve, curvePointSchema } from './check-capacity-curve.js';
import { RelayedLinks } from './relayed-links.js';

const subscriberSchema = siteEntrySchema.extend({
  relayId: z.string().nullish(),
  theta: z.number().min(0).max(1).nullish(),
  bandwidthMHz: z.number().min(0),
  rateMbps: reported,
});
const planSchema = z.object({
  relayCapacity: z.looseObject({
    subscribers: z.array(subscriberSchema),
    capacityMbps: reported,
    capacityByRelayCount: z.array(curvePointSchema).default([]),
  }),
});

export function checkRelayCapacity(scenario: Instance, plan: unknown): CheckReport {
  const { radio, relayCapacity, growthRatio } = scenario.parameters;
  const audit = new Audit(scenario);
  const part = readPlan(planSchema, plan).relayCapacity;
  const [base] = audit.sitesOf('BASE');
  const links = new RelayedLinks(scenario, base);
  const built = audit.relays(plan, 0);
  audit.atMost(
    'RELAY_COUNT',
    'The number of relays placed',
    [...built].filter(({ state }) => state !== 'EXISTING').length,
    relayCapacity.relays,
  );

  const entries = audit.bySite(part.subscribers, 'DEMAND');
  audit.verifyWhole('relayCapacity.subscribers', entries, scenario.demands, 'demandMbps');
  let usedMHz = 0;
  let neededMHz = 0;
  let capacityMbps = 0;
  let leastFactor = Infinity;
  for (const site of scenario.demands) {
    const entry = entries.get(site) ?? { siteId: site.id, bandwidthMHz: 0 };
    const relay = entry.relayId ? audit.builtRelay(entry.relayId, built, site) : undefined;
    const direct = links.direct(site);
    const spectralEfficiency = relay ? links.through(relay, site, entry.theta ?? 1) : direct;
    const rateMbps = entry.bandwidthMHz * spectralEfficiency;
    const demandMbps = (site.demandMbps ?? 0) * growthRatio;
    audit.needsRate(site, rateMbps, demandMbps);
    audit.verify(`The rate of "${site.id}"`, entry.rateMbps, rateMbps, site.id);
    const figures = { demandMbps, spectralEfficiency, gainOverDirect: spectralEfficiency / direct };
    audit.verifyFields(`"${site.id}"`, entry, figures, site.id);
    if (!relay || !relayCapacity.cooperation)
      audit.verifyFields(`"${site.id}"`, entry, { theta: null }, site.id);
    usedMHz += entry.bandwidthMHz;
    capacityMbps += rateMbps;
    if (demandMbps === 0) continue;
    neededMHz += demandMbps / spectralEfficiency;
    leastFactor = Math.min(leastFactor, rateMbps / demandMbps);
  }
  audit.atMost('BANDWIDTH', 'The bandwidth in use, in MHz,', usedMHz, radio.bandwidthMHz);
  audit.verify('The capacity', part.capacityMbps, capacityMbps);
  const headroom = radio.bandwidthMHz / neededMHz;
  audit.growthLimits.add('BANDWIDTH', headroom);
  audit.verifyFields('relayCapacity', part, {
    headroom,
    capacityBoundMbps: 'capacityBoundMbps' in part ? capacityBoundMbps(audit, links) : undefined,
  });
  checkCapacityCurve(audit, links, part.capacityByRelayCount);
  return audit.conclude(plan, relayCapacity.goal === 'MOST_HEADROOM' ? leastFactor : capacityMbps);
}
