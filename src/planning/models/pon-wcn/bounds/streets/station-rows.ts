/**
 * A family of valid rows Σ worth_m ≥ need over the stations still to choose, one for each set of multipliers.
 * It keeps one state for each depth of the enumeration, which is the number of open stations.
 */
export interface StationRows {
  /** By station, after `evaluate`. */
  readonly worth: Float64Array;
  /** How many sets of multipliers are worth trying on one branch. */
  readonly steps: number;
  /** Makes the next depth's state, in which the last of `open` is open too. */
  descend(open: readonly number[]): void;
  /** Returns the need, for a plan of `more` further stations that costs at most `budget` besides its equipment. */
  evaluate(open: readonly number[], undecided: readonly number[], more: number, budget: number): number;
  /** Moves the multipliers so that `best`, which passes the need by `excess`, does so no longer. */
  tighten(open: readonly number[], best: readonly number[], excess: number): void;
}

/** The `count` stations of most worth, best first. */
export function worthiest(worth: Float64Array, stations: readonly number[], count: number): number[] {
  const best: number[] = [];
  for (const station of stations) {
    if (best.length === count && worth[station] <= worth[best[count - 1]]) continue;
    let slot = Math.min(best.length, count - 1);
    for (; slot > 0 && worth[best[slot - 1]] < worth[station]; slot--) best[slot] = best[slot - 1];
    best[slot] = station;
  }
  return best;
}
