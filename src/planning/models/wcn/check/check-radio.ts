import { z } from 'zod';
import { readPlan, reported, type Audit } from '../../../checking/audit.js';
import type { LinkModel } from '../../../radio/link-model.js';
import type { Site } from '../../../scenario/features.js';

const demandSchema = z.object({
  siteId: z.string(),
  bandwidthMHz: z.number().min(0),
  servedBy: z.array(z.object({ stationId: z.string(), powerShare: z.number().min(0) })),
  rateMbps: reported,
});
const planSchema = z.object({
  radio: z.object({
    stations: z.array(z.object({ siteId: z.string(), powerShare: reported })),
    demands: z.array(demandSchema),
    bandwidthUsedMHz: reported,
    coverageRatio: reported,
  }),
});

interface StationUse {
  powerShare: number;
  demands: Set<Site>;
}

function checkDemand(
  audit: Audit,
  links: LinkModel,
  stations: Map<Site, StationUse>,
  [demand, entry]: [Site, z.output<typeof demandSchema>],
  where: string,
): void {
  const { radio, wcn, growthRatio } = audit.scenario.parameters;
  const minShare =
    wcn.minLinkPowerDbm === null ? 0 : 10 ** ((wcn.minLinkPowerDbm - radio.stationPowerDbm) / 10);
  const services = entry.servedBy
    .filter(({ powerShare }) => powerShare > 0)
    .map(({ stationId, powerShare }) => ({ siteId: stationId, powerShare }));
  if (!wcn.cooperation && services.length > 1) {
    audit.fail(
      'COOPERATION_OFF',
      `"${demand.id}" uses ${services.length} stations without cooperation.`,
      demand.id,
    );
  }
  let snr = 0;
  for (const [station, { powerShare }] of audit.bySite(services, 'STATION')) {
    const use = stations.get(station);
    if (!use) {
      audit.fail(
        'STATION_NOT_BUILT',
        `"${demand.id}" is served by "${station.id}", which is not built${where}.`,
        demand.id,
      );
      continue;
    }
    if (powerShare < minShare * (1 - 1e-7)) {
      const message = `"${station.id}" gives "${demand.id}" less than minLinkPowerDbm.`;
      audit.fail('MIN_LINK_POWER', message, demand.id);
    }
    use.powerShare += powerShare;
    use.demands.add(demand);
    snr += powerShare * links.snr(station, demand, radio.stationPowerDbm);
  }
  const rateMbps = entry.bandwidthMHz * links.efficiency(snr);
  audit.needsRate(demand, rateMbps, (demand.demandMbps ?? 0) * growthRatio);
  audit.verify(`The rate of "${demand.id}"`, entry.rateMbps, rateMbps, demand.id);
}

/** Returns the number of test points that the stations cover. */
function checkCoverage(
  audit: Audit,
  links: LinkModel,
  stations: Site[],
  testPoints: Site[],
  where: string,
): number {
  const { radio, wcn } = audit.scenario.parameters;
  const threshold = 10 ** (wcn.coverageSnrDb / 10);
  const covered = testPoints.filter((point) => {
    const pilots = stations.map((station) =>
      links.snr(station, point, wcn.pilotPowerDbm ?? radio.stationPowerDbm),
    );
    const snr = pilots.reduce((all, one) => (wcn.cooperation ? all + one : Math.max(all, one)), 0);
    return snr >= threshold * (1 - 1e-9);
  }).length;
  const needed = Math.ceil(wcn.coverageRatio * testPoints.length - 1e-9);
  if (covered < needed) {
    audit.fail(
      'COVERAGE',
      `${covered} of ${testPoints.length} test points are covered${where}, and ${needed} must be.`,
    );
  }
  return covered;
}

/** Checks the radio part with the exact formulas. Returns the demands that each built station serves. */
export function checkRadio(audit: Audit, plan: unknown): Map<Site, Set<Site>> {
  const { radio, wcn } = audit.scenario.parameters;
  const part = readPlan(planSchema, plan).radio;
  const links = audit.scenario.linkModel;

  const built = audit.bySite(part.stations, 'STATION');
  audit.checkStates(audit.sitesOf('STATION'), (site) => built.has(site), 'a station');
  const stations = new Map<Site, StationUse>();
  for (const site of built.keys()) {
    stations.set(site, { powerShare: 0, demands: new Set() });
    if (site.state !== 'EXISTING') audit.pay('STATIONS', wcn.stationCost);
    audit.paySite(site);
  }

  const demands = audit.bySite(part.demands, 'DEMAND');
  let [mostUsedMHz, covered] = [0, 0];
  for (const section of audit.scenario.sections) {
    const where = section.name === null ? '' : ` in section "${section.name}"`;
    const own = new Map([...stations].filter(([site]) => section.stations.includes(site)));
    let usedMHz = 0;
    for (const site of section.demands) {
      const entry = demands.get(site) ?? { siteId: site.id, bandwidthMHz: 0, servedBy: [] };
      checkDemand(audit, links, own, [site, entry], where);
      usedMHz += entry.bandwidthMHz;
    }
    audit.atMost('BANDWIDTH', `The bandwidth in use${where}, in MHz,`, usedMHz, radio.bandwidthMHz);
    mostUsedMHz = Math.max(mostUsedMHz, usedMHz);
    covered += checkCoverage(audit, links, [...own.keys()], section.testPoints, where);
  }
  audit.verify('The bandwidth in use', part.bandwidthUsedMHz, mostUsedMHz);

  for (const [site, { powerShare }] of stations) {
    audit.atMost('STATION_POWER', `The power share of "${site.id}"`, powerShare, 1, site.id);
    audit.verify(`The power share of "${site.id}"`, built.get(site)?.powerShare, powerShare, site.id);
  }

  const testPoints = audit.sitesOf('TEST_POINT');
  audit.verify('The coverage ratio', part.coverageRatio, testPoints.length ? covered / testPoints.length : 1);
  return new Map([...stations].map(([site, use]) => [site, use.demands]));
}
