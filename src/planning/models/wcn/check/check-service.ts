// What holds in both spectrum modes: enough of the traffic is served, and enough of the test points are covered.
import { exceeds, type Audit } from '../../../checking/audit.js';
import { sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import { figure } from '../../../wording.js';
import type { DemandClaim, RadioClaims } from './radio-claims.js';

export interface RadioDecisions {
  built: Map<Site, RadioClaims['stations'][number]>;
  /** The demands that must get their rate: with a servedRatio of 1, all of them. */
  served: Map<Site, DemandClaim>;
}

export interface RadioFacts {
  /** By built station. */
  demandsOf: Map<Site, Set<Site>>;
  mostUsedMHz: number;
  coveredPoints: number;
  /** True if a plan may report fewer, as it does not say which section each test point hears. */
  isCoverageAtBest?: boolean;
}

export function trafficMbps(audit: Audit, demands: Iterable<Site>): number {
  return audit.scenario.parameters.growthRatio * sumOf(demands, (site) => site.demandMbps ?? 0);
}

export function checkServedRatio(
  audit: Audit,
  demands: readonly Site[],
  served: RadioDecisions['served'],
  where = '',
): void {
  const neededMbps = audit.scenario.parameters.wcn.servedRatio * trafficMbps(audit, demands);
  const servedMbps = trafficMbps(
    audit,
    demands.filter((site) => served.has(site)),
  );
  if (exceeds(neededMbps, servedMbps))
    audit.fail(
      'SERVED_RATIO',
      `${figure(servedMbps)} Mbit/s are served${where}, and ${figure(neededMbps)} must be.`,
    );
}

/** `pilots` has each sender's linear SNR at each test point. Returns whether they cover each. */
export function coveredBy(audit: Audit, pilots: readonly ArrayLike<number>[], pointCount: number): boolean[] {
  const { wcn } = audit.scenario.parameters;
  const snr = new Float64Array(pointCount);
  for (const row of pilots) {
    for (let point = 0; point < pointCount; point++)
      snr[point] = wcn.cooperation ? snr[point] + row[point] : Math.max(snr[point], row[point]);
  }
  const threshold = 10 ** (wcn.coverageSnrDb / 10);
  return Array.from(snr, (one) => one >= threshold * (1 - 1e-9));
}

/** Returns the number of points that are covered. */
export function checkCoverage(audit: Audit, isCovered: readonly boolean[], where = ''): number {
  const covered = sumOf(isCovered, Number);
  const needed = Math.ceil(audit.scenario.parameters.wcn.coverageRatio * isCovered.length - 1e-9);
  if (covered < needed)
    audit.fail(
      'COVERAGE',
      `${covered} of ${isCovered.length} test points are covered${where}, and ${needed} must be.`,
    );
  return covered;
}
