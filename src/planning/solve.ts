import { throwIfAny } from './input-error.js';
import { Instance } from './instance.js';
import { loadEngine } from './milp/load-engine.js';
import { MODELS } from './models/registry.js';
import { SolveRun } from './models/solve-run.js';
import type { Plan } from './plan/plan.js';
import type { SolveHooks } from './plan/progress.js';
import { groundWarnings } from './radio/ground-warnings.js';
import { inputWarnings } from './scenario/input-warnings.js';
import { resolveScenario, type ScenarioFile } from './scenario/scenario.js';
import { overridesOf, resolveSettings, withOverrides, type SolveOptions } from './settings.js';

/** A run for the file with these options, and the scenario that it is about. */
export async function startRun(
  file: ScenarioFile,
  options: SolveOptions,
  hooks: SolveHooks,
): Promise<{ run: SolveRun; scenario: Instance }> {
  const startedMs = performance.now();
  const written = resolveScenario(file);
  const model = MODELS[file.model];
  const settings = resolveSettings(written, options);
  const overrides = overridesOf(written, settings);
  const scenario = new Instance(withOverrides(written, overrides), hooks.terrainMemo);
  throwIfAny(model.requirements(scenario));
  const [engine, isMaximising] = [await loadEngine(settings.engine), model.maximises?.(scenario) ?? false];
  const run = new SolveRun({ scenario, settings, overrides, hooks, startedMs, engine, isMaximising, model });
  for (const warning of [...inputWarnings(scenario), ...groundWarnings(scenario)]) run.warn(warning);
  return { scenario, run };
}

/** Solves a scenario that `parseScenario` has accepted. Any plan in the result has passed the checker. */
export async function solveScenario(
  file: ScenarioFile,
  options: SolveOptions = {},
  hooks: SolveHooks = {},
): Promise<Plan> {
  const { run, scenario } = await startRun(file, options, hooks);
  await MODELS[file.model].methods[run.settings.method](scenario, run);
  return run.result();
}
