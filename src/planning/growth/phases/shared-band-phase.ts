import { range, sortedBy } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Wiring } from '../../models/pon-wcn/wiring.js';
import type { TreeLink } from '../../models/pon/fiber-problem.js';
import { fiberCandidate, NO_TRAFFIC } from '../../models/pon/fiber-report.js';
import type { SolveRun } from '../../models/solve-run.js';
import { Allocator } from '../../models/wcn/allocation/allocator.js';
import { thinned } from '../../models/wcn/placement/station-search.js';
import { plannable, radioProblem } from '../../models/wcn/radio-problem.js';
import { layoutOf, radioCandidate, type RadioLayout } from '../../models/wcn/radio-report.js';
import { billTotal } from '../../plan/bill.js';
import type { RadioPlan } from '../../plan/radio-plan.js';
import type { Site } from '../../scenario/features.js';
import { linksTo, type Phase } from './phase.js';

const THINNING_TRIES = 24;

function layoutsOf({ sites, sections }: Instance, { stations, demands }: RadioPlan): RadioLayout[] {
  const byId = new Map(sites.map((site) => [site.id, site]));
  const site = (id: string): Site => byId.get(id) as Site;
  return sections.map(({ name }) => ({
    stations: stations.filter(({ section }) => section === name).map(({ siteId }) => site(siteId)),
    services: demands
      .filter(({ section }) => section === name)
      .flatMap(({ siteId, servedBy }) =>
        servedBy.map(({ stationId, powerShare }) => ({
          station: site(stationId),
          demand: site(siteId),
          share: powerShare,
        })),
      ),
  }));
}

function treeFor(wiring: Wiring, whole: readonly TreeLink[], layouts: readonly RadioLayout[]): TreeLink[] {
  return linksTo(
    wiring,
    whole,
    layouts.flatMap(({ stations }) => stations),
  );
}

export function offerSharedBandPhase({ scenario, wiring, radio, links, thins }: Phase, run: SolveRun): void {
  const layouts = layoutsOf(scenario, radio);
  const offer = (): void =>
    run.offer(
      wiring.candidateOf(radioCandidate(scenario, layouts), layouts, treeFor(wiring, links, layouts)),
    );
  const costWith = (index: number, layout: RadioLayout): number => {
    const tried = layouts.with(index, layout);
    const fiber = fiberCandidate(wiring.problem, treeFor(wiring, links, tried), NO_TRAFFIC);
    return wiring.stationsCost(tried) + billTotal(fiber.bill);
  };
  offer();
  if (!thins) return;
  for (const [index, section] of scenario.sections.entries()) {
    const sites = plannable({ ...section, stations: layouts[index].stations });
    const allocator = new Allocator(
      radioProblem(scenario, sites, scenario.parameters.pon.portCapacityMbps),
      run.engine,
    );
    const sets = range(Math.ceil(THINNING_TRIES / layouts.length)).map(() =>
      thinned(allocator, range(sites.stations.length), () => run.random.next()),
    );
    const [open] = sortedBy(sets, (set) =>
      costWith(index, { stations: set.map((station) => sites.stations[station]), services: [] }),
    );
    const allocation = allocator.decide(open, run.deadline);
    if (typeof allocation !== 'string') layouts[index] = layoutOf(sites, { open, allocation });
  }
  offer();
}
