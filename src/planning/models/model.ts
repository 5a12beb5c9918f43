import type { InputProblem } from '../input-error.js';
import type { CheckReport } from '../plan/check-report.js';
import type { EngineName, PlanParts } from '../plan/plan.js';
import type { Instance } from '../instance.js';
import type { Scenario } from '../scenario/scenario.js';
import type { SolveRun } from './solve-run.js';

export type Method = (scenario: Instance, run: SolveRun) => void | Promise<void>;

export interface GrowthLimit {
  limit: string;
  factor: number;
  /** Completes the sentence "At that growth, ...". */
  event: string;
}

/** How a model is solved and checked. The rest of it is in its declaration. */
export interface PlanningModel {
  /** The first is the default. */
  methods: Record<string, Method>;
  defaultEngine: EngineName;
  /** What a valid scenario file still lacks before this model can solve it. */
  requirements(scenario: Scenario): InputProblem[];
  /** Each limit that more traffic would reach, with the factor on the plan's own traffic at which it does. */
  growthLimits(scenario: Instance, parts: PlanParts): GrowthLimit[];
  /** Throws an InputError if `plan` does not have the shape of a plan. */
  check(scenario: Instance, plan: unknown): CheckReport;
}
