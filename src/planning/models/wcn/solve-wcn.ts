import { InputError } from '../../input-error.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import { isReused, refuseThesisUnlessItsModel, solveReusedWcn } from './solve-reused-wcn.js';
import type { SolveRun } from '../solve-run.js';
import { Allocator } from '../band/allocation/allocator.js';
import { StationPlacer, type Placement } from '../band/placement/place-stations.js';
import { layoutOfPlan, stationsOfPlan } from '../band/earlier-plan.js';
import { chooseSections } from '../band/sections/choose-sections.js';
import { placeSections } from '../band/sections/place-sections.js';
import { diagnoseRadio } from '../band/radio-diagnosis.js';
import { plannable, radioProblem } from '../band/radio-problem.js';
import { layoutOf, radioCandidate } from '../band/radio-report.js';
import { placeByThesis } from '../band/thesis.js';

/** Rounds of annealing and branching, for one band and for each of several. Each takes about twice as long as the last. */
const [ROUNDS, SECTION_ROUNDS] = [8, 4];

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
    run.offer(radioCandidate(scenario, [section], [layoutOf(sites, placement)]));
  const placer = new StationPlacer(allocator, run.random, {
    // The thesis's method takes only the bound from our own search.
    onPlacement: isByThesis ? undefined : offer,
    onBound: (bound) => run.raiseBound(bound),
  });
  run.enter('Finding first stations');
  for (const { radio } of isByThesis ? [] : run.startPlans)
    placer.consider(stationsOfPlan(sites.stations, allocator.problem.isForced, radio), run.deadline);
  placer.start(run.deadline);
  if (!placer.best) return run.explain(diagnoseRadio(scenario, sites, allocator));
  run.enter('Bounding the cost');
  placer.relax(run.deadline);
  if (isByThesis) return placeByThesis(allocator, run.engine, run.deadline, offer);
  run.enter('Improving and proving');
  placer.improve(ROUNDS + Math.log2(run.effort), run.deadline);
}

export async function solveWcn(scenario: Instance, run: SolveRun): Promise<void> {
  if (isReused(scenario)) return solveReusedWcn(scenario, run);
  const sections = chooseSections(scenario, run);
  if (sections.length === 1) return solveUndivided(scenario, sections[0], run);
  for (const { radio } of run.startPlans)
    if (radio)
      run.adopts(
        radioCandidate(
          scenario,
          sections,
          sections.map((section) => layoutOfPlan(section, radio)),
        ),
      );
  for (const rounds of [0, SECTION_ROUNDS]) {
    if (run.isSettled || (rounds > 0 && run.deadline.hasPassed())) return;
    const placed = await placeSections(scenario, sections, run, { rounds, deadline: run.deadline });
    run.raiseBound(placed.bound);
    if (!placed.layouts) return run.explain(placed.findings);
    run.offer(radioCandidate(scenario, sections, placed.layouts));
  }
}

export function solveWcnByThesis(scenario: Instance, run: SolveRun): void {
  refuseThesisUnlessItsModel(scenario);
  solveUndivided(scenario, onlySection(scenario, run), run, true);
}
