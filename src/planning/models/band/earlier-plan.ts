import type { RadioPlan } from '../../plan/radio-plan.js';
import type { Section } from '../../scenario/sections.js';
import type { RadioLayout } from '../stations/radio-model.js';

/** The part of an earlier plan that lies in this section. What the scenario no longer has is left out. */
export function layoutOfPlan(section: Section, radio: RadioPlan): RadioLayout {
  const builtIds = new Set(radio.stations.map(({ siteId }) => siteId));
  const stations = section.stations.filter(({ id }) => builtIds.has(id));
  const [stationOf, demandOf] = [stations, section.demands].map(
    (sites) => new Map(sites.map((site) => [site.id, site])),
  );
  const services = radio.demands.flatMap(({ siteId, servedBy }) =>
    servedBy.flatMap(({ stationId, powerShare: share }) => {
      const station = stationOf.get(stationId);
      const demand = demandOf.get(siteId);
      return station && demand ? [{ station, demand, share }] : [];
    }),
  );
  return { stations, services };
}

/** An earlier plan's stations that can still be built, and those that every plan must now have. */
export function stationsOfPlan(
  stations: readonly { id: string }[],
  isForced: readonly boolean[],
  radio?: RadioPlan,
): number[] {
  const builtIds = new Set(radio?.stations.map(({ siteId }) => siteId));
  return stations.flatMap(({ id }, station) => (isForced[station] || builtIds.has(id) ? [station] : []));
}
