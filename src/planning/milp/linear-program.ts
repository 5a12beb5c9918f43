/** A variable's index and its coefficient. */
export type Term = readonly [variable: number, coefficient: number];

export interface Variable {
  cost: number;
  lower: number;
  upper: number;
  isInteger: boolean;
}

export interface Row {
  terms: Term[];
  lower: number;
  upper: number;
}

export function termsOf(variables: readonly number[], coefficient = 1): Term[] {
  return variables.map((variable) => [variable, coefficient]);
}

export function scaled(terms: readonly Term[], factor: number): Term[] {
  return terms.map(([variable, coefficient]) => [variable, coefficient * factor]);
}

/** A minimisation over variables with finite lower bounds, in a form that any engine can take. */
export class LinearProgram {
  readonly variables: Variable[] = [];
  readonly rows: Row[] = [];

  continuous(cost = 0, upper = Infinity, lower = 0): number {
    return this.variables.push({ cost, lower, upper, isInteger: false }) - 1;
  }

  binary(cost = 0, isForced = false): number {
    return this.variables.push({ cost, lower: isForced ? 1 : 0, upper: 1, isInteger: true }) - 1;
  }

  addCost(terms: readonly Term[]): void {
    for (const [variable, cost] of terms) this.variables[variable].cost += cost;
  }

  atMost(terms: readonly Term[], upper: number): void {
    this.between(terms, -Infinity, upper);
  }

  atLeast(terms: readonly Term[], lower: number): void {
    this.between(terms, lower, Infinity);
  }

  equal(terms: readonly Term[], value: number): void {
    this.between(terms, value, value);
  }

  /** Both engines reject a row that names a variable twice, so repeats are summed. */
  between(terms: readonly Term[], lower: number, upper: number): void {
    const merged = new Map<number, number>();
    for (const [variable, coefficient] of terms)
      merged.set(variable, (merged.get(variable) ?? 0) + coefficient);
    this.rows.push({ terms: [...merged].filter(([, coefficient]) => coefficient !== 0), lower, upper });
  }
}
