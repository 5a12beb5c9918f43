import { range, sortedBy } from '../../collections.js';
import type { Wiring } from '../../models/pon-wcn/wiring.js';
import type { TreeLink } from '../../models/pon/fiber-problem.js';
import { fiberCandidate, NO_TRAFFIC } from '../../models/pon/fiber-report.js';
import type { SolveRun } from '../../models/solve-run.js';
import { Allocator } from '../../models/band/allocation/allocator.js';
import { thinned } from '../../models/band/placement/thinning.js';
import { plannable, radioProblem } from '../../models/band/radio-problem.js';
import { layoutOf, radioCandidate, type RadioLayout } from '../../models/band/radio-report.js';
import { layoutOfPlan } from '../../models/band/earlier-plan.js';
import { sectionsOfPlan } from '../../models/band/sections/choose-sections.js';
import { billTotal } from '../../plan/bill.js';
import { linksTo, type Phase } from './phase.js';

const THINNING_TRIES = 24;

function treeFor(wiring: Wiring, whole: readonly TreeLink[], layouts: readonly RadioLayout[]): TreeLink[] {
  return linksTo(
    wiring,
    whole,
    layouts.flatMap(({ stations }) => stations),
  );
}

export function offerSharedBandPhase({ scenario, wiring, radio, links, thins }: Phase, run: SolveRun): void {
  const sections = sectionsOfPlan(scenario, radio, run);
  const layouts = sections.map((section) => layoutOfPlan(section, radio));
  // A thinner set may load the ports so that they overflow, and is then passed over.
  const offer = (): boolean =>
    run.adopts(
      wiring.candidateOf(
        radioCandidate(scenario, sections, layouts),
        layouts,
        treeFor(wiring, links, layouts),
      ),
    );
  const costWith = (index: number, layout: RadioLayout): number => {
    const tried = layouts.with(index, layout);
    const fiber = fiberCandidate(wiring.problem, treeFor(wiring, links, tried), NO_TRAFFIC);
    return wiring.stationsCost(tried) + billTotal(fiber.bill);
  };
  offer();
  if (!thins) return;
  for (const [index, section] of sections.entries()) {
    const sites = plannable({ ...section, stations: layouts[index].stations });
    const allocator = new Allocator(
      radioProblem(scenario, sites, scenario.parameters.pon.portCapacityMbps),
      run.engine,
    );
    const sets = range(Math.ceil(THINNING_TRIES / layouts.length)).map(() =>
      thinned(allocator, range(sites.stations.length), () => run.random.next(), run.deadline),
    );
    const [open] = sortedBy(sets, (set) =>
      costWith(index, { stations: set.map((station) => sites.stations[station]), services: [] }),
    );
    const allocation = allocator.decide(open, run.deadline);
    if (typeof allocation !== 'string') layouts[index] = layoutOf(sites, { open, allocation });
  }
  offer();
}
