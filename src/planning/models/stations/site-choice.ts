import { sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import { isInEveryPlan } from '../../scenario/roles.js';
import { stationCostAt } from './station-costs.js';

/** Limits are met within this share of them, which is well inside the checker's tolerance. */
export const ROUNDING = 1e-9;
/** A test point is covered when its pilot shares add up to this. */
export const COVERED = 1 - ROUNDING;

/** By station: its port, named by one of the stations on it. */
export type Ports = readonly number[];

/** What choosing stations means in both spectrum modes. */
export interface SiteChoice {
  stationCost: number[];
  isForced: boolean[];
  /** By station, then test point: pilot SNR over the threshold, capped at 1. Only 0 or 1 without cooperation. */
  pilot: Float64Array[];
  pointCount: number;
  pointsNeeded: number;
}

export function costOfStations({ stationCost }: SiteChoice, open: readonly number[]): number {
  return sumOf(open, (station) => stationCost[station]);
}

/** The margin lets a plan serve exactly its ratio, whatever the rounding of the sums. */
export function spareMbps({ parameters: { wcn } }: Instance, askedMbps: number): number {
  return wcn.servedRatio < 1 ? (1 - wcn.servedRatio + 1e-9) * askedMbps : 0;
}

/** After growth. */
export function askedMbps({ parameters, demands }: Instance): number {
  return parameters.growthRatio * sumOf(demands, (site) => site.demandMbps ?? 0);
}

/** What every plan must serve. */
export function neededMbps(scenario: Instance): number {
  return askedMbps(scenario) - spareMbps(scenario, askedMbps(scenario));
}

/** `pilots` has each station's linear SNR at each test point, and is turned into shares in place. */
export function siteChoice(
  scenario: Instance,
  stations: readonly Site[],
  pointCount: number,
  pilots: Float64Array[],
): SiteChoice {
  const { cooperation, coverageSnrDb, coverageRatio } = scenario.parameters.wcn;
  const threshold = fromDb(coverageSnrDb);
  const shareOf = (snr: number): number => {
    if (snr / threshold >= COVERED) return 1;
    return cooperation ? snr / threshold : 0;
  };
  for (const row of pilots) for (let point = 0; point < pointCount; point++) row[point] = shareOf(row[point]);
  return {
    stationCost: stations.map((site) => stationCostAt(scenario, site)),
    isForced: stations.map(isInEveryPlan),
    pilot: pilots,
    pointCount,
    pointsNeeded: Math.max(0, Math.ceil(coverageRatio * pointCount - 1e-9)),
  };
}
