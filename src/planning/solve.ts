import { throwIfAny } from './input-error.js';
import { loadEngine } from './milp/load-engine.js';
import { MODELS } from './models/registry.js';
import { SolveRun } from './models/solve-run.js';
import type { Plan } from './plan/plan.js';
import type { SolveHooks } from './plan/progress.js';
import { resolveScenario, type ScenarioFile } from './scenario/scenario.js';
import { overridesOf, resolveSettings, withOverrides, type SolveOptions } from './settings.js';

/** Solves a scenario that `parseScenario` has accepted. Any plan in the result has passed the checker. */
export async function solveScenario(
  file: ScenarioFile,
  options: SolveOptions = {},
  hooks: SolveHooks = {},
): Promise<Plan> {
  const startedMs = performance.now();
  const written = resolveScenario(file);
  const model = MODELS[file.model];
  const settings = resolveSettings(written, options);
  const overrides = overridesOf(written, settings);
  const scenario = withOverrides(written, overrides);
  throwIfAny(model.requirements(scenario));
  const run = new SolveRun({
    scenario,
    settings,
    overrides,
    hooks,
    startedMs,
    engine: await loadEngine(settings.engine),
    check: (plan) => model.check(scenario, plan),
  });
  await model.methods[settings.method](scenario, run);
  return run.result();
}
