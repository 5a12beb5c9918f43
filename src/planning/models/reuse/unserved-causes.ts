import { sortedBy, sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { UnservedDemand } from '../../plan/radio-plan.js';
import { toDb } from '../../radio/link-model.js';
import { megabits, named } from '../../wording.js';
import type { Assignment, ExactLoads } from './exact/exact-loads.js';
import { cellsOf, shareAt, type ReuseProblem } from './reuse-problem.js';

const percent = (share: number): string => `${Math.round(100 * share)}%`;

type Cause = Pick<UnservedDemand, 'cause' | 'message'>;

/** `heard` are the built cells that reach the demand, strongest first. */
function causeOf(
  problem: ReuseProblem,
  demand: number,
  heard: { cell: number; snr: number }[],
  loads: ExactLoads,
): Cause {
  const { maxLoad, maxServers, portMbps } = problem;
  if (problem.demandMbps[demand] > portMbps)
    return { cause: 'PORT_CAPACITY', message: `It is more than a port's ${megabits(portMbps)}.` };
  if (heard.length === 0) return { cause: 'NO_SIGNAL', message: 'No built station reaches it.' };
  const sinrOf = (serving: typeof heard): number =>
    sumOf(serving, ({ snr }) => snr) /
    Math.max(1, loads.disturbance[demand] - sumOf(serving, ({ cell, snr }) => loads.load[cell] * snr));
  const [best] = heard;
  const together = heard.slice(0, maxServers);
  const snr = sumOf(together, (one) => one.snr);
  if (shareAt(problem, demand, snr) > maxLoad)
    return {
      cause: 'WEAK_SIGNAL',
      message: `At an SNR of ${toDb(snr).toFixed(1)} dB, it needs more than a whole cell.`,
    };
  if (shareAt(problem, demand, sinrOf(together)) > maxLoad) {
    const message = `Interference lowers its SINR to ${toDb(sinrOf(together)).toFixed(1)} dB, at which it needs more than a whole cell.`;
    return { cause: 'INTERFERENCE', message };
  }
  const { site, sector } = problem.cells[best.cell];
  const share = shareAt(problem, demand, sinrOf([best]));
  const load = loads.load[best.cell];
  const needs = `It needs ${percent(share)} of sector ${sector} of ${named([site], site.id)}, which has ${percent(maxLoad - load)} to spare`;
  const limits = portMbps < Infinity ? 'a nearby cell or a port' : 'a nearby cell';
  return {
    cause: 'NO_CAPACITY',
    message: load + share > maxLoad ? `${needs}.` : `${needs}, but that would overfill ${limits}.`,
  };
}

export function unservedDemands(
  scenario: Instance,
  problem: ReuseProblem,
  { open, serving }: Assignment,
  loads: ExactLoads,
): UnservedDemand[] {
  const rows = open
    .flatMap((station) => cellsOf(problem, station))
    .map((cell) => ({ cell, gains: problem.gainsOf(cell) }));
  return problem.demands
    .filter((demand) => serving[demand].length === 0)
    .map((demand) => {
      const heard = rows.map(({ cell, gains }) => ({ cell, snr: problem.snrPerGain * gains[demand] }));
      const ranked = sortedBy(
        heard.filter(({ snr }) => snr > 0),
        ({ snr }) => -snr,
      );
      return {
        siteId: scenario.demands[demand].id,
        demandMbps: problem.demandMbps[demand],
        ...causeOf(problem, demand, ranked, loads),
      };
    });
}
