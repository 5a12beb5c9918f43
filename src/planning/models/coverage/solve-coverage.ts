import { range, sumOf } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import type { Instance } from '../../instance.js';
import { roundedUp } from '../../search/granule.js';
import { listed } from '../../wording.js';
import { limitFinding, siteFinding } from '../findings.js';
import type { SolveRun } from '../solve-run.js';
import { granuleOfAim, priceBound, SERVE_ALL, solveProgram, spendable, type Aim } from './coverage-bounds.js';
import { coverageProblem, type CoverageProblem } from './coverage-problem.js';
import { coverageCandidate, serviceOf } from './coverage-report.js';
import { CoverageSearch, selectionOf, type Selection } from './coverage-search.js';
import type { CoveragePlan } from './schema.js';

const CURVE_STEPS = 5;
/** Five fifths of a cost can fall short of it by rounding, by less than this share. */
const BUDGET_ROUNDING = 1e-9;

function searched(
  problem: CoverageProblem,
  budget: number | null,
  effort: number,
  run: SolveRun,
  share: number,
): CoverageSearch {
  const search = new CoverageSearch(problem, budget, run.random);
  // Moves cost in proportion to the groups that a node serves, and a small case is left to the MILP.
  const entries = sumOf(problem.groups, (group) => group.nodes.length);
  search.anneal(effort * Math.min(2_000_000, 5000 + 3 * entries), run.deadline.share(share));
  return search;
}

function serviceCurve(
  problem: CoverageProblem,
  best: Selection,
  wholeBudget: number,
  run: SolveRun,
): CoveragePlan['serviceByBudget'] {
  return range(CURVE_STEPS, 1).flatMap((step) => {
    const budget = (wholeBudget * step) / CURVE_STEPS;
    const found =
      best.cost <= budget * (1 + BUDGET_ROUNDING) ? best : searched(problem, budget, 0.1, run, 0.25).best;
    return found ? [{ budget, cost: found.cost, ...serviceOf(problem, found.open) }] : [];
  });
}

function diagnose(
  problem: CoverageProblem,
  budget: number | null,
  closest: Selection | null,
  run: SolveRun,
): Finding {
  const { nodes, groups, sites } = problem;
  const orphans = sites.filter(
    (site) =>
      site.isForced && site.nodes.every((node) => nodes[node].isRelay && nodes[node].parents.length === 0),
  );
  const orphanIds = orphans.map((site) => nodes[site.nodes[0]].site.id);
  if (orphans.length > 0)
    return siteFinding(
      'NO_PARENT',
      `No station can feed the relay at ${listed(
        orphanIds,
        nodes.map(({ site }) => site),
      )}, which every plan must have.`,
      orphanIds,
    );
  if (budget !== null) {
    const cheapest = solveProgram(
      { ...problem, groups: [] },
      SERVE_ALL,
      undefined,
      run.engine,
      run.deadline,
    )?.open;
    const needed = cheapest ? selectionOf(problem, cheapest).cost : null;
    return limitFinding(
      'BUDGET',
      `The sites that every plan must have cost ${needed ?? 'more than the budget'}.`,
      'coverage.budget',
      [budget, needed],
    );
  }
  const served = new Set(closest?.open.flatMap((node) => nodes[node].groups));
  const deaf = groups.filter((group) => group.nodes.length === 0);
  const ids = (deaf.length > 0 ? deaf : groups.filter((_, index) => !served.has(index))).flatMap(
    ({ points }) => points.map(({ id }) => id),
  );
  const cause =
    deaf.length > 0
      ? 'No station or relay reaches'
      : 'A site holds one node only, and the best layout found leaves out';
  const share = `${problem.points.length - ids.length} of ${problem.points.length}`;
  return siteFinding(
    'COVERAGE',
    `${cause} ${listed(ids, problem.points)}. That leaves ${share} points. Add sites, or ask for the most points within a budget.`,
    ids,
  );
}

export function solveCoverage(scenario: Instance, run: SolveRun): void {
  run.enter('Working out the signal');
  const problem = coverageProblem(scenario);
  const { coverage } = scenario.parameters;
  const budget = coverage.goal === 'LEAST_COST' ? null : (coverage.budget ?? 0);
  const aim: Aim = budget === null ? SERVE_ALL : { least: 'missedWeight', budget };
  const totalWeight = sumOf(problem.groups, ({ weight }) => weight);
  const granule = granuleOfAim(problem, aim);
  const raiseBound = (least: number): void =>
    run.raiseBound(roundedUp(least * (1 - 1e-7), granule) - (budget === null ? 0 : totalWeight));
  let best = null as Selection | null;
  const consider = (open: number[] | null | undefined): void => {
    const found = open && selectionOf(problem, open);
    if (!found || (best && (found.missedWeight - best.missedWeight || found.cost - best.cost) >= 0)) return;
    best = found;
    run.offer(coverageCandidate(problem, found.open), true);
  };

  raiseBound(budget === null && problem.groups.some(({ nodes }) => nodes.length === 0) ? Infinity : 0);
  run.enter('Placing stations and relays');
  const search = run.isSettled ? null : searched(problem, budget, 1, run, 0.4);
  consider(search?.best?.open);
  if (!run.isSettled) {
    run.enter('Proving the optimum');
    const exact = solveProgram(problem, aim, best?.open, run.engine, run.deadline.share(0.7));
    consider(exact?.open);
    raiseBound(exact?.bound ?? 0);
    if (best && !run.isSettled)
      raiseBound(
        priceBound(
          problem,
          budget && spendable(problem.nodes, budget),
          best[aim.least],
          run.deadline.share(0.6),
        ),
      );
  }
  if (!best) return run.explain([diagnose(problem, budget, search?.closest ?? null, run)]);
  if (budget !== null && run.isSettled) {
    run.enter('Looking for a cheaper plan that serves as much');
    consider(
      solveProgram(
        problem,
        { least: 'cost', mostMissedWeight: best.missedWeight },
        best.open,
        run.engine,
        run.deadline.share(0.8),
      )?.open,
    );
  }
  run.offer(
    coverageCandidate(problem, best.open, serviceCurve(problem, best, budget ?? best.cost, run)),
    true,
  );
}
