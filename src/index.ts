// The planning core as a library. It needs no database or server.
export { checkPlan, type PlanCheck } from './planning/check.js';
export { InputError, type InputProblem } from './planning/input-error.js';
export type { Violation } from './planning/plan/check-report.js';
export type { Plan } from './planning/plan/plan.js';
export type { Progress, SolveHooks } from './planning/plan/progress.js';
export type { Duct, Link, Site } from './planning/scenario/features.js';
export type { ScenarioFile } from './planning/scenario/scenario.js';
export { parseScenario } from './planning/scenario/validate.js';
export type { SolveOptions } from './planning/settings.js';
export { solveScenario } from './planning/solve.js';
