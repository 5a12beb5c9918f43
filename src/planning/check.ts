import { z } from 'zod';
import { InputError, throwIfAny } from './input-error.js';
import { Instance } from './instance.js';
import { MODELS } from './models/registry.js';
import type { CheckReport } from './plan/check-report.js';
import { PLAN_FORMAT, type Overrides } from './plan/plan.js';
import { resolveScenario } from './scenario-schema.js';
import type { ScenarioFile } from './scenario/scenario.js';
import { schemaProblems } from './schema-problems.js';
import { overridesSchema, withOverrides } from './settings.js';

const headerSchema = z.object({
  format: z.literal(PLAN_FORMAT).optional(),
  model: z.string().optional(),
  status: z.string().optional(),
  overrides: overridesSchema.optional(),
});

export interface PlanCheck extends CheckReport {
  /** The G_ρ that the plan was checked at. */
  growthRatio: number;
}

/** Recomputes a plan's objective and every constraint from its decisions. `overrides` replace the plan's own. */
export function checkPlan(file: ScenarioFile, plan: unknown, overrides: Overrides = {}): PlanCheck {
  throwIfAny([
    ...schemaProblems(headerSchema, plan, ['plan']),
    ...schemaProblems(overridesSchema, overrides),
  ]);
  const header = headerSchema.parse(plan);
  if (header.model !== undefined && header.model !== file.model) {
    const message = `The plan is for the model ${header.model}, but the scenario's model is ${file.model}.`;
    throw new InputError({ code: 'MODEL_MISMATCH', field: 'plan.model', message });
  }
  const scenario = new Instance(
    withOverrides(withOverrides(resolveScenario(file), header.overrides ?? {}), overrides),
  );
  const model = MODELS[file.model];
  const { growthRatio } = scenario.parameters;
  throwIfAny(model.requirements(scenario));
  if (header.status === 'INFEASIBLE' || header.status === 'UNKNOWN') {
    const message = `The status is ${header.status}, so there is no plan to check.`;
    return { growthRatio, objective: null, costBreakdown: [], violations: [{ code: 'NO_PLAN', message }] };
  }
  return { growthRatio, ...model.check(scenario, plan) };
}
