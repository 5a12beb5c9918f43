// What can run in a thread. Each task loads its own code, so that a solve does not wait for file readers.
import type { Plan } from '../../planning/plan/plan.js';
import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import type { SolveOptions } from '../../planning/settings.js';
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
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
