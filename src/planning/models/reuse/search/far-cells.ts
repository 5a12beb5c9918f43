import { builtCells, heardGains, type Assignment } from '../built-cells.js';
import type { ReuseProblem } from '../reuse-problem.js';

/** A cell with less load than this is silent but for rounding. */
const LEAST_LOAD = 1e-9;

/** Writes to `far` what each demand hears of the cells outside its list, when they have the loads `sent`. */
export function farInterference(
  problem: ReuseProblem,
  assignment: Assignment,
  sent: Float64Array,
  far: Float64Array,
): void {
  const { first, index } = problem.hearers;
  const gainsOf = heardGains(problem, assignment);
  far.fill(0);
  for (const cell of builtCells(problem, assignment).filter((one) => sent[one] > LEAST_LOAD)) {
    const gains = gainsOf(cell);
    const level = sent[cell] * problem.snrPerGain;
    // A cell's hearers are in order, so the others are the stretches between them.
    for (let demand = 0, entry = first[cell]; entry <= first[cell + 1]; entry++, demand++) {
      const end = entry < first[cell + 1] ? index[entry] : gains.length;
      for (; demand < end; demand++) far[demand] += level * gains[demand];
    }
  }
}
