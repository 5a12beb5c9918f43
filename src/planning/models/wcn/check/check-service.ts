// What holds in both spectrum modes: enough of the traffic is served, and enough of the test points are covered.
import { exceeds, type Audit } from '../../../checking/audit.js';
import { sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import { figure } from '../../../wording.js';
import type { DemandClaim, RadioClaims } from './radio-claims.js';

export interface RadioDecisions {
  built: Map<Site, RadioClaims['stations'][number]>;
  /** By built station: its site with the height, azimuths and tilts that the plan chose. */
  equipped: Map<Site, Site>;
  /** Every demand. One that the plan does not list has no server. */
  demands: Map<Site, DemandClaim>;
  /** The demands that must get their rate: with a servedRatio of 1, all of them. */
  served: Set<Site>;
  /** Those that the plan lists. */
  points: Map<Site, NonNullable<RadioClaims['testPoints']>[number]>;
}

/** The most that a demand could get from the plan's stations, as linear ratios. */
export interface Reception {
  snr: number;
  sinr: number;
  /** All that one demand may use. */
  bandwidthMHz: number;
  /** Only with reuse. */
  uplinkSpeedMbps?: number;
}

export interface RadioFacts {
  /** By built station. */
  demandsOf: Map<Site, Set<Site>>;
  /** The same when traffic has grown to the headroom. Null if the plan does not say. */
  demandsAtHeadroomOf: Map<Site, Set<Site>> | null;
  mostUsedMHz: number;
  /** By test point: the linear SNR of the pilots. */
  pilotSnr: Map<Site, number>;
  /** True if a plan may report less coverage, as it does not say what each test point hears. */
  isCoverageAtBest?: boolean;
  /** One for each way that its terminal could face. */
  receptionsOf(demand: Site): Reception[];
}

/** A point whose SNR is this share below the threshold is on it, but for rounding. */
const COVERAGE_ROUNDING = 1e-9;

export const decibelsOf = (ratio: number): number => 10 * Math.log10(ratio);

export function trafficMbps(audit: Audit, demands: Iterable<Site>): number {
  return audit.scenario.parameters.growthRatio * sumOf(demands, (site) => site.demandMbps ?? 0);
}

export function checkServedRatio(
  audit: Audit,
  demands: readonly Site[],
  served: ReadonlySet<Site>,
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

/** What a station sends when it gives a demand this share of its power. */
export function sentDbm(audit: Audit, station: Site, powerShare: number): number {
  return (station.powerDbm ?? audit.scenario.parameters.radio.stationPowerDbm) + decibelsOf(powerShare);
}

/** `rows` has each sender's signal at each point. Returns what they come to together. */
export function combinedSignals(
  audit: Audit,
  rows: readonly ArrayLike<number>[],
  pointCount: number,
): Float64Array {
  const { cooperation } = audit.scenario.parameters.wcn;
  const signal = new Float64Array(pointCount);
  for (const row of rows) {
    for (let point = 0; point < pointCount; point++)
      signal[point] = cooperation ? signal[point] + row[point] : Math.max(signal[point], row[point]);
  }
  return signal;
}

export function isCovered(audit: Audit, pilotSnr: number): boolean {
  return pilotSnr >= 10 ** (audit.scenario.parameters.wcn.coverageSnrDb / 10) * (1 - COVERAGE_ROUNDING);
}

/** 1 for no points. */
export function coverageRatioOf(audit: Audit, pilotSnrs: readonly number[]): number {
  return pilotSnrs.length > 0
    ? sumOf(pilotSnrs, (snr) => Number(isCovered(audit, snr))) / pilotSnrs.length
    : 1;
}

export function checkCoverage(audit: Audit, pilotSnrs: readonly number[], where = ''): void {
  const covered = sumOf(pilotSnrs, (snr) => Number(isCovered(audit, snr)));
  const needed = Math.ceil(audit.scenario.parameters.wcn.coverageRatio * pilotSnrs.length - 1e-9);
  if (covered < needed)
    audit.fail(
      'COVERAGE',
      `${covered} of ${pilotSnrs.length} test points are covered${where}, and ${needed} must be.`,
    );
}
