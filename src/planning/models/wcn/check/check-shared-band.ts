import type { Audit } from '../../../checking/audit.js';
import { agrees } from '../../../checking/verifier.js';
import { groupBy, maxOf, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import {
  checkCoverage,
  checkServedRatio,
  combinedSignals,
  decibelsOf,
  sentDbm,
  trafficMbps,
  type RadioDecisions,
  type RadioFacts,
  type Reception,
} from './check-service.js';
import { checkSectionSummaries } from './check-section-summaries.js';
import { checkDivision, verifySectionNames, type Division } from './check-sections.js';
import type { DemandClaim, RadioClaims } from './radio-claims.js';

interface StationUse {
  powerShare: number;
  demands: Set<Site>;
}

/** Returns the demand's linear SNR. */
function checkDemand(
  audit: Audit,
  stations: Map<Site, StationUse>,
  [demand, entry]: [Site, DemandClaim],
  where: string,
): number {
  const { radio, wcn } = audit.scenario.parameters;
  const links = audit.scenario.linkModel;
  const minShare =
    wcn.minLinkPowerDbm === null ? 0 : 10 ** ((wcn.minLinkPowerDbm - radio.stationPowerDbm) / 10);
  const services = entry.servedBy
    .map((service) => ({ siteId: service.stationId, powerShare: service.powerShare ?? 0, service }))
    .filter(({ powerShare }) => powerShare > 0);
  if (!wcn.cooperation && services.length > 1) {
    audit.fail(
      'COOPERATION_OFF',
      `"${demand.id}" uses ${services.length} stations without cooperation.`,
      demand.id,
    );
  }
  let snr = 0;
  for (const [station, { powerShare, service }] of audit.bySite(services, 'STATION')) {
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
    const powerDbm = sentDbm(audit, station, powerShare);
    audit.verifyFields(`"${station.id}" toward "${demand.id}"`, service, { powerDbm }, demand.id);
    use.powerShare += powerShare;
    use.demands.add(demand);
    snr += powerShare * links.snr(station, demand, radio.stationPowerDbm);
  }
  const spectralEfficiency = links.efficiency(snr);
  const rateMbps = entry.bandwidthMHz * spectralEfficiency;
  audit.verify(`The rate of "${demand.id}"`, entry.rateMbps, rateMbps, demand.id);
  audit.verifyFields(`"${demand.id}"`, entry, { snrDb: decibelsOf(snr), spectralEfficiency }, demand.id);
  return snr;
}

const inSection = (name: string | null | undefined): string =>
  typeof name === 'string' ? ` in section "${name}"` : '';

/**
 * A test point hears the stations of its section. One that the plan gives none may hear any one section: the one whose
 * SNR it states, or else the best. Returns each point's linear SNR.
 */
function checkPoints(audit: Audit, { built, points }: RadioDecisions, division: Division): Map<Site, number> {
  const { linkModel, parameters, testPoints } = audit.scenario;
  const bySection = groupBy(built.keys(), division.sectionOf);
  const heardIn = (name: string | null | undefined, sites: readonly Site[]): Float64Array => {
    const pilots = (bySection.get(name) ?? []).map((station) =>
      sites.map((point) => linkModel.pilotSnr(station, point, parameters.wcn.pilotPowerDbm)),
    );
    return combinedSignals(audit, pilots, sites.length);
  };
  const pilotSnr = new Map<Site, number>();
  for (const [name, sites] of groupBy(testPoints, division.sectionOf)) {
    const heard = (name === undefined ? [...bySection.keys()] : [name]).map((one) => heardIn(one, sites));
    const snrs = sites.map((site, point) => {
      const statedDb = points.get(site)?.snrDb;
      if (name === undefined && statedDb === null) return 0;
      const choices = heard.map((snr) => snr[point]);
      const stated = choices.find((snr) => typeof statedDb === 'number' && agrees(statedDb, decibelsOf(snr)));
      return stated ?? Math.max(0, ...choices);
    });
    sites.forEach((site, point) => pilotSnr.set(site, snrs[point]));
    if (division.isGiven) checkCoverage(audit, snrs, inSection(name));
  }
  if (!division.isGiven) checkCoverage(audit, [...pilotSnr.values()]);
  return pilotSnr;
}

/** With the whole band, and all the power of these stations. */
function receptionsFrom(audit: Audit, stations: readonly Site[], demand: Site): Reception[] {
  const { linkModel, parameters } = audit.scenario;
  const { stationPowerDbm, bandwidthMHz } = parameters.radio;
  const signals = stations.map((station) => [linkModel.snr(station, demand, stationPowerDbm)]);
  const [snr] = combinedSignals(audit, signals, 1);
  return [{ snr, sinr: snr, bandwidthMHz }];
}

/** Each section divides one band among its demands, and each station divides its power. */
export function checkSharedBand(audit: Audit, decisions: RadioDecisions, claims: RadioClaims): RadioFacts {
  const { parameters, testPoints, linkModel } = audit.scenario;
  const { built, demands, served } = decisions;
  const bandMHz = parameters.radio.bandwidthMHz;
  const division = checkDivision(audit, claims);
  const stations = new Map<Site, StationUse>(
    [...built.keys()].map((site) => [site, { powerShare: 0, demands: new Set() }]),
  );
  const stationsIn = groupBy(stations, ([site]) => division.sectionOf(site));
  const snr = new Map<Site, number>();
  const usedMHz = [...groupBy(demands, ([site]) => division.sectionOf(site))].map(([name, entries]) => {
    const own = new Map(stationsIn.get(name));
    let neededMHz = 0;
    for (const [site, entry] of entries) {
      snr.set(site, checkDemand(audit, own, [site, entry], inSection(name)));
      if (!served.has(site) || !site.demandMbps) continue;
      const efficiency = linkModel.efficiency(snr.get(site) ?? 0);
      audit.needsRate(site, entry.bandwidthMHz * efficiency, trafficMbps(audit, [site]));
      neededMHz += trafficMbps(audit, [site]) / efficiency;
    }
    audit.growthLimits.add('BANDWIDTH', bandMHz / neededMHz);
    const used = sumOf(entries, ([, { bandwidthMHz }]) => bandwidthMHz);
    audit.atMost('BANDWIDTH', `The bandwidth in use${inSection(name)}, in MHz,`, used, bandMHz);
    if (division.isGiven)
      checkServedRatio(
        audit,
        entries.map(([site]) => site),
        served,
        inSection(name),
      );
    return used;
  });
  if (!division.isGiven) checkServedRatio(audit, [...demands.keys()], served);
  const powerShare = new Map([...stations].map(([site, use]) => [site, use.powerShare]));
  for (const [site, share] of powerShare) {
    audit.atMost('STATION_POWER', `The power share of "${site.id}"`, share, 1, site.id);
    audit.verify(`The power share of "${site.id}"`, built.get(site)?.powerShare, share, site.id);
  }
  const pilotSnr = checkPoints(audit, decisions, division);
  verifySectionNames(audit, decisions, division.sectionOf);
  checkSectionSummaries(audit, demands, claims.sections, { division, powerShare, snr, pilotSnr });
  if (claims.cells?.length) audit.misreport('radio.cells is given, but a shared band has no cells.');
  const demandsOf = new Map([...stations].map(([site, use]) => [site, use.demands]));
  return {
    demandsOf,
    demandsAtHeadroomOf: demandsOf,
    mostUsedMHz: Math.max(0, maxOf(usedMHz, Number)),
    pilotSnr,
    isCoverageAtBest: testPoints.some(
      (site) => division.sectionOf(site) === undefined && decisions.points.get(site)?.snrDb === undefined,
    ),
    receptionsOf: (demand) =>
      receptionsFrom(
        audit,
        (stationsIn.get(division.sectionOf(demand)) ?? []).map(([site]) => site),
        demand,
      ),
  };
}
