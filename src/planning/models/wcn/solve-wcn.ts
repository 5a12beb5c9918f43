import type { Instance } from '../../instance.js';
import type { Deadline } from '../../search/deadline.js';
import type { BandModel } from '../band/band-model.js';
import { bandSearch } from '../band/placement/band-term.js';
import type { Placement } from '../band/placement/place-stations.js';
import { solveBaselineOnOneBand, solveOnBands, type BandSolver } from '../band/sections/divisions.js';
import { placeByThesis, refuseThesisUnlessItsModel } from '../band/thesis.js';
import { isReused } from '../reuse/reuse-model.js';
import type { SolveRun } from '../solve-run.js';
import { finishClosely } from './keep-close.js';
import { solveReusedWcn } from './solve-reused-wcn.js';

/** Rounds of annealing and branching, for one band and for each of several. Each takes about twice as long as the last. */
const ROUNDS = 8;
const SECTION_ROUNDS = 4;
/** Of the time left. The rest is for a set that is nearer the last plan's. */
const SEARCH_SHARE = 0.96;

async function solveSections(model: BandModel, run: SolveRun, deadline: Deadline): Promise<void> {
  for (const { radio, canBeStated } of run.startPlans.map((plan) => model.designOfPlan(plan)))
    if (canBeStated) run.adopts(model.candidateOf(radio));
  const publish = (): boolean => {
    const { placed } = model;
    run.raiseBound(model.bound);
    if (placed) run.offer(model.candidateOf(placed));
    return placed !== null;
  };
  run.enter('Finding first stations');
  await model.construct(deadline);
  if (!publish() || run.isSettled || deadline.hasPassed()) return;
  run.enter('Improving the stations');
  await model.place(deadline, SECTION_ROUNDS);
  publish();
}

function solveOneBand(model: BandModel, run: SolveRun, deadline: Deadline, isByThesis: boolean): void {
  const [{ placer }] = model.bands;
  const offer = (placement: Placement): void => run.offer(model.candidateOf(model.designOf([placement])));
  // The thesis's method takes only the bound from our own search.
  placer.listener = {
    onPlacement: isByThesis ? undefined : offer,
    onBound: (bound) => run.raiseBound(bound),
  };
  run.enter('Finding first stations');
  for (const plan of isByThesis ? [] : run.startPlans)
    placer.consider(model.designOfPlan(plan).radio.open, deadline);
  placer.start(deadline);
  if (!placer.best) return;
  run.enter('Bounding the cost');
  placer.relax(deadline);
  if (isByThesis) return placeByThesis(placer.allocator, run.engine, deadline, offer);
  run.enter('Improving and proving');
  if (!run.isSettled) placer.improve(ROUNDS + Math.log2(run.effort), deadline.share(SEARCH_SHARE));
  finishClosely(
    model,
    run,
    ({ open }) => bandSearch(placer.allocator, open, placer.leastCount, run.random),
    deadline,
  );
}

function solverFor(run: SolveRun, isByThesis: boolean): BandSolver {
  return {
    async solve(model, deadline) {
      if (model.oneBand) solveOneBand(model, run, deadline, isByThesis);
      else await solveSections(model, run, deadline);
      return () => model.findings();
    },
    bound: (model) => run.raiseBound(model.bound),
  };
}

export function solveWcn(scenario: Instance, run: SolveRun): void | Promise<void> {
  return isReused(scenario)
    ? solveReusedWcn(scenario, run)
    : solveOnBands(scenario, run, solverFor(run, false));
}

export function solveWcnByThesis(scenario: Instance, run: SolveRun): Promise<void> {
  refuseThesisUnlessItsModel(scenario);
  return solveBaselineOnOneBand(scenario, run, solverFor(run, true));
}
