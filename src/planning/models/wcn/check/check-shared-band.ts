import type { Audit } from '../../../checking/audit.js';
import { maxOf, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import { checkCoverage, checkServedRatio, type RadioDecisions, type RadioFacts } from './check-service.js';
import type { DemandClaim } from './radio-claims.js';

interface StationUse {
  powerShare: number;
  demands: Set<Site>;
}

function checkDemand(
  audit: Audit,
  stations: Map<Site, StationUse>,
  [demand, entry]: [Site, DemandClaim],
  where: string,
): void {
  const { radio, wcn, growthRatio } = audit.scenario.parameters;
  const links = audit.scenario.linkModel;
  const minShare =
    wcn.minLinkPowerDbm === null ? 0 : 10 ** ((wcn.minLinkPowerDbm - radio.stationPowerDbm) / 10);
  const services = entry.servedBy
    .map(({ stationId, powerShare = 0 }) => ({ siteId: stationId, powerShare }))
    .filter(({ powerShare }) => powerShare > 0);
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

/** Each section divides one band among its demands, and each station divides its power. */
export function checkSharedBand(audit: Audit, { built, served }: RadioDecisions): RadioFacts {
  const { linkModel, parameters, sections } = audit.scenario;
  const { radio, wcn } = parameters;
  const stations = new Map<Site, StationUse>(
    [...built.keys()].map((site) => [site, { powerShare: 0, demands: new Set() }]),
  );
  const bySection = sections.map((section) => {
    const where = section.name === null ? '' : ` in section "${section.name}"`;
    const own = new Map([...stations].filter(([site]) => section.stations.includes(site)));
    let usedMHz = 0;
    for (const site of section.demands) {
      const entry = served.get(site);
      if (entry) checkDemand(audit, own, [site, entry], where);
      usedMHz += entry?.bandwidthMHz ?? 0;
    }
    audit.atMost('BANDWIDTH', `The bandwidth in use${where}, in MHz,`, usedMHz, radio.bandwidthMHz);
    checkServedRatio(audit, section.demands, served, where);
    const pilots = [...own.keys()].map((station) =>
      section.testPoints.map((point) => linkModel.pilotSnr(station, point, wcn.pilotPowerDbm)),
    );
    return { usedMHz, covered: checkCoverage(audit, pilots, section.testPoints.length, where) };
  });
  for (const [site, { powerShare }] of stations) {
    audit.atMost('STATION_POWER', `The power share of "${site.id}"`, powerShare, 1, site.id);
    audit.verify(`The power share of "${site.id}"`, built.get(site)?.powerShare, powerShare, site.id);
  }
  return {
    demandsOf: new Map([...stations].map(([site, use]) => [site, use.demands])),
    mostUsedMHz: Math.max(
      0,
      maxOf(bySection, ({ usedMHz }) => usedMHz),
    ),
    coveredPoints: sumOf(bySection, ({ covered }) => covered),
  };
}
