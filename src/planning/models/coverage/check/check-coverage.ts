import { z } from 'zod';
import { Audit, readPlan, reported } from '../../../checking/audit.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Site } from '../../../scenario/features.js';
import type { Instance } from '../../../instance.js';

const planSchema = z.object({
  coverage: z.object({
    stations: z.array(z.object({ siteId: z.string() })),
    points: z.array(z.object({ siteId: z.string(), signalDbm: reported })).default([]),
    servedPoints: reported,
    servedWeight: reported,
  }),
});

export function checkCoverage(scenario: Instance, plan: unknown): CheckReport {
  const { radio, coverage } = scenario.parameters;
  const [audit, links] = [new Audit(scenario), scenario.linkModel];
  const part = readPlan(planSchema, plan).coverage;
  const stations = [...audit.bySite(part.stations, 'STATION').keys()];
  const relays = audit.relays(
    plan,
    coverage.relayCost,
    audit.sitesOf('RELAY').filter((site) => !site.roles.includes('STATION')),
  );
  audit.checkStates(
    audit.sitesOf('STATION'),
    (site) => stations.includes(site) || (relays.has(site) && site.state !== 'EXISTING'),
    'a station or relay',
  );
  for (const site of stations) {
    if (relays.has(site))
      audit.fail('SITE_USED_TWICE', `"${site.id}" holds both a station and a relay.`, site.id);
    if (site.state !== 'EXISTING') audit.pay('STATIONS', coverage.stationCost);
    audit.paySite(site);
  }
  const signalDbm = (senders: Iterable<Site>, powerDbm: number, site: Site): number =>
    [...senders].reduce(
      (best, sender) => Math.max(best, links.receivedDbm(sender, site, powerDbm)),
      -Infinity,
    );
  for (const site of relays) {
    if (signalDbm(stations, radio.stationPowerDbm, site) < coverage.relayThresholdDbm - 1e-9) {
      audit.fail('RELAY_NOT_FED', `The relay "${site.id}" hears no station at relayThresholdDbm.`, site.id);
    }
  }

  const claims = new Map(part.points.map((point) => [point.siteId, point.signalDbm]));
  let [servedPoints, servedWeight] = [0, 0];
  for (const site of new Set([...audit.sitesOf('DEMAND'), ...audit.sitesOf('TEST_POINT')])) {
    const heardDbm = Math.max(
      signalDbm(stations, radio.stationPowerDbm, site),
      signalDbm(relays, radio.relayPowerDbm, site),
    );
    const misses = (role: 'DEMAND' | 'TEST_POINT', leastDbm: number): boolean =>
      site.roles.includes(role) && heardDbm < leastDbm - 1e-9;
    audit.verify(`The signal at "${site.id}"`, claims.get(site.id), heardDbm, site.id);
    if (
      !misses('DEMAND', coverage.demandThresholdDbm) &&
      !misses('TEST_POINT', coverage.testPointThresholdDbm)
    ) {
      servedPoints++;
      servedWeight += site.weight ?? 1;
    } else if (coverage.goal === 'LEAST_COST')
      audit.fail('POINT_NOT_SERVED', `"${site.id}" hears no node at its threshold.`, site.id);
  }
  audit.verify('The number of points served', part.servedPoints, servedPoints);
  audit.verify('The weight served', part.servedWeight, servedWeight);
  if (coverage.goal === 'LEAST_COST') return audit.conclude(plan);
  audit.atMost('BUDGET', 'The cost', audit.totalCost, coverage.budget ?? 0);
  return audit.conclude(plan, coverage.goal === 'MOST_POINTS' ? servedPoints : servedWeight);
}
