import { createRequire } from 'node:module';
import type { Highs, HighsCallbackMap, Model, ModelData } from 'highs';
import type { Deadline } from '../search/deadline.js';
import { NO_ANSWER, NO_SOLUTION, type MilpEngine, type MilpOptions, type MilpResult } from './engine.js';
import type { LinearProgram } from './linear-program.js';

const FEASIBLE_SOLUTION = 2;
/** Plain branching: no search for solutions, no trial branches, no restarts and no cuts below the root. */
const PROOF_ONLY = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_pscost_minreliable: 0,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
};

function toHighs({ variables, rows }: LinearProgram): ModelData {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ terms }, row) => (starts[row + 1] = starts[row] + terms.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach(({ terms }, row) => {
    terms.forEach(([variable, coefficient], offset) => {
      indices[starts[row] + offset] = variable;
      values[starts[row] + offset] = coefficient;
    });
  });
  const size = { numCols: variables.length, numRows: rows.length };
  return {
    ...size,
    colCost: variables.map(({ cost }) => cost),
    colLower: variables.map(({ lower }) => lower),
    colUpper: variables.map(({ upper }) => upper),
    rowLower: rows.map(({ lower }) => lower),
    rowUpper: rows.map(({ upper }) => upper),
    matrix: { format: 'csr', ...size, starts, indices, values },
    integrality: Int32Array.from(variables, ({ isInteger }) => (isInteger ? 1 : 0)),
  };
}

function callbacks(highs: Highs, deadline: Deadline, options: MilpOptions): HighsCallbackMap {
  const { mipInterrupt, mipImprovingSolution } = highs.constants.callbackType;
  return {
    [mipInterrupt](event) {
      if (deadline.hasPassed()) event.interrupt();
    },
    [mipImprovingSolution](event) {
      if (event.data.mip_solution) options.onSolution?.(event.data.mip_solution);
    },
  };
}

function readResult(highs: Highs, model: Model, isMip: boolean): MilpResult {
  const status = model.getModelStatus();
  const { optimal, infeasible, timeLimit, interrupted } = highs.constants.modelStatus;
  if (status === infeasible) return NO_SOLUTION;
  if (status !== optimal && status !== timeLimit && status !== interrupted) return NO_ANSWER;
  const lpBound = status === optimal ? model.getObjectiveValue() : -Infinity;
  const bound = isMip ? Number(model.info.get('mip_dual_bound')) : lpBound;
  if (Number(model.info.get('primal_solution_status')) !== FEASIBLE_SOLUTION) {
    return { ...NO_ANSWER, bound: Number.isFinite(bound) ? bound : -Infinity };
  }
  const { colValue, rowDual } = model.getSolution();
  return {
    status: status === optimal ? 'OPTIMAL' : 'FEASIBLE',
    values: colValue,
    bound,
    duals: isMip ? undefined : rowDual,
  };
}

export async function loadHighs(): Promise<MilpEngine> {
  // The package's types describe its CommonJS build.
  const highs = await (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();
  return {
    solve(program, deadline, options = {}) {
      const isMip = program.variables.some(({ isInteger }) => isInteger);
      return highs.withModel(toHighs(program), (model) => {
        model.options.set({
          output_flag: false,
          time_limit: deadline.secondsLeft + 0.002,
          mip_rel_gap: 2e-5,
          ...(options.enoughGap && { mip_abs_gap: options.enoughGap }),
          ...(options.isProofOnly && PROOF_ONLY),
        });
        if (options.start?.size) {
          model.setSolution({ indices: [...options.start.keys()], values: [...options.start.values()] });
        }
        model.run(isMip ? callbacks(highs, deadline, options) : undefined);
        if (model.getModelStatus() === highs.constants.modelStatus.timeLimit) deadline.noteTimeout();
        return readResult(highs, model, isMip);
      });
    },
  };
}
