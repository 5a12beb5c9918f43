import type { Instance } from '../../instance.js';
import type { Finding } from '../../plan/plan.js';
import { counted, megabits } from '../../wording.js';
import { limitFinding } from '../findings.js';
import type { FiberProblem } from '../pon/fiber-problem.js';
import { askedMbps, neededMbps } from '../stations/site-choice.js';

/** Traffic that fills its ports exactly needs no more of them, whatever the rounding. */
const PORT_ROUNDING = 1e-6;

export function canFillPorts(scenario: Instance): boolean {
  return askedMbps(scenario) > scenario.parameters.pon.portCapacityMbps;
}

/** The fewest ports that hold the traffic that must be served. */
export function leastPortsFor(scenario: Instance): number {
  return Math.max(
    0,
    Math.ceil(neededMbps(scenario) / scenario.parameters.pon.portCapacityMbps - PORT_ROUNDING) || 0,
  );
}

/** A proof that there is no plan, if all ports together are too few. */
export function portShortage(scenario: Instance, { pon, oltCount }: FiberProblem): Finding[] {
  const least = leastPortsFor(scenario);
  const most = oltCount * pon.oltPorts;
  if (least <= most || oltCount === 0) return [];
  const cause = `${megabits(neededMbps(scenario))} must be served, and ${counted(most, 'port')} can carry ${megabits(most * pon.portCapacityMbps)}.`;
  return [
    least < Infinity
      ? limitFinding('PORT_CAPACITY', cause, 'pon.oltPorts', [pon.oltPorts, Math.ceil(least / oltCount)])
      : limitFinding('PORT_CAPACITY', cause, 'pon.portCapacityMbps', [0, Math.ceil(neededMbps(scenario))]),
  ];
}
