import { keyOf } from '../../../collections.js';
import { linksOfPlan } from '../../pon/built-links.js';
import type { TreeLink } from '../../pon/fiber-problem.js';
import type { Candidate, SolveRun } from '../../solve-run.js';
import { layoutOfPlan, stationsOfPlan } from '../../band/earlier-plan.js';
import type { RadioLayout } from '../../band/radio-report.js';
import type { JointSearch } from './joint-search.js';

/** Keeps the cheapest start plan that passes the checker as it is. Returns the sets of stations to search from. */
export function takeStartPlans(
  joint: JointSearch,
  run: SolveRun,
  candidateOf: (layout: RadioLayout, links: readonly TreeLink[]) => Candidate,
): number[][] {
  const { sites, placer, wiring } = joint;
  const starts = run.startPlans.map(({ radio, pon }) => {
    const open = stationsOfPlan(sites.stations, placer.problem.isForced, radio);
    const [layout, links] = [radio && layoutOfPlan(sites, radio), linksOfPlan(wiring.problem, pon)];
    if (layout && links && run.adopts(candidateOf(layout, links))) joint.adopt(open, layout, links);
    return open;
  });
  return [...new Map(starts.map((open) => [keyOf(open), open])).values()];
}
