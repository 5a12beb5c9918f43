import { maxOf, minOf, range, sortedBy, sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Finding } from '../../plan/plan.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { listed, megabits } from '../../wording.js';
import { limitFinding, roundedDown, roundedUpTo, siteFinding } from '../findings.js';
import { coverageFindings } from '../band/radio-diagnosis.js';
import type { Assignment } from './built-cells.js';
import { leftOutMbps } from './exact/exact-loads.js';
import { bestSnr, grown, reachesLeastSinr, shareAt, totalMbps, type ReuseProblem } from './reuse-problem.js';
import { bestAimed, fitToPorts, fullest, headroomOf, roomiest } from './search/final-service.js';
import { ROUNDING } from '../stations/site-choice.js';

const WORST_DEMANDS = 5;
/** A suggestion stays this far inside what was found, so that another search finds a plan there too. */
const SUGGESTED_SHARE = 0.98;
const MOST_GROWTH_HALVINGS = 30;

/** Demands that no plan can serve, if they are more than may be left out. Each finding is a proof. */
function unservableFindings(scenario: Instance, problem: ReuseProblem): Finding[] {
  const { demands, demandMbps, portMbps, maxLoad } = problem;
  const leastShare = (demand: number): number => shareAt(problem, demand, bestSnr(problem, demand));
  const deaf = demands.filter((demand) => bestSnr(problem, demand) === 0);
  const heard = demands.filter((demand) => bestSnr(problem, demand) > 0);
  const heavy = heard.filter((demand) => demandMbps[demand] > portMbps * (1 + ROUNDING));
  const weak = heard.filter((demand) => leastShare(demand) > maxLoad * (1 + ROUNDING));
  const slow = heard.filter(
    (demand) => !weak.includes(demand) && !reachesLeastSinr(problem, bestSnr(problem, demand)),
  );
  const leastPowerRatio = minOf(problem.powerRatio, Number);
  const mute = heard.filter(
    (demand) =>
      bestSnr({ ...problem, maxServers: 1 }, demand) * (1 + ROUNDING) <
      problem.leastServingSnr[demand] * leastPowerRatio,
  );
  if (
    sumOf(new Set([...deaf, ...heavy, ...weak, ...slow, ...mute]), (demand) => demandMbps[demand]) <=
    problem.spareMbps
  )
    return [];
  const [deafIds, heavyIds, weakIds, slowIds, muteIds] = [deaf, heavy, weak, slow, mute].map((some) =>
    some.map((one) => scenario.demands[one].id),
  );
  const neededMbps = roundedUpTo(
    maxOf(heavy, (demand) => demandMbps[demand]),
    0.01,
  );
  const tooHeavy = `No port can carry ${listed(heavyIds, scenario.sites)}.`;
  const cures = 'Add a station nearer, offer a taller mast, or lower that limit.';
  const tooWeak = `Even with no interference, no cell has the band for ${listed(weakIds, scenario.sites)}. Add a station nearer, or divide the demand.`;
  return [
    siteFinding(
      'NO_SIGNAL',
      `No station that can be built reaches ${listed(deafIds, scenario.sites)}.`,
      deafIds,
    ),
    limitFinding('PORT_CAPACITY', tooHeavy, 'pon.portCapacityMbps', [portMbps, neededMbps], heavyIds),
    siteFinding('WEAK_SIGNAL', tooWeak, weakIds),
    siteFinding(
      'SLOW_DOWNLINK',
      `Even with no interference, no station gives ${listed(slowIds, scenario.sites)} the SINR that radio.minSinrDb and wcn.minDownlinkMbps ask for. ${cures}`,
      slowIds,
    ),
    siteFinding(
      'SLOW_UPLINK',
      `The uplink of ${listed(muteIds, scenario.sites)} reaches no station at the ${megabits(scenario.parameters.wcn.minUplinkMbps)} of wcn.minUplinkMbps. ${cures}`,
      muteIds,
    ),
  ].filter(({ siteIds }) => siteIds.length > 0);
}

/** Reasons that prove at once that there is no plan. */
export function plainObstacles(scenario: Instance, problem: ReuseProblem): Finding[] {
  return [
    ...unservableFindings(scenario, problem),
    ...coverageFindings(scenario, scenario.testPoints, problem, ''),
  ];
}

/** The most growth, as a factor below 1, at which every station together was found to carry the traffic. */
function largestFactor(
  problem: ReuseProblem,
  start: Assignment,
  random: Random,
  deadline: Deadline,
): number | null {
  for (const halving of range(MOST_GROWTH_HALVINGS, 1)) {
    if (deadline.hasPassed()) break;
    const lighter = grown(problem, 2 ** -halving);
    const found = fitToPorts(lighter, start, null, random, deadline);
    if (!found) continue;
    const roomy = roomiest(lighter, found, null, random, deadline);
    // Aiming every candidate would take long, but on a built network it is the only cure.
    const best = problem.isForced.every(Boolean) ? bestAimed(lighter, roomy, null, random, deadline) : roomy;
    const stations = range(problem.stations.length);
    return 2 ** -halving * headroomOf(lighter, best, stations);
  }
  return null;
}

/** What would help, judged with every station built. Each suggested value is below that of a plan that was found. */
export function loadFindings(
  scenario: Instance,
  problem: ReuseProblem,
  random: Random,
  deadline: Deadline,
): Finding[] {
  const { growthRatio, wcn } = scenario.parameters;
  const askedMbps = totalMbps(problem);
  const start = { open: range(problem.stations.length), serving: [] };
  const lenient = { ...problem, spareMbps: askedMbps * (1 + ROUNDING) };
  const some = fitToPorts(lenient, start, null, random, deadline);
  const most = some && fullest(lenient, some, null, random, deadline.share(0.4));
  const lost = problem.demands.filter((demand) => most?.serving[demand].length === 0);
  const worstIds = sortedBy(lost, (demand) => -problem.demandMbps[demand]).map(
    (one) => scenario.demands[one].id,
  );
  const findings: Finding[] = [];
  const factor = largestFactor(problem, start, random, deadline);
  const full = `With every station built, no way was found to carry ${megabits(wcn.servedRatio * askedMbps)}`;
  if (factor !== null) {
    const largest = roundedDown(growthRatio * Math.min(1, factor) * SUGGESTED_SHARE);
    const message = `${full}.`;
    findings.push(
      limitFinding(
        'CELL_LOAD',
        message,
        'growthRatio',
        [growthRatio, largest],
        worstIds.slice(0, WORST_DEMANDS),
      ),
    );
  }
  if (most && lost.length > 0 && lost.length < problem.demands.length) {
    const ratio = roundedDown(
      Math.min(wcn.servedRatio, 1 - leftOutMbps(problem, most) / askedMbps) * SUGGESTED_SHARE,
    );
    const message = `More candidates or sectors are needed near ${listed(worstIds, scenario.sites)}.`;
    findings.push(
      limitFinding('SERVED_RATIO', message, 'wcn.servedRatio', [wcn.servedRatio, ratio], worstIds),
    );
  }
  return findings.length > 0 ? findings : [siteFinding('CELL_LOAD', `${full} in the time given.`, [])];
}
