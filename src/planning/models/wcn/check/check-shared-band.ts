import type { Audit } from '../../../checking/audit.js';
import { groupBy, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import {
  checkCoverage,
  checkServedRatio,
  coveredBy,
  type RadioDecisions,
  type RadioFacts,
} from './check-service.js';
import { checkDivision, type Division } from './check-sections.js';
import type { DemandClaim, RadioClaims } from './radio-claims.js';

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

const inSection = (name: string | null | undefined): string =>
  typeof name === 'string' ? ` in section "${name}"` : '';

/** A test point hears the stations of its section. One that the plan gives none may hear any one section. */
function checkPoints(audit: Audit, stations: readonly Site[], division: Division): number {
  const { linkModel, parameters, testPoints } = audit.scenario;
  const bySection = groupBy(stations, division.sectionOf);
  const coveredIn = (name: string | null | undefined, points: readonly Site[]): boolean[] => {
    const pilots = (bySection.get(name) ?? []).map((station) =>
      points.map((point) => linkModel.pilotSnr(station, point, parameters.wcn.pilotPowerDbm)),
    );
    return coveredBy(audit, pilots, points.length);
  };
  const groups = [...groupBy(testPoints, division.sectionOf)].map(([name, points]) => {
    const heard = (name === undefined ? [...bySection.keys()] : [name]).map((one) => coveredIn(one, points));
    return { name, isCovered: points.map((_, point) => heard.some((isCovered) => isCovered[point])) };
  });
  return division.isGiven
    ? sumOf(groups, ({ name, isCovered }) => checkCoverage(audit, isCovered, inSection(name)))
    : checkCoverage(
        audit,
        groups.flatMap(({ isCovered }) => isCovered),
      );
}

/** Each section divides one band among its demands, and each station divides its power. */
export function checkSharedBand(
  audit: Audit,
  { built, served }: RadioDecisions,
  claims: RadioClaims,
): RadioFacts {
  const { parameters, demands, testPoints } = audit.scenario;
  const division = checkDivision(audit, claims);
  const stations = new Map<Site, StationUse>(
    [...built.keys()].map((site) => [site, { powerShare: 0, demands: new Set() }]),
  );
  const usedMHz = [...groupBy(demands, division.sectionOf)].map(([name, sites]) => {
    const own = new Map([...stations].filter(([site]) => division.sectionOf(site) === name));
    const entries = sites.flatMap((site): [Site, DemandClaim][] => {
      const entry = served.get(site);
      return entry ? [[site, entry]] : [];
    });
    for (const entry of entries) checkDemand(audit, own, entry, inSection(name));
    const used = sumOf(entries, ([, { bandwidthMHz }]) => bandwidthMHz);
    audit.atMost(
      'BANDWIDTH',
      `The bandwidth in use${inSection(name)}, in MHz,`,
      used,
      parameters.radio.bandwidthMHz,
    );
    if (division.isGiven) checkServedRatio(audit, sites, served, inSection(name));
    return used;
  });
  if (!division.isGiven) checkServedRatio(audit, demands, served);
  for (const [site, { powerShare }] of stations) {
    audit.atMost('STATION_POWER', `The power share of "${site.id}"`, powerShare, 1, site.id);
    audit.verify(`The power share of "${site.id}"`, built.get(site)?.powerShare, powerShare, site.id);
  }
  return {
    demandsOf: new Map([...stations].map(([site, use]) => [site, use.demands])),
    mostUsedMHz: Math.max(0, ...usedMHz),
    coveredPoints: checkPoints(audit, [...stations.keys()], division),
    isCoverageAtBest: testPoints.some((site) => division.sectionOf(site) === undefined),
  };
}
