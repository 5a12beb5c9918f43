import { InputError } from '../../input-error.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import { siteChoice, spareMbps, type SiteChoice } from '../stations/site-choice.js';

/** About 320 MB of tables. */
const MOST_PAIRS = 40_000_000;

/** WCN for one section, as plain numbers. Sites are indices into the lists of `plannable(section)`. */
export interface RadioProblem extends SiteChoice {
  /** After growth. */
  demandMbps: number[];
  /** What servedRatio lets a plan leave out. */
  spareMbps: number;
  /** By station, then demand: linear SNR of one layer, at full power. */
  snr: Float64Array[];
  bandwidthMHz: number;
  /** This and the cap are those of all layers together, in the downlink's share of the time. */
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
  const snrAt = (points: readonly Site[], powerDbm: number, layers = 1): Float64Array[] => {
    const snrPerGain = links.snrPerGain(powerDbm) / layers;
    return stations.map((station) => {
      const row = links.gains.bestRow(station, points);
      for (let point = 0; point < row.length; point++) row[point] *= snrPerGain;
      return row;
    });
  };
  const demandMbps = demands.map((site) => (site.demandMbps ?? 0) * growthRatio);
  const totalMbps = demandMbps.reduce((sum, mbps) => sum + mbps, 0);
  return {
    ...siteChoice(
      scenario,
      stations,
      testPoints.length,
      snrAt(testPoints, wcn.pilotPowerDbm ?? radio.stationPowerDbm),
    ),
    demandMbps,
    spareMbps: spareMbps(scenario, totalMbps),
    snr: snrAt(demands, radio.stationPowerDbm, links.downlink.layers),
    bandwidthMHz: radio.bandwidthMHz,
    shannonFactor: links.downlink.factor,
    maxEfficiency: links.downlink.mostEfficiency,
    cooperation: wcn.cooperation,
    minShare: wcn.minLinkPowerDbm === null ? 0 : fromDb(wcn.minLinkPowerDbm - radio.stationPowerDbm),
    maxStationMbps: totalMbps > portCapacityMbps ? portCapacityMbps : Infinity,
  };
}

/** True when sharing out the power is a convex problem, with no yes-or-no choice in it. */
export function isConvex(problem: RadioProblem): boolean {
  return problem.cooperation && problem.minShare === 0 && problem.maxStationMbps === Infinity;
}
