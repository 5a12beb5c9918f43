import type { InputProblem } from '../input-error.js';
import type { CheckReport } from '../plan/check-report.js';
import type { EngineName } from '../plan/plan.js';
import type { Scenario } from '../scenario/scenario.js';
import type { SolveRun } from './solve-run.js';

export type Method = (scenario: Scenario, run: SolveRun) => void | Promise<void>;

export interface PlanningModel {
  /** The first is the default. */
  methods: Record<string, Method>;
  defaultEngine: EngineName;
  /** The parameter group whose `cooperation` a solve may override. */
  cooperationGroup: 'wcn' | null;
  /** What a valid scenario file still lacks before this model can solve it. */
  requirements(scenario: Scenario): InputProblem[];
  /** Throws an InputError if `plan` does not have the shape of a plan. */
  check(scenario: Scenario, plan: unknown): CheckReport;
}
