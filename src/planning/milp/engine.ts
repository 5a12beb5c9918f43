import type { Deadline } from '../search/deadline.js';
import type { LinearProgram } from './linear-program.js';

export interface MilpResult {
  status: 'OPTIMAL' | 'FEASIBLE' | 'INFEASIBLE' | 'UNKNOWN';
  /** Null without a solution. */
  values: Float64Array | null;
  /** No solution costs less: Infinity if infeasible, and -Infinity if the engine cannot say. */
  bound: number;
  /** For a solved program with no integers: by row, how the cost changes with the row's limit. */
  duals?: Float64Array;
}

export interface MilpOptions {
  /** Values of some variables in a known solution. An engine may ignore them. */
  start?: ReadonlyMap<number, number>;
  /** The start is probably the best there is, so the engine should spend its time on the proof. */
  isProofOnly?: boolean;
  /** The search may end once the bound is this near to its best solution. */
  enoughGap?: number;
  /** Gets each better solution while the search runs, from an engine that can report them. */
  onSolution?(values: Float64Array): void;
}

export interface MilpEngine {
  solve(program: LinearProgram, deadline: Deadline, options?: MilpOptions): MilpResult;
}

export const NO_ANSWER: MilpResult = { status: 'UNKNOWN', values: null, bound: -Infinity };
export const NO_SOLUTION: MilpResult = { status: 'INFEASIBLE', values: null, bound: Infinity };
