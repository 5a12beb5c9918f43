import createGlpk, { type GLPK, type LP } from 'glpk.js/node';
import { NO_ANSWER, NO_SOLUTION, type MilpEngine } from './engine.js';
import type { LinearProgram } from './linear-program.js';

// GLPK takes the limit as 32-bit milliseconds.
const LONGEST_SECONDS = 2_000_000;

function toGlpk(glpk: GLPK, { variables, rows }: LinearProgram): LP {
  const bounds = (lower: number, upper: number): { type: number; lb: number; ub: number } => {
    if (lower === -Infinity) return { type: glpk.GLP_UP, lb: 0, ub: upper };
    if (upper === Infinity) return { type: glpk.GLP_LO, lb: lower, ub: 0 };
    return { type: lower === upper ? glpk.GLP_FX : glpk.GLP_DB, lb: lower, ub: upper };
  };
  const names = variables.map((_, index) => `x${index}`);
  return {
    name: 'program',
    objective: {
      direction: glpk.GLP_MIN,
      name: 'cost',
      vars: variables.map(({ cost }, index) => ({ name: names[index], coef: cost })),
    },
    subjectTo: rows.map(({ terms, lower, upper }, index) => ({
      name: `r${index}`,
      vars: terms.map(([variable, coef]) => ({ name: names[variable], coef })),
      bnds: bounds(lower, upper),
    })),
    bounds: variables.map(({ lower, upper }, index) => ({ name: names[index], ...bounds(lower, upper) })),
    // Not `binaries`, which would reset the bounds of a variable that is fixed.
    generals: names.filter((_, index) => variables[index].isInteger),
  };
}

export async function loadGlpk(): Promise<MilpEngine> {
  const glpk = await createGlpk();
  return {
    solve(program, deadline) {
      const problem = toGlpk(glpk, program);
      const run = (input: LP, presol: boolean): ReturnType<GLPK['solve']>['result'] => {
        const tmlim = Math.min(LONGEST_SECONDS, deadline.secondsLeft + 0.002);
        return glpk.solve(input, { msglev: glpk.GLP_MSG_OFF, tmlim, presol }).result;
      };
      const { status, z, vars, dual } = run(problem, true);
      if (status === glpk.GLP_NOFEAS) return NO_SOLUTION;
      const values = Float64Array.from(program.variables, (_, index) => vars[`x${index}`]);
      const duals = dual && Float64Array.from(program.rows, (_, index) => dual[`r${index}`]);
      if (status === glpk.GLP_OPT) return { status: 'OPTIMAL', values, bound: z, duals };
      const isLate = deadline.hasPassed();
      if (status === glpk.GLP_FEAS) return { status: 'FEASIBLE', values, bound: -Infinity };
      if (isLate) return NO_ANSWER;
      // The presolver reports an infeasible problem and a numerical failure alike. The plain simplex tells them apart.
      return run({ ...problem, generals: [] }, false).status === glpk.GLP_NOFEAS ? NO_SOLUTION : NO_ANSWER;
    },
  };
}
