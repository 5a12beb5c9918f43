import type { Instance } from '../../../instance.js';
import type { Site } from '../../../scenario/features.js';
import { mostSections, sectionsByName, type Section } from '../../../scenario/sections.js';
import { bisected, placesOf } from '../../stations/places.js';

/** A site's strongest station is looked for among this many of the nearest, and those with a surveyed link to it. */
const STATIONS_TRIED = 16;

/**
 * Every demand and test point goes with the station that it hears best, and the stations are divided by straight cuts
 * so that each section has about its share of the demands. It depends on neither G_ρ nor the seed. `usable` are the
 * stations that can be built.
 */
export function automaticSections(scenario: Instance, whole: Section, usable: readonly Site[]): Section[] {
  const homes = placesOf(usable, scenario.crs).map((place) => ({ place, weight: 0 }));
  const homeOf = new Map(usable.map((site, station) => [site, homes[station]]));
  for (const site of [...whole.demands, ...whole.testPoints].filter((one) => !homeOf.has(one))) {
    let best = { station: 0, gain: -1 };
    scenario.linkModel.gains.around(usable, site, STATIONS_TRIED, (station, _sector, gain) => {
      if (gain > best.gain) best = { station, gain };
    });
    homeOf.set(site, homes[best.station]);
  }
  for (const site of whole.demands) {
    const home = homeOf.get(site);
    if (home && site.demandMbps) home.weight++;
  }
  const parts = bisected(homes, mostSections(scenario));
  const names = new Map<object | undefined, string>(
    parts.flatMap((part, index) => part.map((home) => [home, String(index + 1)])),
  );
  return sectionsByName(whole, (site) => names.get(homeOf.get(site)));
}
