import { getOrAdd, maxOf, minOf } from '../../collections.js';
import type { Point } from '../../geometry/crs.js';
import type { Duct, Site } from '../../scenario/features.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Section } from '../../scenario/sections.js';
import type { FiberProblem, TreeLink } from '../pon/fiber-problem.js';
import { narrowed } from '../band/sections/place-sections.js';

/** The box around a section grows by this share of its size on each side. */
const MARGIN = 0.15;

/** Cuts a city down to what one section can see of it, given the city's plan so far. */
export class Surroundings {
  /** The sections whose fiber each duct and each splitter carries. */
  private readonly users = new Map<Duct | Site, Set<Section>>();

  constructor(
    private readonly scenario: Scenario,
    private readonly problem: FiberProblem,
    sections: readonly Section[],
    links: readonly TreeLink[],
  ) {
    const sectionOf = new Map(sections.flatMap((section) => section.stations.map((site) => [site, section])));
    const feedOf = new Map(links.map((link) => [link.node, link]));
    for (const { node } of links.filter(({ type }) => !type)) {
      const section = sectionOf.get(problem.sites[node]) as Section;
      for (let link = feedOf.get(node); link; link = feedOf.get(link.parent)) {
        const ducts = link.route.flatMap((edge) => problem.ducts?.stretches[edge].duct ?? []);
        for (const used of [problem.sites[link.parent], ...ducts])
          getOrAdd(this.users, used, () => new Set<Section>()).add(section);
      }
    }
  }

  /** Keeps the section's own routes to the OLTs, and makes free the trench that other sections need anyway. */
  of(section: Section): Scenario {
    const { scenario, problem, users } = this;
    const { stations, demands, testPoints } = section;
    const span = (coordinate: (site: Site) => number): [number, number] => {
      const [least, most] = [minOf(stations, coordinate), maxOf(stations, coordinate)];
      return [least - MARGIN * (most - least), most + MARGIN * (most - least)];
    };
    const [[west, east], [south, north]] = [span(({ x }) => x), span(({ y }) => y)];
    const isNear = ([x, y]: Point): boolean => x >= west && x <= east && y >= south && y <= north;
    const isUsed = (item: Duct | Site): boolean => users.get(item)?.has(section) ?? false;
    const own = new Set([...stations, ...demands, ...testPoints]);
    const hubs = [...new Set(problem.sites.slice(0, problem.hubCount))]
      .filter((site) => !own.has(site) && (isUsed(site) || isNear([site.x, site.y])))
      .map((site) => ({
        ...site,
        roles: site.roles.filter((role) => role === 'OLT' || role === 'SPLITTER'),
      }));
    const ducts = scenario.ducts
      .filter((duct) => isUsed(duct) || duct.coordinates.some(isNear))
      .map((duct) => ((users.get(duct)?.size ?? 0) > Number(isUsed(duct)) ? { ...duct, costPerM: 0 } : duct));
    // A built link may run beyond the box. Its station stays in the plan, and the city's fiber search keeps the link.
    const sites = [...own, ...hubs].map((site) => ({
      ...site,
      stationFeed: undefined,
      splitterFeed: undefined,
    }));
    return { ...narrowed(scenario, sites), ducts };
  }
}
