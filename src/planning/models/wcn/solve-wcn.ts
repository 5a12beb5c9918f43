import { InputError } from '../../input-error.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import { isReused, refuseThesisUnlessItsModel, solveReusedWcn } from '../reuse/solve-reuse.js';
import type { SolveRun } from '../solve-run.js';
import { Allocator } from './allocation/allocator.js';
import { StationPlacer, type Placement } from './placement/place-stations.js';
import { placeSections } from './sections/place-sections.js';
import { diagnoseRadio } from './radio-diagnosis.js';
import { plannable, radioProblem } from './radio-problem.js';
import { layoutOf, radioCandidate } from './radio-report.js';
import { placeByThesis } from './thesis.js';

const ROUNDS = 8;

/** For the baselines, which do not divide. */
export function onlySection(scenario: Instance, run: SolveRun): Section {
  const { sections } = scenario;
  if (sections.length === 1) return sections[0];
  const message = `The method ${run.settings.method} takes one section, and the scenario has ${sections.length}. Use the default method.`;
  throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'method', message });
}

function solveUndivided(scenario: Instance, section: Section, run: SolveRun, isByThesis = false): void {
  const sites = plannable(section);
  const allocator = new Allocator(radioProblem(scenario, sites), run.engine);
  const offer = (placement: Placement): void =>
    run.offer(radioCandidate(scenario, [layoutOf(sites, placement)]));
  const placer = new StationPlacer(allocator, run.random, {
    // The thesis's method takes only the bound from our own search.
    onPlacement: isByThesis ? undefined : offer,
    onBound: (bound) => run.raiseBound(bound),
  });
  run.enter('Finding first stations');
  placer.start(run.deadline);
  if (!placer.best) return run.explain(diagnoseRadio(scenario, sites, allocator));
  run.enter('Bounding the cost');
  placer.relax();
  if (isByThesis) return placeByThesis(allocator, run.engine, run.deadline, offer);
  run.enter('Improving and proving');
  placer.improve(ROUNDS, run.deadline);
}

export async function solveWcn(scenario: Instance, run: SolveRun): Promise<void> {
  if (isReused(scenario)) return solveReusedWcn(scenario, run);
  const { sections } = scenario;
  if (sections.length === 1) return solveUndivided(scenario, sections[0], run);
  for (const rounds of [0, 4]) {
    if (run.isSettled || (rounds > 0 && run.deadline.hasPassed())) return;
    const placed = await placeSections(scenario, sections, run, { rounds, deadline: run.deadline });
    run.raiseBound(placed.bound);
    if (!placed.layouts) return run.explain(placed.findings);
    run.offer(radioCandidate(scenario, placed.layouts));
  }
}

export function solveWcnByThesis(scenario: Instance, run: SolveRun): void {
  refuseThesisUnlessItsModel(scenario);
  solveUndivided(scenario, onlySection(scenario, run), run, true);
}
