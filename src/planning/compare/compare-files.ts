import type { Plan } from '../plan/plan.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { comparePlans, type PlanDifference } from './compare-plans.js';

export interface SolvedScenario {
  file: ScenarioFile;
  plan: Plan;
}

/** What the second plan adds, removes and keeps, and what that costs. */
export function differenceOf(from: SolvedScenario, to: SolvedScenario): PlanDifference {
  const [before, after] = [from, to].map(({ file: { sites, ducts = [] }, plan }) => ({
    plan,
    ducts,
    sites: new Map(sites.map((site) => [site.id, site])),
  }));
  return comparePlans(before, after);
}
