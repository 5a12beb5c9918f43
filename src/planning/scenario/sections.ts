import { getOrAdd } from '../collections.js';
import { throwIfAny } from '../input-error.js';
import type { Site } from './features.js';
import { sitesWithRole } from './roles.js';
import type { Scenario } from './scenario.js';

/** Sites that share one band. A demand or test point hears only the stations of its own section. */
export interface Section {
  /** Null when the area is not divided. */
  name: string | null;
  stations: Site[];
  demands: readonly Site[];
  testPoints: Site[];
}

export function wholeArea(scenario: Scenario): Section {
  return {
    name: null,
    stations: sitesWithRole(scenario, 'STATION'),
    demands: sitesWithRole(scenario, 'DEMAND'),
    testPoints: sitesWithRole(scenario, 'TEST_POINT'),
  };
}

/** In the order of their names. A site with no name is in none. */
export function sectionsByName(whole: Section, nameOf: (site: Site) => string | undefined): Section[] {
  const sections = new Map<string, Section & { demands: Site[] }>();
  for (const list of ['stations', 'demands', 'testPoints'] as const) {
    for (const site of whole[list]) {
      const name = nameOf(site);
      if (name === undefined) continue;
      getOrAdd(sections, name, () => ({ name, stations: [], demands: [], testPoints: [] }))[list].push(site);
    }
  }
  return [...sections.values()].sort((one, other) =>
    String(one.name).localeCompare(String(other.name), 'en', { numeric: true }),
  );
}

/** The sections that the sites name, or the whole area as one. */
export function givenSections(scenario: Scenario): Section[] {
  const whole = wholeArea(scenario);
  const all = [...new Set([...whole.stations, ...whole.demands, ...whole.testPoints])];
  const unnamed = all.filter((site) => site.section === undefined);
  if (unnamed.length === all.length) return [whole];
  throwIfAny(
    unnamed.map((site) => ({
      code: 'MISSING_FIELD',
      field: 'section',
      featureId: site.id,
      location: [site.x, site.y],
      message: `The site "${site.id}" has no section. Once any has one, every station, demand and test point needs one.`,
    })),
  );
  return sectionsByName(whole, (site) => site.section);
}

/** How many sections an automatic division may have. Demands of zero do not count. */
export function mostSections({
  demands,
  parameters,
}: Pick<Section, 'demands'> & Pick<Scenario, 'parameters'>): number {
  const { divideFromDemands, sectionDemands } = parameters.wcn;
  const count = demands.filter((site) => site.demandMbps).length;
  return count >= (divideFromDemands ?? Infinity) ? Math.ceil(count / sectionDemands) : 1;
}
