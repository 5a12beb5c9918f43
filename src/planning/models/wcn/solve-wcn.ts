import { LinkModel } from '../../radio/link-model.js';
import type { Scenario } from '../../scenario/scenario.js';
import { sectionsOf, type Section } from '../../scenario/sections.js';

import type { SolveRun } from '../solve-run.js';
import { Allocator } from './allocation/allocator.js';
import { StationPlacer } from './placement/place-stations.js';
import { placeSections } from './sections/place-sections.js';
import { diagnoseRadio } from './radio-diagnosis.js';
import { plannable, radioProblem } from './radio-problem.js';
import { layoutOf, radioCandidate } from './radio-report.js';

const ROUNDS = 8;

function solveUndivided(scenario: Scenario, section: Section, run: SolveRun): void {
  const links = new LinkModel(scenario);
  const sites = plannable(section);
  const allocator = new Allocator(radioProblem(scenario, links, sites), run.engine);
  const placer = new StationPlacer(allocator, run.random, {
    onPlacement: (placement) =>
      run.offer(radioCandidate(scenario, links, [section], [layoutOf(sites, placement)])),
    onBound: (bound) => run.raiseBound(bound),
  });
  run.enter('Finding first stations');
  placer.start(run.deadline);
  if (!placer.best) return run.explain(diagnoseRadio(scenario, sites, allocator));
  run.enter('Bounding the cost');
  placer.relax();
  run.enter('Improving and proving');
  placer.improve(ROUNDS, run.deadline);
}

export async function solveWcn(scenario: Scenario, run: SolveRun): Promise<void> {
  const sections = sectionsOf(scenario);
  if (sections.length === 1) return solveUndivided(scenario, sections[0], run);
  const links = new LinkModel(scenario);
  for (const rounds of [0, 4]) {
    if (run.isSettled || (rounds > 0 && run.deadline.hasPassed())) return;
    const placed = await placeSections(scenario, sections, run, { rounds, deadline: run.deadline });
    run.raiseBound(placed.bound);
    if (!placed.layouts) return run.explain(placed.findings);
    run.offer(radioCandidate(scenario, links, sections, placed.layouts));
  }
}
