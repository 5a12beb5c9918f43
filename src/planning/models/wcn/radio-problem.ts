import { InputError } from '../../input-error.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import { buildCost, isInEveryPlan } from '../../scenario/roles.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';

/** A test point is covered when its pilot shares add up to this. */
export const COVERED = 1 - 1e-9;

/** About 320 MB of tables. */
const MOST_PAIRS = 40_000_000;

/** WCN for one section, as plain numbers. Sites are indices into the lists of `plannable(section)`. */
export interface RadioProblem {
  stationCost: number[];
  isForced: boolean[];
  /** After growth. */
  demandMbps: number[];
  /** By station, then demand: linear SNR at full power. */
  snr: Float64Array[];
  /** By station, then test point: pilot SNR over the threshold, capped at 1. Only 0 or 1 without cooperation. */
  pilot: Float64Array[];
  pointCount: number;
  pointsNeeded: number;
  bandwidthMHz: number;
  shannonFactor: number;
  maxEfficiency: number;
  cooperation: boolean;
  /** The least share of a station's power that a served demand gets. */
  minShare: number;
  /** What one station's port can carry; Infinity when that cannot bind. */
  maxStationMbps: number;
}

/** Leaves out the stations that cannot be built and the demands of zero. */
export function plannable(section: Section, isOutOfReach: (station: Site) => boolean = () => false): Section {
  return {
    ...section,
    stations: section.stations.filter((site) => site.state !== 'FORBIDDEN' && !isOutOfReach(site)),
    demands: section.demands.filter((site) => site.demandMbps),
  };
}

export function radioProblem(
  scenario: Instance,
  { stations, demands, testPoints }: Section,
  portCapacityMbps = Infinity,
): RadioProblem {
  const pairs = stations.length * (demands.length + testPoints.length);
  if (pairs > MOST_PAIRS) {
    const message = `One band has ${pairs} pairs of a station and a point, above the limit of ${MOST_PAIRS}. Divide the area with wcn.divideFromDemands or the sites' section.`;
    throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'sites', message });
  }
  const { radio, wcn, growthRatio } = scenario.parameters;
  const links = scenario.linkModel;
  const threshold = fromDb(wcn.coverageSnrDb);
  const pilotShare = (station: Site, point: Site): number => {
    const share = links.snr(station, point, wcn.pilotPowerDbm ?? radio.stationPowerDbm) / threshold;
    if (share >= COVERED) return 1;
    return wcn.cooperation ? share : 0;
  };
  const demandMbps = demands.map((site) => (site.demandMbps ?? 0) * growthRatio);
  const totalMbps = demandMbps.reduce((sum, mbps) => sum + mbps, 0);
  return {
    stationCost: stations.map((site) => buildCost(site, wcn.stationCost)),
    isForced: stations.map(isInEveryPlan),
    demandMbps,
    snr: stations.map((station) =>
      Float64Array.from(demands, (demand) => links.snr(station, demand, radio.stationPowerDbm)),
    ),
    pilot: stations.map((station) => Float64Array.from(testPoints, (point) => pilotShare(station, point))),
    pointCount: testPoints.length,
    pointsNeeded: Math.max(0, Math.ceil(wcn.coverageRatio * testPoints.length - 1e-9)),
    bandwidthMHz: radio.bandwidthMHz,
    shannonFactor: radio.shannonFactor,
    maxEfficiency: radio.maxSpectralEfficiency,
    cooperation: wcn.cooperation,
    minShare: wcn.minLinkPowerDbm === null ? 0 : fromDb(wcn.minLinkPowerDbm - radio.stationPowerDbm),
    maxStationMbps: totalMbps > portCapacityMbps ? portCapacityMbps : Infinity,
  };
}

/** True when sharing out the power is a convex problem, with no yes-or-no choice in it. */
export function isConvex(problem: RadioProblem): boolean {
  return problem.cooperation && problem.minShare === 0 && problem.maxStationMbps === Infinity;
}
