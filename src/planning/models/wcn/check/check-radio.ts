import { readPlan, type Audit } from '../../../checking/audit.js';
import type { Site } from '../../../scenario/features.js';
import { checkReuse } from './check-reuse.js';
import { trafficMbps, type RadioDecisions } from './check-service.js';
import { checkSharedBand } from './check-shared-band.js';
import { radioClaimsSchema, type RadioClaims } from './radio-claims.js';

function checkStations(audit: Audit, claims: RadioClaims): RadioDecisions['built'] {
  const { linkModel, parameters } = audit.scenario;
  const { stationCost, sectorCost } = parameters.wcn;
  const built = audit.bySite(claims.stations, 'STATION');
  audit.checkStates(audit.sitesOf('STATION'), (site) => built.has(site), 'a station');
  for (const site of built.keys()) {
    if (site.state !== 'EXISTING')
      audit.pay('STATIONS', stationCost + sectorCost * linkModel.gains.cellsOf(site).length);
    audit.paySite(site);
  }
  return built;
}

function servedDemands(audit: Audit, claims: RadioClaims): RadioDecisions['served'] {
  const { demands, parameters } = audit.scenario;
  const entries = audit.bySite(claims.demands, 'DEMAND');
  const listed = claims.unserved && audit.bySite(claims.unserved, 'DEMAND');
  const served: RadioDecisions['served'] = new Map();
  for (const site of demands) {
    const entry = entries.get(site) ?? { siteId: site.id, bandwidthMHz: 0, servedBy: [] };
    const isLeftOut = entry.servedBy.length === 0 && Boolean(site.demandMbps);
    if (!isLeftOut || parameters.wcn.servedRatio === 1) served.set(site, entry);
    else audit.verify(`The rate of "${site.id}"`, entry.rateMbps, 0, site.id);
    if (listed && listed.has(site) !== isLeftOut) {
      const fault = isLeftOut ? 'has no server, but is not listed' : 'is served, but is listed';
      audit.fail('MISREPORTED', `"${site.id}" ${fault} as unserved.`, site.id);
    }
  }
  return served;
}

/** Checks the radio part with the exact formulas. Returns the demands that each built station serves. */
export function checkRadio(audit: Audit, plan: unknown): Map<Site, Set<Site>> {
  const { demands, testPoints, parameters } = audit.scenario;
  const { radio, traffic, softwareVersion } = readPlan(radioClaimsSchema, plan);
  // The second release has the same version, and always states the traffic.
  const claims = { ...radio, isOfFirstRelease: softwareVersion === '0.1.0' && !traffic };
  const decisions = { built: checkStations(audit, claims), served: servedDemands(audit, claims) };
  const facts =
    parameters.wcn.spectrum === 'REUSED'
      ? checkReuse(audit, decisions, claims)
      : checkSharedBand(audit, decisions, claims);
  audit.verify('The bandwidth in use', claims.bandwidthUsedMHz, facts.mostUsedMHz);
  const coverageRatio = testPoints.length > 0 ? facts.coveredPoints / testPoints.length : 1;
  const isModest = facts.isCoverageAtBest && (claims.coverageRatio ?? 0) <= coverageRatio;
  if (!isModest) audit.verify('The coverage ratio', claims.coverageRatio, coverageRatio);
  audit.verify('The traffic asked for', traffic?.askedMbps, trafficMbps(audit, demands));
  audit.verify('The traffic served', traffic?.servedMbps, trafficMbps(audit, decisions.served.keys()));
  return facts.demandsOf;
}
