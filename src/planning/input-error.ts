/** One thing wrong with what a user gave us. */
export interface InputProblem {
  /** Stable, in upper snake case, such as `UNKNOWN_KEY`. */
  code: string;
  /** A whole sentence that names the field or feature. */
  message: string;
  /** Path of the field at fault, such as `parameters.pon.nearFarM` or `sites[3].x`. */
  field?: string;
  /** Id of the site or duct at fault. */
  featureId?: string;
  /** Where that feature is, in the scenario's coordinate system. */
  location?: [number, number];
}

const PROBLEMS_IN_MESSAGE = 10;

/** An expected failure: its message is safe to show, and the user can mend its cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly InputProblem[];

  constructor(problems: InputProblem | readonly InputProblem[]) {
    const all: readonly InputProblem[] = 'code' in problems ? [problems] : problems;
    const lines = all.slice(0, PROBLEMS_IN_MESSAGE).map((problem) => problem.message);
    if (all.length > lines.length) lines.push(`There are ${all.length - lines.length} more problems.`);
    super(lines.join('\n'));
    this.problems = all;
  }

  get code(): string {
    return this.problems[0].code;
  }
}

export function throwIfAny(problems: readonly InputProblem[]): void {
  if (problems.length > 0) throw new InputError(problems);
}
