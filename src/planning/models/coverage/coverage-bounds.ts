// See "Relays" in docs/models/mathematics.md.
import { range, sumOf } from '../../collections.js';
import type { MilpEngine } from '../../milp/engine.js';
import { LinearProgram, termsOf, type Term } from '../../milp/linear-program.js';
import type { Deadline } from '../../search/deadline.js';
import { granuleOf } from '../../search/granule.js';
import type { CoverageProblem } from './coverage-problem.js';

const MOST_MILP_ENTRIES = 400_000;
const STEPS = 1500;

/** What is minimised, and the limit on the other. */
export type Aim = { least: 'cost'; mostMissedWeight: number } | { least: 'missedWeight'; budget: number };

/** The step between the values that the aim can take, or 0 if there is none. */
export function granuleOfAim({ nodes, groups }: Pick<CoverageProblem, 'nodes' | 'groups'>, aim: Aim): number {
  return granuleOf(aim.least === 'cost' ? nodes.map(({ cost }) => cost) : groups.map(({ weight }) => weight));
}

/** No selection can use the rest of the budget, but a relaxation would. */
export function spendable(nodes: CoverageProblem['nodes'], budget: number): number {
  const granule = granuleOf(nodes.map(({ cost }) => cost));
  return granule > 0 ? Math.min(budget, granule * Math.floor(budget / granule + 1e-6)) : budget;
}

/** A Lagrangian bound, with a price on serving each group, on feeding each relay, and on the budget. */
export function priceBound(
  { nodes, groups, sites }: CoverageProblem,
  budget: number | null,
  target: number,
  deadline: Deadline,
): number {
  const meanCost = sumOf(nodes, ({ cost }) => cost) / nodes.length || 1;
  // The last price is that of the budget, counted in nodes of mean cost.
  const prices = new Float64Array(groups.length + nodes.length + 1);
  const [drift, last] = [prices.slice(), prices.length - 1];
  const ceiling = (index: number): number =>
    budget !== null && index < groups.length ? groups[index].weight : Infinity;
  let [best, pace, idle] = [0, 1, 0];
  for (let step = 0; step < STEPS && best < target && pace > 1e-3 && !deadline.hasPassed(); step++) {
    const lack = new Float64Array(prices.length).fill(1, 0, groups.length);
    const net = nodes.map(
      (node) =>
        node.cost * (budget === null ? 1 : prices[last] / meanCost) -
        sumOf(node.groups, (group) => prices[group]),
    );
    nodes.forEach(({ parents }, node) => {
      const price = prices[groups.length + node];
      net[node] += price;
      if (price > 0) for (const parent of parents) net[parent] -= price;
    });
    const chosen = sites.flatMap((site) => {
      const node = site.nodes.reduce((one, other) => (net[other] < net[one] ? other : one));
      return site.isForced || net[node] < 0 ? [node] : [];
    });
    const isChosen = new Set(chosen);
    const bound =
      sumOf(groups.keys(), (group) => prices[group]) +
      sumOf(chosen, (node) => net[node]) -
      (prices[last] * (budget ?? 0)) / meanCost;
    if (bound > best) [best, idle] = [bound, 0];
    else if (++idle === 40) [pace, idle] = [pace / 2, 0];

    for (const node of chosen) for (const group of nodes[node].groups) lack[group]--;
    nodes.forEach(({ isRelay, parents }, node) => {
      if (isRelay)
        lack[groups.length + node] =
          Number(isChosen.has(node)) - parents.filter((parent) => isChosen.has(parent)).length;
    });
    if (budget !== null) lack[last] = (sumOf(chosen, (node) => nodes[node].cost) - budget) / meanCost;
    lack.forEach((own, index) => {
      drift[index] = 0.85 * drift[index] + 0.15 * own;
      if (drift[index] < 0 ? prices[index] === 0 : prices[index] >= ceiling(index)) drift[index] = 0;
    });
    const length = (0.15 * pace * (1.02 * target - bound)) / (sumOf(drift, (own) => own * own) || 1);
    prices.forEach(
      (price, index) =>
        (prices[index] = Math.max(0, Math.min(ceiling(index), price + length * drift[index]))),
    );
  }
  return best;
}

/** The model as a MILP. Null if it is too large. The bound is Infinity if no selection meets the aim's limit. */
export function solveProgram(
  { nodes, groups, sites }: CoverageProblem,
  aim: Aim,
  start: readonly number[] | undefined,
  engine: MilpEngine,
  deadline: Deadline,
): { open: number[] | null; bound: number } | null {
  if (sumOf(groups, (group) => group.nodes.length) > MOST_MILP_ENTRIES) return null;
  const program = new LinearProgram();
  const isOpen = nodes.map(({ cost }) => program.binary(aim.least === 'cost' ? cost : 0));
  const variablesOf = (some: readonly number[]): number[] => some.map((node) => isOpen[node]);
  for (const site of sites)
    if (site.isForced || site.nodes.length > 1)
      program.between(termsOf(variablesOf(site.nodes)), Number(site.isForced), 1);
  nodes.forEach(
    ({ isRelay, parents }, node) =>
      isRelay && program.atMost([[isOpen[node], 1], ...termsOf(variablesOf(parents), -1)], 0),
  );
  const servesAll = aim.least === 'cost' && aim.mostMissedWeight < 0;
  const missed = groups.flatMap(({ nodes: serving, weight }): Term[] => {
    const isMissed = servesAll ? [] : [program.continuous(aim.least === 'cost' ? 0 : weight, 1)];
    program.atLeast(termsOf([...variablesOf(serving), ...isMissed]), 1);
    return termsOf(isMissed, weight);
  });
  if (aim.least === 'missedWeight')
    program.atMost(
      nodes.map(({ cost }, node) => [isOpen[node], cost / (aim.budget || 1)]),
      spendable(nodes, aim.budget) / (aim.budget || 1),
    );
  else if (!servesAll) program.atMost(missed, aim.mostMissedWeight + 1e-7);
  const known = start && new Map(isOpen.map((variable, node) => [variable, Number(start.includes(node))]));
  // The caller rounds the bound up to the next value that a selection can have.
  const enoughGap = 0.99 * granuleOfAim({ nodes, groups }, aim);
  const { values, bound } = engine.solve(program, deadline, {
    start: known,
    isProofOnly: known !== undefined,
    enoughGap,
  });
  return { open: values && range(nodes.length).filter((node) => values[isOpen[node]] > 0.5), bound };
}

/** The aim of LEAST_COST. Even a point of no weight must be served. */
export const SERVE_ALL: Aim = { least: 'cost', mostMissedWeight: -1 };
