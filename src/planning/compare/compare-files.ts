import { applyDecisions } from '../built-network.js';
import type { Plan } from '../plan/plan.js';
import { resolveScenario } from '../scenario-schema.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { comparePlans, type PlanDifference } from './compare-plans.js';

export interface SolvedScenario {
  file: ScenarioFile;
  plan: Plan;
}

/** What the second plan adds, removes and keeps, and what that costs. */
export function differenceOf(from: SolvedScenario, to: SolvedScenario): PlanDifference {
  const [before, after] = [from, to].map(({ file, plan }) => ({
    ...applyDecisions(resolveScenario(file), plan),
    ducts: file.ducts ?? [],
  }));
  return comparePlans(before, after);
}
