import { z } from 'zod';
import { Audit, readPlan, reported } from '../../../checking/audit.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Instance } from '../../../instance.js';

const subscriberSchema = z.object({
  siteId: z.string(),
  relayId: z.string().nullish(),
  theta: z.number().min(0).max(1).nullish(),
  bandwidthMHz: z.number().min(0),
  rateMbps: reported,
});
const planSchema = z.object({
  relayCapacity: z.object({ subscribers: z.array(subscriberSchema), capacityMbps: reported }),
});

export function checkRelayCapacity(scenario: Instance, plan: unknown): CheckReport {
  const { radio, relayCapacity, growthRatio } = scenario.parameters;
  const [audit, links] = [new Audit(scenario), scenario.linkModel];
  const part = readPlan(planSchema, plan).relayCapacity;
  const [base] = audit.sitesOf('BASE');
  const built = audit.relays(plan, 0);
  audit.atMost(
    'RELAY_COUNT',
    'The number of relays placed',
    [...built].filter(({ state }) => state !== 'EXISTING').length,
    relayCapacity.relays,
  );

  const entries = audit.bySite(part.subscribers, 'DEMAND');
  let [usedMHz, capacityMbps, headroom] = [0, 0, Infinity];
  for (const site of audit.sitesOf('DEMAND')) {
    const entry = entries.get(site) ?? { siteId: site.id, bandwidthMHz: 0 };
    const relay = entry.relayId ? audit.builtRelay(entry.relayId, built, site) : undefined;
    const directSnr = links.snr(base, site, radio.stationPowerDbm);
    let efficiency = links.efficiency(directSnr);
    if (relay) {
      const [feedSnr, lastSnr] = [
        links.snr(base, relay, radio.stationPowerDbm),
        links.snr(relay, site, radio.relayPowerDbm),
      ];
      const theta = entry.theta ?? 1;
      efficiency = relayCapacity.cooperation
        ? links.efficiency(
            Math.min(theta * feedSnr, directSnr + lastSnr + 2 * Math.sqrt((1 - theta) * directSnr * lastSnr)),
          )
        : 1 / (1 / links.efficiency(feedSnr) + 1 / links.efficiency(lastSnr));
    }
    const [rateMbps, neededMbps] = [entry.bandwidthMHz * efficiency, (site.demandMbps ?? 0) * growthRatio];
    audit.needsRate(site, rateMbps, neededMbps);
    audit.verify(`The rate of "${site.id}"`, entry.rateMbps, rateMbps, site.id);
    usedMHz += entry.bandwidthMHz;
    capacityMbps += rateMbps;
    if (neededMbps > 0) headroom = Math.min(headroom, rateMbps / neededMbps);
  }
  audit.atMost('BANDWIDTH', 'The bandwidth in use, in MHz,', usedMHz, radio.bandwidthMHz);
  audit.verify('The capacity', part.capacityMbps, capacityMbps);
  return audit.conclude(plan, relayCapacity.goal === 'MOST_HEADROOM' ? headroom : capacityMbps);
}
