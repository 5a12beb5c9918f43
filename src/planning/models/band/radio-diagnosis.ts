import { maxOf, range, sortedBy, sumOf } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import { toDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Section } from '../../scenario/sections.js';
import { counted, figure, listed } from '../../wording.js';
import { limitFinding, roundedDown, roundedUpTo, siteFinding } from '../findings.js';
import { isSensible } from '../sensible-values.js';
import { snrByDemand, type Allocation } from './allocation/allocation.js';
import type { Allocator } from './allocation/allocator.js';
import { Coverage } from '../stations/coverage.js';
import { COVERED, type SiteChoice } from '../stations/site-choice.js';

const HEAVIEST_DEMANDS = 5;
/** Linear: −10 dB, at which no modulation of LTE or NR works. */
const LEAST_USEFUL_SNR = 0.1;
/** Tries at a wider band, and the factor past which no licence would give one. */
const MOST_WIDENINGS = 200;
const MOST_WIDENING = 100;

export function coverageFindings(
  scenario: Scenario,
  testPoints: readonly Site[],
  problem: SiteChoice,
  where: string,
): Finding[] {
  const { level } = new Coverage(problem, range(problem.pilot.length));
  const dark = testPoints.filter((_, point) => level[point] < COVERED).map(({ id }) => id);
  const reachable = problem.pointCount - dark.length;
  if (reachable >= problem.pointsNeeded) return [];
  const ratio = roundedDown(reachable / problem.pointCount);
  const message =
    `With every station built${where}, ${reachable} of ${problem.pointCount} test points are covered. ` +
    `Out of range: ${listed(dark, scenario.sites)}.`;
  return [
    limitFinding(
      'COVERAGE',
      message,
      'wcn.coverageRatio',
      [scenario.parameters.wcn.coverageRatio, ratio],
      dark,
    ),
  ];
}

/**
 * The band in which these power shares carry the traffic, or null if none does. Noise grows with the band, so each
 * width gives a new need. That rises to the least width that is enough, where there is one.
 */
function widerBandMHz({ problem, curve }: Allocator, { shares, bandwidthMHz }: Allocation): number | null {
  const snr = snrByDemand(problem, shares);
  let widthMHz = bandwidthMHz;
  for (let step = 0; step < MOST_WIDENINGS && widthMHz < MOST_WIDENING * problem.bandwidthMHz; step++) {
    const tried = roundedUpTo(widthMHz, 10 ** (Math.floor(Math.log10(widthMHz)) - 2));
    const needOf = (demand: number): number =>
      curve.bandwidthMHz(demand, (snr[demand] * problem.bandwidthMHz) / tried);
    widthMHz = sumOf(snr.keys(), (demand) => (snr[demand] > 0 ? needOf(demand) : 0));
    if (widthMHz <= tried) return tried;
  }
  return null;
}

/** Demands that barely hear all stations together, so that each alone needs more than the band. */
function faintDemands({ problem, curve }: Allocator): number[] {
  return range(problem.demandMbps.length).filter((demand) => {
    const snr = sumOf(problem.snr, (row) => row[demand]);
    return snr > 0 && snr < LEAST_USEFUL_SNR && curve.bandwidthMHz(demand, snr) > problem.bandwidthMHz;
  });
}

function bandwidthFindings(
  scenario: Scenario,
  section: Section,
  allocator: Allocator,
  where: string,
): Finding[] {
  const { problem, curve } = allocator;
  const { growthRatio, wcn, pon, radio } = scenario.parameters;
  const idsOf = (demands: readonly number[]): string[] => demands.map((demand) => section.demands[demand].id);
  const demands = range(section.demands.length);
  const isTooMuch = (some: readonly number[]): boolean =>
    sumOf(new Set(some), (demand) => problem.demandMbps[demand]) > problem.spareMbps;
  const unheard = demands.filter((demand) => problem.snr.every((row) => row[demand] === 0));
  const deaf = idsOf(unheard);
  if (isTooMuch(unheard))
    return [
      siteFinding(
        'NO_SIGNAL',
        `No station that can be built${where} reaches ${listed(deaf, scenario.sites)}.`,
        deaf,
      ),
    ];

  const tooHeavy = demands.filter((demand) => problem.demandMbps[demand] > problem.maxStationMbps);
  if (isTooMuch([...unheard, ...tooHeavy])) {
    const neededMbps = roundedUpTo(maxOf(problem.demandMbps, Number), 0.01);
    const message = `No port can carry ${listed(idsOf(tooHeavy), scenario.sites)}.`;
    return [
      limitFinding(
        'PORT_CAPACITY',
        message,
        'pon.portCapacityMbps',
        [pon.portCapacityMbps, neededMbps],
        idsOf(tooHeavy),
      ),
    ];
  }

  const allocation = allocator.leanest(range(section.stations.length));
  if (allocation.bandwidthMHz <= problem.bandwidthMHz) return [];
  if (allocation.bandwidthMHz === Infinity) {
    const perStation = Math.ceil(demands.length / section.stations.length);
    if (problem.minShare * perStation > 1 || problem.maxStationMbps === Infinity) {
      const suggestedDbm = -roundedUpTo(toDb(perStation) - radio.stationPowerDbm, 0.01);
      const message = `At the least power of a link, ${counted(section.stations.length, 'station')}${where} cannot serve ${counted(demands.length, 'demand')}.`;
      return [
        limitFinding('MIN_LINK_POWER', message, 'wcn.minLinkPowerDbm', [
          wcn.minLinkPowerDbm ?? 0,
          suggestedDbm,
        ]),
      ];
    }
    const totalMbps = roundedUpTo(sumOf(problem.demandMbps, Number), 0.01);
    const message = `The demands${where} do not fit the ports of the stations.`;
    return [
      limitFinding('PORT_CAPACITY', message, 'pon.portCapacityMbps', [pon.portCapacityMbps, totalMbps]),
    ];
  }

  // The best power shares do not depend on G_ρ, so the bandwidth needed is in proportion to it.
  const largestGrowth = roundedDown((growthRatio * problem.bandwidthMHz) / allocation.bandwidthMHz);
  const faint = faintDemands(allocator);
  const tooFaint =
    `With every station built${where}, the signal at ${listed(idsOf(faint), scenario.sites)} is too weak for the traffic, even on the whole band. ` +
    'Check the position, add a station nearer, or let the plan serve a smaller share of the traffic.';
  const outOfRange =
    faint.length > 0 && isTooMuch([...unheard, ...faint])
      ? [siteFinding('WEAK_SIGNAL', tooFaint, idsOf(faint))]
      : [];
  if (outOfRange.length > 0 && !isSensible('growthRatio', growthRatio, largestGrowth)) return outOfRange;
  const snr = snrByDemand(problem, allocation.shares);
  const heaviest = idsOf(
    sortedBy(
      demands.filter((demand) => snr[demand] > 0),
      (demand) => -curve.bandwidthMHz(demand, snr[demand]),
    ).slice(0, HEAVIEST_DEMANDS),
  );
  const message =
    `With every station built${where}, the demands need ${figure(allocation.bandwidthMHz / problem.bandwidthMHz, 3)} times the band. ` +
    `Its heaviest users are ${listed(heaviest, scenario.sites)}.`;
  const wider = `A wider band${where} lets in more noise, so it must grow by more than that.`;
  const widerMHz = widerBandMHz(allocator, allocation);
  return [
    ...outOfRange,
    limitFinding('BANDWIDTH', message, 'growthRatio', [growthRatio, largestGrowth], heaviest),
    ...(widerMHz === null
      ? []
      : [limitFinding('BANDWIDTH', wider, 'radio.bandwidthMHz', [problem.bandwidthMHz, widerMHz])]),
  ];
}

/** Why a section has no feasible set, judged with every station open. `section` is the plannable one. */
export function diagnoseRadio(scenario: Scenario, section: Section, allocator: Allocator): Finding[] {
  const where = section.name === null ? '' : ` in section "${section.name}"`;
  return [
    ...bandwidthFindings(scenario, section, allocator, where),
    ...coverageFindings(scenario, section.testPoints, allocator.problem, where),
  ];
}
