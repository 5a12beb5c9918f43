import { z } from 'zod';
import { Audit, readPlan, siteEntrySchema } from '../../../checking/audit.js';
import { reported } from '../../../checking/verifier.js';
import { range, sumOf } from '../../../collections.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Instance } from '../../../instance.js';

const subscriberSchema = siteEntrySchema.extend({
  chain: z.array(z.string()).max(100),
  rateMbps: reported,
});
const planSchema = z.object({
  relayChains: z.object({ subscribers: z.array(subscriberSchema), totalAirtime: reported }),
});

export function checkRelayChains(scenario: Instance, plan: unknown): CheckReport {
  const { radio, relayChains, growthRatio } = scenario.parameters;
  const [audit, links] = [new Audit(scenario), scenario.linkModel];
  const part = readPlan(planSchema, plan).relayChains;
  const built = audit.relays(plan, relayChains.relayCost);
  const entries = audit.bySite(part.subscribers, 'DEMAND');
  audit.verifyWhole('relayChains.subscribers', entries, scenario.demands, 'demandMbps');
  let totalAirtime = 0;
  for (const site of audit.sitesOf('DEMAND')) {
    const { chain, rateMbps: claimedMbps } = entries.get(site) ?? { chain: [] as string[] };
    audit.atMost(
      'CHAIN_LENGTH',
      `The number of relays for "${site.id}"`,
      chain.length,
      relayChains.maxRelaysPerChain,
      site.id,
    );
    if (new Set(chain).size < chain.length)
      audit.fail('REPEATED_SITE', `The chain of "${site.id}" passes a relay twice.`, site.id);
    const nodes = [
      audit.sitesOf('BASE')[0],
      ...chain.flatMap((id) => audit.builtRelay(id, built, site) ?? []),
      site,
    ];
    const snr = (from: number, to: number): number =>
      links.snr(nodes[from], nodes[to], from === 0 ? radio.stationPowerDbm : radio.relayPowerDbm);
    const receivers = range(nodes.length - 1, 1);
    const combinedSnr = (to: number): number =>
      sumOf(range(to, 1), (senders) => sumOf(range(senders), (from) => Math.sqrt(snr(from, to))) ** 2);
    const efficiency = relayChains.cooperation
      ? links.efficiency(Math.min(...receivers.map(combinedSnr)))
      : 1 / sumOf(receivers, (to) => 1 / links.efficiency(snr(to - 1, to)));
    const [rateMbps, neededMbps] = [radio.bandwidthMHz * efficiency, (site.demandMbps ?? 0) * growthRatio];
    audit.needsRate(site, rateMbps, neededMbps);
    audit.verify(`The rate of "${site.id}"`, claimedMbps, rateMbps, site.id);
    const airtime = neededMbps && neededMbps / rateMbps;
    const figures = { demandMbps: neededMbps, spectralEfficiency: efficiency, airtime };
    audit.verifyFields(`"${site.id}"`, entries.get(site), figures, site.id);
    audit.growthLimits.add('CHAIN_RATE', 1 / airtime);
    totalAirtime += airtime;
  }
  audit.verify('The total airtime', part.totalAirtime, totalAirtime);
  return audit.conclude(plan);
}
