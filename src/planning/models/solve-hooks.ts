import type { Plan } from '../plan/plan.js';
import type { Progress } from '../plan/progress.js';
import type { SectionOutcome, SectionTask } from '../plan/section-task.js';
import type { BoundThread } from './pon-wcn/bounds/streets/bound-task.js';
import type { TuningOptions } from './stations/tuning.js';

/** Solvers do not yield to the event loop while they search, so the callbacks are synchronous. */
export interface SolveHooks {
  onProgress?(progress: Progress): void;
  /** Gets each better plan, already checked, so that a thread that is killed loses nothing. */
  onPlan?(plan: Plan): void;
  /** Polled often, except inside a MILP engine. On true, the solve returns its best plan as CANCELLED. */
  isCancelled?(): boolean;
  /** Terrain losses shared among the solves of one scenario, from `terrainMemoFor`. */
  terrainMemo?: SharedArrayBuffer;
  /** Earlier plans for the search to start from, such as the last version's. Unlike the rest, they change the result. */
  startPlans?: readonly Plan[];
  /** For tests and benchmarks. It changes the result. */
  tuning?: TuningOptions;
  /** Bounds the cost on streets while the search runs. Without it, the bound follows the search in this thread. */
  boundThread?: BoundThread;
  /** Solves the sections of a city in other threads. Without it, they take turns in this one. */
  sectionPool?: { threads: number; solve(task: SectionTask): Promise<SectionOutcome> };
}
