import { z } from 'zod';
import { Audit, readPlan, siteEntrySchema } from '../../../checking/audit.js';
import { agrees, reported, type DueEntry, type Figures } from '../../../checking/verifier.js';
import { maxOf, sumOf } from '../../../collections.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Site } from '../../../scenario/features.js';
import type { Instance } from '../../../instance.js';
import { checkServiceCurve, servicePointSchema } from './check-service-curve.js';

/** A signal this far below a threshold is on it, but for rounding. */
const ROUNDING_DB = 1e-9;

const planSchema = z.object({
  coverage: z.object({
    stations: z.array(siteEntrySchema),
    relayParents: z.array(siteEntrySchema).optional(),
    points: z.array(siteEntrySchema).optional(),
    servedPoints: reported,
    servedWeight: reported,
    serviceByBudget: z.array(servicePointSchema).default([]),
  }),
});
type Part = z.output<typeof planSchema>['coverage'];
type SiteEntry = z.output<typeof siteEntrySchema>;

interface Sender {
  site: Site;
  powerDbm: number;
}

interface Reception {
  /** From the strongest sender; -Infinity with no signal. */
  signalDbm: number;
  /** The id of that sender. Among equals, it is the one that the plan names. */
  senderId(claim: unknown): string | null;
}

function receptionAt({ linkModel }: Instance, senders: readonly Sender[], receiver: Site): Reception {
  const signals = senders.map(({ site, powerDbm }) => linkModel.receivedDbm(site, receiver, powerDbm));
  const signalDbm = maxOf(signals, Number);
  const ids = senders.filter((_, sender) => agrees(signals[sender], signalDbm)).map(({ site }) => site.id);
  return { signalDbm, senderId: (claim) => ids.find((id) => id === claim) ?? ids.at(0) ?? null };
}

const quoted = ({ siteId }: { siteId: string }): string => `"${siteId}"`;

/** The entry of a receiver, which names its sender under `senderField`. */
function heardEntry(
  audit: Audit,
  { id }: Site,
  reception: Reception,
  senderField: string,
  figures: Figures,
): DueEntry<SiteEntry> {
  const name = quoted({ siteId: id });
  return {
    name,
    figures: { ...figures, signalDbm: reception.signalDbm },
    featureId: id,
    verifyRest: (entry) =>
      audit.verifyFields(name, entry, { [senderField]: reception.senderId(entry[senderField]) }, id),
  };
}

function checkRelays(audit: Audit, stations: readonly Sender[], relays: ReadonlySet<Site>, part: Part): void {
  const { relayThresholdDbm } = audit.scenario.parameters.coverage;
  const due = [...relays].map((site): DueEntry<SiteEntry> => {
    const { id } = site;
    const reception = receptionAt(audit.scenario, stations, site);
    if (reception.signalDbm < relayThresholdDbm - ROUNDING_DB)
      audit.fail('RELAY_NOT_FED', `The relay "${id}" hears no station at relayThresholdDbm.`, id);
    return heardEntry(audit, site, reception, 'parentId', {});
  });
  audit.verifyList('coverage.relayParents', part.relayParents, quoted, due);
}

/** Returns the points that are served. */
function checkPoints(audit: Audit, senders: readonly Sender[], points: readonly Site[], part: Part): Site[] {
  const { coverage } = audit.scenario.parameters;
  const servedSites: Site[] = [];
  const due = points.map((site) => {
    const reception = receptionAt(audit.scenario, senders, site);
    const { signalDbm } = reception;
    const misses = (role: 'DEMAND' | 'TEST_POINT', leastDbm: number): boolean =>
      site.roles.includes(role) && signalDbm < leastDbm - ROUNDING_DB;
    const served =
      !misses('DEMAND', coverage.demandThresholdDbm) && !misses('TEST_POINT', coverage.testPointThresholdDbm);
    if (served) servedSites.push(site);
    else if (coverage.goal === 'LEAST_COST')
      audit.fail('POINT_NOT_SERVED', `"${site.id}" hears no node at its threshold.`, site.id);
    const rateMbps = Math.max(
      0,
      maxOf(coverage.rateTable, (step) => (signalDbm >= step.thresholdDbm ? step.rateMbps : 0)),
    );
    return heardEntry(audit, site, reception, 'serverId', { served, rateMbps });
  });
  audit.verifyList('coverage.points', part.points, quoted, due);
  return servedSites;
}

export function checkCoverage(scenario: Instance, plan: unknown): CheckReport {
  const { radio, coverage } = scenario.parameters;
  const audit = new Audit(scenario);
  const part = readPlan(planSchema, plan).coverage;
  const stations = audit.bySite(part.stations, 'STATION');
  const relays = audit.relays(
    plan,
    coverage.relayCost,
    audit.sitesOf('RELAY').filter((site) => !site.roles.includes('STATION')),
  );
  audit.checkStates(
    audit.sitesOf('STATION'),
    (site) => stations.has(site) || (relays.has(site) && site.state !== 'EXISTING'),
    'a station or relay',
  );
  for (const [site, entry] of stations) {
    if (relays.has(site))
      audit.fail('SITE_USED_TWICE', `"${site.id}" holds both a station and a relay.`, site.id);
    const cost = audit.payEquipment('STATIONS', 'Station', coverage.stationCost, site);
    audit.verifyFields(`the station "${site.id}"`, entry, { cost }, site.id);
  }
  const stationSenders = [...stations.keys()].map((site) => ({ site, powerDbm: radio.stationPowerDbm }));
  const relaySenders = [...relays].map((site) => ({ site, powerDbm: radio.relayPowerDbm }));
  checkRelays(audit, stationSenders, relays, part);

  const points = [...new Set([...scenario.demands, ...scenario.testPoints])];
  const served = checkPoints(audit, [...stationSenders, ...relaySenders], points, part);
  const servedPoints = served.length;
  const servedWeight = sumOf(served, ({ weight }) => weight ?? 1);
  audit.verify('The number of points served', part.servedPoints, servedPoints);
  audit.verify('The weight served', part.servedWeight, servedWeight);
  const cost = audit.purchases.totalCost;
  const budget = coverage.goal === 'LEAST_COST' ? cost : (coverage.budget ?? 0);
  audit.atMost('BUDGET', 'The cost', cost, budget);
  checkServiceCurve(audit, part.serviceByBudget, { budget, cost, servedPoints, servedWeight }, points);
  return audit.conclude(
    plan,
    { LEAST_COST: cost, MOST_POINTS: servedPoints, MOST_WEIGHT: servedWeight }[coverage.goal],
  );
}
