import { minOf, range, sortedBy, sumOf } from '../../collections.js';
import type { MilpEngine } from '../../milp/engine.js';
import { LinearProgram, termsOf, type Term } from '../../milp/linear-program.js';
import type { Deadline } from '../../search/deadline.js';

const MOST_MILP_PAIRS = 40_000;

/** Open at most `count` of the candidates, so that the customers' least costs add up to the least. */
export interface PMedian {
  /** By facility, then customer. */
  cost: readonly Float64Array[];
  /** By customer: its cost with no candidate open. Finite. */
  fallback: Float64Array;
  candidates: readonly number[];
  count: number;
}

export interface MedianBound {
  bound: number;
  prices: Float64Array;
  /** By position among the candidates: what opening it adds to the bound. */
  penalty: number[];
}

export function costsWith({ cost, fallback }: PMedian, open: readonly number[]): Float64Array {
  return fallback.map((own, customer) =>
    Math.min(
      own,
      minOf(open, (facility) => cost[facility][customer]),
    ),
  );
}

export const totalWith = (problem: PMedian, open: readonly number[]): number =>
  sumOf(costsWith(problem, open), Number);

function savingAt(costs: Float64Array, prices: Float64Array): number {
  let saving = 0;
  for (let customer = 0; customer < costs.length; customer++)
    if (costs[customer] < prices[customer]) saving += prices[customer] - costs[customer];
  return saving;
}

/** Fills up greedily, and then replaces each facility by the best one for the rest until nothing changes. */
export function swapSearch(problem: PMedian, start: readonly number[], deadline: Deadline): number[] {
  const bestAddition = (open: readonly number[]): number[] => {
    const costs = costsWith(problem, open);
    let [best, most] = [-1, 0];
    for (const facility of problem.candidates) {
      const saving = savingAt(problem.cost[facility], costs);
      if (saving > most) [best, most] = [facility, saving];
    }
    return best < 0 ? [...open] : [...open, best];
  };
  let open = start.filter((facility) => problem.candidates.includes(facility)).slice(0, problem.count);
  for (let size = -1; open.length < problem.count && open.length > size; open = bestAddition(open))
    size = open.length;
  let total = totalWith(problem, open);
  for (let idle = 0; idle < open.length && !deadline.hasPassed(); idle++) {
    open = bestAddition(open.slice(1));
    if (totalWith(problem, open) < total * (1 - 1e-12)) idle = -1;
    total = totalWith(problem, open);
  }
  return open;
}

/** Prices each customer's need to be served. Stops once the bound reaches `target`. `onSet` gets the sets it leans to. */
export function lagrangianBound(
  problem: PMedian,
  start: Float64Array,
  target: number,
  deadline: Deadline,
  onSet?: (open: number[]) => void,
): MedianBound {
  const { cost, fallback, candidates, count } = problem;
  const prices = start.map((price, customer) => Math.min(price, fallback[customer]));
  const drift = new Float64Array(prices.length);
  let best: MedianBound = { bound: -Infinity, prices, penalty: [] };
  for (let step = 0, pace = 1, idle = 0; step < 600 && pace > 0.002 && best.bound < target; step++) {
    const savings = candidates.map((facility) => savingAt(cost[facility], prices));
    const chosen = sortedBy(range(savings.length), (index) => -savings[index]).slice(0, count);
    const bound = sumOf(prices, Number) - sumOf(chosen, (index) => savings[index]);
    const margin = chosen.length < count ? 0 : (savings[chosen[count - 1]] ?? Infinity);
    if (bound > best.bound)
      [best, idle] = [
        { bound, prices: prices.slice(), penalty: savings.map((saving) => Math.max(0, margin - saving)) },
        0,
      ];
    else if (++idle === 12) {
      [pace, idle] = [pace / 2, 0];
      onSet?.(chosen.map((index) => candidates[index]));
    }
    if (deadline.hasPassed()) break;
    prices.forEach((price, customer) => {
      const lack = 1 - chosen.filter((index) => cost[candidates[index]][customer] < price).length;
      drift[customer] = 0.6 * drift[customer] + (lack > 0 && price >= fallback[customer] ? 0 : lack);
    });
    const norm = sumOf(drift, (value) => value * value);
    if (norm < 1e-9) break;
    const length = (pace * (target * 1.001 - bound)) / norm;
    prices.forEach(
      (price, customer) =>
        (prices[customer] = Math.min(fallback[customer], price + length * drift[customer])),
    );
  }
  return best;
}

/** A MILP over what the Lagrangian prices leave possible for a total under `cutoff`. Null if that is too much. */
export function solveMedianExactly(
  problem: PMedian,
  { bound, prices, penalty }: MedianBound,
  cutoff: number,
  engine: MilpEngine,
  deadline: Deadline,
): { open: number[] | null; bound: number } | null {
  const slack = cutoff - bound;
  const program = new LinearProgram();
  // Costs are scaled to about 1 for each customer, which suits the engines' tolerances.
  const scale = prices.length / cutoff;
  const served = Array.from(problem.fallback, (own): Term[] => [[program.continuous(own * scale, 1), 1]]);
  const facilities = problem.candidates.flatMap((facility, index) => {
    if (penalty[index] > slack) return [];
    const isOpen = program.binary();
    problem.cost[facility].forEach((own, customer) => {
      if (own >= problem.fallback[customer] || own - prices[customer] + penalty[index] > slack) return;
      const serves = program.continuous(own * scale, 1);
      program.atMost(
        [
          [serves, 1],
          [isOpen, -1],
        ],
        0,
      );
      served[customer].push([serves, 1]);
    });
    return [{ facility, isOpen }];
  });
  if (program.variables.length > MOST_MILP_PAIRS) return null;
  for (const terms of served) program.equal(terms, 1);
  program.atMost(termsOf(facilities.map(({ isOpen }) => isOpen)), problem.count);
  const { values, bound: proven } = engine.solve(program, deadline);
  return {
    open: values && facilities.filter(({ isOpen }) => values[isOpen] > 0.5).map(({ facility }) => facility),
    bound: Math.min(cutoff, proven / scale),
  };
}
