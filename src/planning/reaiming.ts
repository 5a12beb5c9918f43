// On a built network, a solve may ask what turning and tilting the antennas can do by itself.
import type { InputProblem } from './input-error.js';
import { readsGroup } from './models/declarations.js';
import type { PlanWarning } from './plan/plan.js';
import type { Site } from './scenario/features.js';
import { aimingSchema } from './scenario/parameters/aiming.js';
import { sitesWithRole } from './scenario/roles.js';
import type { Scenario } from './scenario/scenario.js';

export const REAIMING_WARNING: PlanWarning = {
  code: 'REAIM_ONLY',
  message:
    'The solve could build no station, and could only turn and tilt the sectors of the existing ones. Its status and bound hold for that question alone.',
};

export function reaimingProblems(scenario: Pick<Scenario, 'model' | 'parameters' | 'sites'>): InputProblem[] {
  const refusal = (message: string): InputProblem[] => [
    { code: 'INVALID_VALUE', field: 'reaimOnly', message },
  ];
  if (!readsGroup(scenario.model, 'wcn') || scenario.parameters.wcn.spectrum !== 'REUSED')
    return refusal('reaimOnly needs wcn.spectrum: REUSED, in the model WCN or PON_WCN.');
  const hasBuilt = sitesWithRole(scenario, 'STATION').some(({ state }) => state === 'EXISTING');
  return hasBuilt
    ? []
    : refusal('reaimOnly needs a built network, but no station is EXISTING. Mark a plan as built first.');
}

/** A candidate stops being a station site, and keeps its other roles. Without `wcn.aiming`, its defaults hold. */
export function forReaiming(scenario: Scenario): Scenario {
  const { wcn } = scenario.parameters;
  const aiming = { ...(wcn.aiming ?? aimingSchema.parse({})), turnsBuilt: true };
  const withoutNewStation = (site: Site): Site => {
    if (site.state === 'EXISTING' || !site.roles.includes('STATION')) return site;
    const roles = site.roles.filter((role) => role !== 'STATION');
    return roles.length > 0 ? { ...site, roles } : { ...site, state: 'FORBIDDEN' };
  };
  const parameters = { ...scenario.parameters, wcn: { ...wcn, aiming } };
  return { ...scenario, parameters, sites: scenario.sites.map(withoutNewStation) };
}
