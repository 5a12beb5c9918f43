import { getOrAdd } from '../collections.js';
import type { EngineName } from '../plan/plan.js';
import { NO_ANSWER, NO_SOLUTION, type MilpEngine } from './engine.js';
import { loadGlpk } from './glpk-engine.js';
import { loadHighs } from './highs-engine.js';

/** Settles what needs no engine, including the empty rows and programs that the engines treat differently. */
function guarded(engine: MilpEngine): MilpEngine {
  return {
    solve(program, deadline, options) {
      const isBroken = program.rows.some(
        ({ terms, lower, upper }) => lower > upper || (terms.length === 0 && (lower > 1e-9 || upper < -1e-9)),
      );
      if (isBroken) return NO_SOLUTION;
      if (program.variables.length === 0) return { status: 'OPTIMAL', values: new Float64Array(), bound: 0 };
      return deadline.hasPassed() ? NO_ANSWER : engine.solve(program, deadline, options);
    },
  };
}

const loaded = new Map<EngineName, Promise<MilpEngine>>();

/** Each engine's WebAssembly is compiled once in a thread. */
export function loadEngine(name: EngineName): Promise<MilpEngine> {
  return getOrAdd(loaded, name, () => (name === 'glpk' ? loadGlpk() : loadHighs()).then(guarded));
}
