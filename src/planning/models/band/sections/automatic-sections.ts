import { maxOf, minOf, range, sortedBy, sumOf } from '../../../collections.js';
import { dot, flatAxes, groundOf } from '../../../geometry/ground.js';
import type { Instance } from '../../../instance.js';
import type { Site } from '../../../scenario/features.js';
import { sectionsByName, type Section } from '../../../scenario/sections.js';

/** A site's strongest station is looked for among this many of the nearest, and those with a surveyed link to it. */
const STATIONS_TRIED = 16;

interface Home {
  site: Site;
  place: [number, number];
  /** The demands above zero that hear it best. */
  demandCount: number;
}

/** Cuts the longer side so that each part has about its share of the demands. */
function divide(homes: Home[], parts: number): Home[][] {
  const wanted = homes.filter(({ demandCount }) => demandCount > 0);
  if (parts === 1 || wanted.length < 2) return [homes];
  const extent = (axis: number): number =>
    maxOf(wanted, ({ place }) => place[axis]) - minOf(wanted, ({ place }) => place[axis]);
  const axis = extent(0) >= extent(1) ? 0 : 1;
  const ordered = sortedBy(homes, ({ place }) => place[axis]);
  const [total, lowParts] = [sumOf(homes, ({ demandCount }) => demandCount), parts >> 1];
  let below = 0;
  const misses = ordered.map(({ demandCount }) => {
    below += demandCount;
    return below > 0 && below < total ? Math.abs(below - (total * lowParts) / parts) : Infinity;
  });
  const least = minOf(misses, Number);
  // Stations that no demand hears best lie between equal cuts, and go half to each side.
  const cuts = range(ordered.length).filter((last) => misses[last] === least);
  const cut = 1 + cuts[cuts.length >> 1];
  return [...divide(ordered.slice(0, cut), lowParts), ...divide(ordered.slice(cut), parts - lowParts)];
}

/**
 * Every demand and test point goes with the station that it hears best, and the stations are divided by straight cuts.
 * It depends on neither G_ρ nor the seed. `usable` are the stations that can be built.
 */
export function automaticSections(scenario: Instance, whole: Section, usable: readonly Site[]): Section[] {
  const ground = groundOf(scenario.crs);
  const axes = flatAxes(ground.position([usable[0].x, usable[0].y]));
  const homes = usable.map((site): Home => {
    const position = ground.position([site.x, site.y]);
    return { site, place: [dot(position, axes[0]), dot(position, axes[1])], demandCount: 0 };
  });
  const homeOf = new Map(homes.map((home) => [home.site, home]));
  for (const site of [...whole.demands, ...whole.testPoints].filter((one) => !homeOf.has(one))) {
    let [best, strongest] = [0, -1];
    scenario.linkModel.gains.around(usable, site, STATIONS_TRIED, (station, _sector, gain) => {
      if (gain > strongest) [best, strongest] = [station, gain];
    });
    homeOf.set(site, homes[best]);
  }
  const demands = whole.demands.filter((site) => site.demandMbps);
  for (const site of demands) (homeOf.get(site) as Home).demandCount++;
  const parts = divide(homes, Math.ceil(demands.length / scenario.parameters.wcn.sectionDemands));
  const names = new Map(parts.flatMap((part, index) => part.map((home) => [home, String(index + 1)])));
  return sectionsByName(whole, (site) => names.get(homeOf.get(site) as Home));
}
