// What can run in a thread. Each task loads its own code, so that a solve does not wait for file readers.
import type { ImportTarget } from '../../formats/import/convert.js';
import type { WrittenImportOptions } from '../../formats/import/options.js';
import type { SourceFile } from '../../formats/source.js';
import { EXPORT_FORMATS, type Exported, type ExportEnding } from '../../formats/writers/exports.js';
import type { PlanCheck } from '../../planning/check.js';
import type { Rollout, RolloutRequest } from '../../planning/growth/rollout.js';
import type { Overrides, Plan } from '../../planning/plan/plan.js';
import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import type { SolveOptions } from '../../planning/settings.js';
import { packed, type PackedConversion } from './packed-conversion.js';
import type { TaskContext } from './protocol.js';
import { withSolverHooks } from './solver-hooks.js';

export const TASKS = {
  async solve(
    input: { file: ScenarioFile; options: SolveOptions },
    context: TaskContext<Plan>,
  ): Promise<Plan> {
    const { solveScenario } = await import('../../planning/solve.js');
    const onPlan = (interim: Plan): void => context.report({ interim });
    return withSolverHooks(context, (hooks) =>
      solveScenario(input.file, input.options, { ...hooks, onPlan }),
    );
  },

  async convert(
    input: { files: SourceFile[]; options: WrittenImportOptions; target?: ImportTarget },
    context: TaskContext<never>,
  ): Promise<PackedConversion> {
    const { convertFiles } = await import('../../formats/import/convert.js');
    const startedMs = performance.now();
    const onPhase = (phase: string): void =>
      context.report({
        progress: { phase, seconds: (performance.now() - startedMs) / 1000, objective: null, bound: null },
      });
    return packed(await convertFiles(input.files, input.options, input.target, onPhase));
  },

  async rollout(
    input: { file: ScenarioFile; request: RolloutRequest },
    context: TaskContext<Rollout<Plan> | null>,
  ): Promise<Rollout<Plan> | null> {
    const { planRollout } = await import('../../planning/growth/rollout.js');
    return withSolverHooks(context, (hooks) => planRollout(input.file, input.request, hooks));
  },

  async check(input: { file: ScenarioFile; plan: unknown; overrides: Overrides }): Promise<PlanCheck> {
    return (await import('../../planning/check.js')).checkPlan(input.file, input.plan, input.overrides);
  },

  export(input: { plan: Exported; ending: ExportEnding }): Promise<string | Uint8Array> {
    return EXPORT_FORMATS[input.ending].write(input.plan);
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
