import type { Instance } from '../../instance.js';
import { usableSites } from '../../scenario/roles.js';
import { ReuseModel } from '../reuse/reuse-model.js';
import { reuseSearch } from '../reuse/search/load-term.js';
import { Network } from '../reuse/search/network.js';
import type { SolveRun } from '../solve-run.js';
import { finishClosely } from './keep-close.js';

/** Runs without a gain after which the search ends, under a usual time limit. */
const IDLE_RUNS = 3;
/** Each step's share of the time left. They matter only where the limit is too short for all. */
const SHARES = { search: 0.93, bound: 0.2, smallSearch: 0.6, annealing: 0.85 };

/** WCN with frequency reuse. */
export function solveReusedWcn(scenario: Instance, run: SolveRun): void {
  const deadline = run.deadline.share(SHARES.search);
  run.enter('Finding first stations');
  const model = new ReuseModel(scenario, run, usableSites(scenario, 'STATION'));
  const { placer } = model;
  const publish = (): void => {
    if (placer.best && placer.cost < run.cost) run.offer(model.candidateOf(placer.best));
    run.raiseBound(model.bound);
  };
  const step = (phase: string, work: () => void): void => {
    if (run.isSettled || deadline.hasPassed()) return;
    run.enter(phase);
    work();
    publish();
  };

  for (const { radio, canBeStated } of run.startPlans.map((plan) => model.designOfPlan(plan)))
    if (canBeStated) model.adopt(radio);
  model.construct(deadline);
  publish();
  if (!placer.best) return run.explain(model.findings());
  step('Bounding the cost', () => model.raiseBound(deadline.share(SHARES.bound)));
  if (model.enumeration === 'QUICK')
    step('Proving the optimum', () => model.place(deadline.share(SHARES.smallSearch)));
  step('Improving the stations', () =>
    placer.improve(IDLE_RUNS * run.effort, deadline.share(SHARES.annealing), model.bound, publish),
  );
  step('Bounding the cost', () => model.tightenBound(deadline));
  run.enter('Balancing the cells');
  const network = new Network(model.problem, run.random);
  finishClosely(
    model,
    run,
    (start, time) => reuseSearch(network, start, true, run.tuning, time),
    run.deadline,
  );
}
