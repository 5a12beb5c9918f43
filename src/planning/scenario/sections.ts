import Flatbush from 'flatbush';
import { getOrAdd, maxOf, minOf, sortedBy } from '../collections.js';
import { dot, flatAxes, groundOf } from '../geometry/ground.js';
import { throwIfAny } from '../input-error.js';
import type { Site } from './features.js';
import { sitesWithRole, usableSites } from './roles.js';
import type { Scenario } from './scenario.js';

/** Sites that share one band. A demand or test point hears only the stations of its own section. */
export interface Section {
  /** Null when the area is not divided. */
  name: string | null;
  stations: Site[];
  demands: Site[];
  testPoints: Site[];
}

type Flat = [number, number];

/** Cuts the longer side so that each part has its share of the demands. Returns the stations of each part. */
function divide(demands: Site[], stations: Site[], parts: number, placeOf: (site: Site) => Flat): Site[][] {
  if (parts === 1) return [stations];
  const extent = (axis: number): number =>
    maxOf(demands, (site) => placeOf(site)[axis]) - minOf(demands, (site) => placeOf(site)[axis]);
  const axis = extent(0) >= extent(1) ? 0 : 1;
  const ordered = sortedBy(demands, (site) => placeOf(site)[axis]);
  const lowParts = Math.floor(parts / 2);
  const lowCount = Math.round((demands.length * lowParts) / parts);
  const cut = (placeOf(ordered[lowCount - 1])[axis] + placeOf(ordered[lowCount])[axis]) / 2;
  return [
    ...divide(
      ordered.slice(0, lowCount),
      stations.filter((site) => placeOf(site)[axis] < cut),
      lowParts,
      placeOf,
    ),
    ...divide(
      ordered.slice(lowCount),
      stations.filter((site) => placeOf(site)[axis] >= cut),
      parts - lowParts,
      placeOf,
    ),
  ];
}

/** Stations are divided by straight cuts, and every other site goes with its nearest station. */
function automaticNames(scenario: Scenario, demands: Site[], stations: Site[]): (site: Site) => string {
  const ground = groundOf(scenario.crs);
  const [across, along] = flatAxes(ground.position([stations[0].x, stations[0].y]));
  const places = new Map<Site, Flat>();
  const placeOf = (site: Site): Flat =>
    getOrAdd(places, site, () => {
      const position = ground.position([site.x, site.y]);
      return [dot(position, across), dot(position, along)];
    });
  const parts = divide(
    demands,
    stations,
    Math.ceil(demands.length / scenario.parameters.wcn.sectionDemands),
    placeOf,
  );
  const names = new Map(
    parts
      .filter((part) => part.length > 0)
      .flatMap((part, index) => part.map((site) => [site, String(index + 1)])),
  );
  const index = new Flatbush(stations.length);
  for (const site of stations) index.add(...placeOf(site));
  index.finish();
  return (site) =>
    names.get(site) ?? (names.get(stations[index.neighbors(...placeOf(site), 1)[0]]) as string);
}

function givenNames(sites: readonly Site[]): (site: Site) => string {
  throwIfAny(
    sites
      .filter((site) => site.section === undefined)
      .map((site) => ({
        code: 'MISSING_FIELD',
        field: 'section',
        featureId: site.id,
        location: [site.x, site.y],
        message: `The site "${site.id}" has no section. Once any has one, every station, demand and test point needs one.`,
      })),
  );
  return (site) => site.section as string;
}

/** The division is part of the question, like the defaults: it depends on neither G_ρ nor the seed. */
export function sectionsOf(scenario: Scenario): Section[] {
  const whole = {
    stations: sitesWithRole(scenario, 'STATION'),
    demands: sitesWithRole(scenario, 'DEMAND'),
    testPoints: sitesWithRole(scenario, 'TEST_POINT'),
  };
  const all = Object.values(whole).flat();
  const usable = usableSites(scenario, 'STATION');
  const isGiven = all.some((site) => site.section !== undefined);
  const isLarge =
    whole.demands.length >= (scenario.parameters.wcn.divideFromDemands ?? Infinity) && usable.length > 0;
  if (!isGiven && !isLarge) return [{ name: null, ...whole }];
  const nameOf = isGiven ? givenNames([...new Set(all)]) : automaticNames(scenario, whole.demands, usable);
  const sections = new Map<string, Section>();
  for (const list of ['stations', 'demands', 'testPoints'] as const) {
    for (const site of whole[list]) {
      const name = nameOf(site);
      getOrAdd(sections, name, () => ({ name, stations: [], demands: [], testPoints: [] }))[list].push(site);
    }
  }
  return [...sections.values()].sort((one, other) =>
    String(one.name).localeCompare(String(other.name), 'en', { numeric: true }),
  );
}
