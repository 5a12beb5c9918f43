import type { Audit } from '../../../checking/audit.js';
import { groupBy, maxOf, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import type { Division } from './check-sections.js';
import { coverageRatioOf, decibelsOf, trafficMbps, type RadioDecisions } from './check-service.js';
import type { RadioClaims } from './radio-claims.js';

/** What the check of a shared band has worked out. */
export interface BandUse {
  division: Division;
  /** By built station. */
  powerShare: Map<Site, number>;
  /** By demand: linear, from its servers. */
  snr: Map<Site, number>;
  /** By test point: linear. */
  pilotSnr: Map<Site, number>;
}

/** By demand: the noise, which is 1, with the signals of other sections' stations. */
function disturbances(audit: Audit, { division, powerShare }: BandUse): Map<Site, number> {
  const { demands, linkModel, parameters } = audit.scenario;
  const snrPerGain = linkModel.snrPerGain(parameters.radio.stationPowerDbm);
  const sections = demands.map(division.sectionOf);
  const disturbance = new Float64Array(demands.length).fill(1);
  for (const [station, share] of powerShare) {
    const own = division.sectionOf(station);
    if (share === 0 || sections.every((name) => name === own)) continue;
    const rows = linkModel.gains.rows(station, demands);
    for (let demand = 0; demand < demands.length; demand++) {
      if (sections[demand] === own) continue;
      let gain = 0;
      for (const row of rows) gain = Math.max(gain, row[demand]);
      disturbance[demand] += share * snrPerGain * gain;
    }
  }
  return new Map(demands.map((site, demand) => [site, disturbance[demand]]));
}

const sectionName = ({ name }: { name: string }): string => `the section "${name}"`;

/** Verifies each section's summary, and the interference between sections, which the model itself ignores. */
export function checkSectionSummaries(
  audit: Audit,
  entries: RadioDecisions['demands'],
  claims: RadioClaims['sections'],
  use: BandUse,
): void {
  const { demands, testPoints, linkModel } = audit.scenario;
  const { sectionOf, isGiven } = use.division;
  const disturbance = disturbances(audit, use);
  const interferenceDb = (site: Site): number => decibelsOf(disturbance.get(site) ?? 1);
  for (const [site, entry] of entries)
    audit.verifyFields(`"${site.id}"`, entry, { interferenceDb: interferenceDb(site) }, site.id);

  const stationsIn = groupBy(use.powerShare.keys(), sectionOf);
  const demandsIn = groupBy(demands, sectionOf);
  const pointsIn = groupBy(testPoints, sectionOf);
  const disturbedMHz = (site: Site): number => {
    const sinr = (use.snr.get(site) ?? 0) / (disturbance.get(site) ?? 1);
    return sinr > 0 ? trafficMbps(audit, [site]) / linkModel.efficiency(sinr) : 0;
  };
  // A section may hold nothing but candidates that are not built. In an automatic division, only the plan names it.
  const others = isGiven ? audit.sitesOf('STATION').map(sectionOf) : [];
  const isAutomatic = !isGiven && !demandsIn.has(null) && !stationsIn.has(null);
  const stated = isAutomatic ? (claims ?? []).map(({ name }) => name) : [];
  const names = new Set([
    ...stationsIn.keys(),
    ...demandsIn.keys(),
    ...pointsIn.keys(),
    ...others,
    ...stated,
  ]);
  const due = [...names]
    .filter((name) => typeof name === 'string')
    .map((name) => {
      const own = demandsIn.get(name) ?? [];
      const pilotSnrs = (pointsIn.get(name) ?? []).map((site) => use.pilotSnr.get(site) ?? 0);
      const figures = {
        stationCount: stationsIn.get(name)?.length ?? 0,
        demandCount: own.length,
        bandwidthUsedMHz: sumOf(own, (site) => entries.get(site)?.bandwidthMHz ?? 0),
        bandwidthWithInterferenceMHz: sumOf(own, disturbedMHz),
        worstInterferenceDb: Math.max(0, maxOf(own, interferenceDb)),
        // The first release did not say which section a test point is in.
        coverageRatio: pointsIn.has(undefined) ? undefined : coverageRatioOf(audit, pilotSnrs),
      };
      return { name: sectionName({ name }), figures };
    });
  audit.verifyList('radio.sections', claims, sectionName, due);
}
