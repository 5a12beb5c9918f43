import { range, sortedBy } from '../collections.js';
import { Instance } from '../instance.js';
import { Wiring } from '../models/pon-wcn/wiring.js';
import { fiberProblem, treeLinksOf } from '../models/pon/built-links.js';
import type { TreeLink } from '../models/pon/fiber-problem.js';
import { fiberCandidate, NO_TRAFFIC } from '../models/pon/fiber-report.js';
import { Allocator } from '../models/wcn/allocation/allocator.js';
import { thinned } from '../models/wcn/placement/station-search.js';
import { plannable, radioProblem } from '../models/wcn/radio-problem.js';
import { layoutOf, radioCandidate, type RadioLayout } from '../models/wcn/radio-report.js';
import { billTotal } from '../plan/bill.js';
import type { Plan } from '../plan/plan.js';
import type { Site } from '../scenario/features.js';
import { resolveScenario, type ScenarioFile } from '../scenario/scenario.js';
import type { SolveOptions } from '../settings.js';
import { startRun } from '../solve.js';

const THINNING_TRIES = 24;

/** Takes PON_WCN plans apart for an earlier year, and states them as plans of the original scenario at full cost. */
export class Phasing {
  private readonly wiring: Wiring;

  constructor(
    private readonly file: ScenarioFile,
    private readonly options: SolveOptions,
  ) {
    const scenario = new Instance(resolveScenario(file));
    this.wiring = new Wiring(scenario, fiberProblem(scenario));
  }

  /** The plan's network at `growthRatio`. With `thins`, only the cheapest part found that carries it. Null if it fails the checker. */
  async restate(plan: Plan, growthRatio: number, thins: boolean): Promise<Plan | null> {
    const { run, scenario } = await startRun(this.file, { ...this.options, growthRatio }, {});
    const wiring = new Wiring(scenario, this.wiring.problem);
    const { sections } = scenario;
    const whole = this.linksOf(plan);
    const byId = new Map(scenario.sites.map((site) => [site.id, site]));
    const site = (id: string): Site => byId.get(id) as Site;
    const layouts = sections.map(({ name }): RadioLayout => ({
      stations: (plan.radio?.stations ?? [])
        .filter(({ section }) => section === name)
        .map(({ siteId }) => site(siteId)),
      services: (plan.radio?.demands ?? [])
        .filter(({ section }) => section === name)
        .flatMap(({ siteId, servedBy }) =>
          servedBy.map(({ stationId, powerShare }) => ({
            station: site(stationId),
            demand: site(siteId),
            share: powerShare,
          })),
        ),
    }));
    const offer = (): void =>
      run.offer(wiring.candidateOf(radioCandidate(scenario, layouts), layouts, this.linksTo(whole, layouts)));
    const costWith = (index: number, layout: RadioLayout): number => {
      const tried = layouts.with(index, layout);
      return (
        wiring.stationsCost(tried) +
        billTotal(fiberCandidate(wiring.problem, this.linksTo(whole, tried), NO_TRAFFIC).bill)
      );
    };
    offer();
    for (const [index, section] of thins ? sections.entries() : []) {
      const sites = plannable({ ...section, stations: layouts[index].stations });
      const allocator = new Allocator(
        radioProblem(scenario, sites, scenario.parameters.pon.portCapacityMbps),
        run.engine,
      );
      const sets = range(Math.ceil(THINNING_TRIES / sections.length)).map(() =>
        thinned(allocator, range(sites.stations.length), () => run.random.next()),
      );
      const [open] = sortedBy(sets, (set) =>
        costWith(index, { stations: set.map((station) => sites.stations[station]), services: [] }),
      );
      const allocation = allocator.decide(open, run.deadline);
      if (typeof allocation !== 'string') layouts[index] = layoutOf(sites, { open, allocation });
    }
    if (thins) offer();
    return run.cost < Infinity ? run.result() : null;
  }

  private linksOf({ pon }: Plan): TreeLink[] {
    return treeLinksOf(this.wiring.problem, [
      ...(pon?.splitters ?? []),
      ...(pon?.stations ?? []).map((station) => ({ ...station, ratio: null })),
    ]);
  }

  /** The part of a tree that leads to these stations and to the splitters that every plan has. */
  private linksTo(whole: readonly TreeLink[], layouts: readonly RadioLayout[]): TreeLink[] {
    const { wiring } = this;
    const needed = new Set([
      ...wiring.problem.forcedSplitters,
      ...layouts.flatMap(({ stations }) => stations.map((site) => wiring.nodeOf(site))),
    ]);
    for (const { node, parent } of whole.toReversed()) if (needed.has(node)) needed.add(parent);
    return whole.filter(({ node }) => needed.has(node));
  }
}
