import { InputError } from '../../input-error.js';
import type { Instance } from '../../instance.js';
import { usableSites } from '../../scenario/roles.js';
import type { SolveRun } from '../solve-run.js';
import { Coverage } from '../stations/coverage.js';
import { assignmentOfPlan } from '../reuse/earlier-plan.js';
import { isValid } from '../reuse/exact/exact-loads.js';
import { finalServers, growthLimitsOf, type FinalServers } from '../reuse/final-plan.js';
import { reuseProblem } from '../reuse/reuse-problem.js';
import { reuseCandidate } from '../reuse/reuse-report.js';
import { ReuseSearch } from '../reuse/reuse-search.js';

/** Runs without a gain after which the search ends. */
const PATIENCE = 3;
/** Of the time limit. The rest is for the final servers. */
export const SEARCH_SHARE = 0.93;

/** Each step's share of the time left. They matter only where the limit is too short for all. */
const SHARES = { bound: 0.2, smallAnnealing: 0.3, proof: 0.6, annealing: 0.85 };

export const isReused = ({ parameters }: Instance): boolean => parameters.wcn.spectrum === 'REUSED';

export function refuseThesisUnlessItsModel({ parameters: { wcn } }: Instance): void {
  if (wcn.spectrum === 'SHARED' && wcn.servedRatio === 1) return;
  const message =
    'The method thesis takes only a SHARED spectrum and a servedRatio of 1. Use the default method.';
  throw new InputError({ code: 'INVALID_VALUE', field: 'method', message });
}

/** WCN with frequency reuse. */
export function solveReusedWcn(scenario: Instance, run: SolveRun): void {
  const deadline = run.deadline.share(SEARCH_SHARE);
  run.enter('Finding first stations');
  const problem = reuseProblem(scenario, usableSites(scenario, 'STATION'), run.tuning);
  const search = new ReuseSearch(scenario, problem, run);
  const { placer } = search;
  const offer = (servers: FinalServers): void =>
    run.offer(reuseCandidate(scenario, problem, servers.served, growthLimitsOf(problem, servers)), true);
  const publish = (): void => {
    if (placer.best && placer.cost < run.cost) offer({ served: placer.best, grown: placer.best });
    run.raiseBound(search.bound);
  };
  const step = (phase: string, work: () => void): void => {
    if (run.isSettled || deadline.hasPassed()) return;
    run.enter(phase);
    work();
    publish();
  };
  const improve = (patience: number, share: number): void =>
    placer.improve(patience, deadline.share(share), search.bound, publish);

  const starts = run.startPlans.map(({ radio }) => assignmentOfPlan(scenario, problem, radio));
  for (const start of starts)
    if (isValid(problem, start) && new Coverage(problem, start.open).shortfall() === 0) placer.accept(start);
  search.start(deadline);
  publish();
  if (!placer.best) return run.explain(search.findings());
  step('Bounding the cost', () => search.raiseBound(deadline.share(SHARES.bound)));
  if (search.isEnumerable) {
    step('Improving the stations', () => improve(1, SHARES.smallAnnealing));
    step('Proving the optimum', () => search.prove(deadline.share(SHARES.proof)));
  }
  step('Improving the stations', () => improve(PATIENCE * run.effort, SHARES.annealing));
  step('Bounding the cost', () => search.raiseBoundByInterference(deadline));
  run.enter('Balancing the cells');
  offer(finalServers(problem, placer.best, null, run.random, run.deadline));
}
