import { groupBy, sumOf } from '../collections.js';
import { builtStationIds, type PlanDifference } from '../compare/compare-plans.js';
import type { Point } from '../geometry/crs.js';
import { displayConverter } from '../geometry/display.js';
import type { Plan } from '../plan/plan.js';
import { isServed, type RadioPlan } from '../plan/radio-plan.js';
import type { Site } from '../scenario/features.js';
import { mapFeature, type DIFFERENCE_LAYERS, type MapFeature, type PLAN_LAYERS } from './layers.js';

/** A line's vertices, or a site's id, with the feature's values. */
export type Entry = { coordinates: readonly Point[] } | { siteId: string };
type RadioLink = {
  kind: 'ACCESS' | 'RELAY' | 'BACKBONE';
  fromId: string;
  toId: string;
  powerShare?: number;
  sector?: number;
};

export type LayerFeatures = Record<string, MapFeature[]>;

export function drawn(
  entries: Record<string, readonly Entry[]>,
  crs: string,
  sites: ReadonlyMap<string, Site>,
): LayerFeatures {
  const toDisplay = displayConverter(crs);
  const featureOf = (name: string, entry: Entry): MapFeature => {
    if ('coordinates' in entry) return mapFeature(name, entry.coordinates.map(toDisplay), entry);
    const site = sites.get(entry.siteId) as Site;
    return mapFeature(name, [toDisplay([site.x, site.y])], {
      name: site.name,
      state: site.state ?? 'CANDIDATE',
      ...entry,
    });
  };
  const filled = Object.entries(entries).filter(([, own]) => own.length > 0);
  return Object.fromEntries(filled.map(([name, own]) => [name, own.map((entry) => featureOf(name, entry))]));
}

function radioLinks(plan: Plan, baseId: string, sites: ReadonlyMap<string, Site>): RadioLink[] {
  const chain = (ids: string[]): RadioLink[] =>
    ids
      .slice(1)
      .map((toId, hop) => ({ kind: hop === ids.length - 2 ? 'ACCESS' : 'RELAY', fromId: ids[hop], toId }));
  const isDemand = (id: string): boolean => sites.get(id)?.roles.includes('DEMAND') ?? false;
  const links: RadioLink[][] = [
    ...(plan.radio?.demands ?? []).map(({ siteId, servedBy }) =>
      servedBy.map(({ stationId, powerShare, sector }) => ({
        ...chain([stationId, siteId])[0],
        powerShare,
        sector,
      })),
    ),
    ...(plan.relayCapacity?.subscribers ?? []).map(({ siteId, relayId }) =>
      chain([baseId, ...(relayId ? [relayId] : []), siteId]),
    ),
    ...(plan.relayChains?.subscribers ?? []).map((subscriber) =>
      chain([baseId, ...subscriber.chain, subscriber.siteId]),
    ),
    ...(plan.mesh?.access ?? []).map(({ nodeId, siteId }) => chain([nodeId, siteId])),
    (plan.mesh?.backbone ?? []).map(({ fromId, toId }) => ({ kind: 'BACKBONE', fromId, toId })),
    (plan.coverage?.relayParents ?? []).map(({ parentId, siteId }) => ({
      kind: 'RELAY',
      fromId: parentId,
      toId: siteId,
    })),
    ...(plan.coverage?.points ?? []).map(({ siteId, serverId, served }) =>
      served && serverId && isDemand(siteId) ? chain([serverId, siteId]) : [],
    ),
  ];
  return [
    ...groupBy(links.flat(), ({ kind, fromId, toId, sector }) =>
      JSON.stringify([kind, fromId, toId, sector]),
    ).values(),
  ].map(([link]) => link);
}

function radioDemands({ demands, unserved }: RadioPlan): { siteId: string }[] {
  const causes = new Map(unserved?.map(({ siteId, cause }) => [siteId, cause]));
  return demands.map((demand) => ({
    ...demand,
    served: isServed(demand),
    interfererId: demand.strongestInterferer?.stationId,
    interfererSector: demand.strongestInterferer?.sector,
    unservedCause: causes.get(demand.siteId),
  }));
}

/** The layers of a plan of any model. Those with no features are left out. */
export function planLayers(plan: Plan, sites: ReadonlyMap<string, Site>): LayerFeatures {
  const { pon, radio, mesh, coverage } = plan;
  const baseIds =
    plan.relays && !coverage
      ? [...sites.values()].filter(({ roles }) => roles.includes('BASE')).map(({ id }) => id)
      : [];
  const links = radioLinks(plan, baseIds[0], sites);
  const servers = groupBy(
    links.filter(({ kind }) => kind === 'ACCESS'),
    ({ toId }) => toId,
  );
  const serversOf = (id: string): string | undefined =>
    [...new Set(servers.get(id)?.map(({ fromId }) => fromId))].join(', ') || undefined;
  const details = groupBy(
    [...(radio?.stations ?? coverage?.stations ?? []), ...(pon?.stations ?? []), ...(mesh?.nodes ?? [])],
    ({ siteId }) => siteId,
  );
  const withDetails = <Own extends { siteId: string }>(own: Own): Own =>
    Object.assign({}, own, ...(details.get(own.siteId) ?? [])) as Own;
  const meshDemands = [...groupBy(mesh?.access ?? [], ({ siteId }) => siteId)].map(([siteId, parts]) => ({
    siteId,
    demandMbps: sumOf(parts, (part) => part.downlinkMbps),
    rateMbps: sumOf(parts, (part) => part.downlinkMbps),
  }));
  const pointsOf = (role: 'DEMAND' | 'TEST_POINT'): NonNullable<typeof coverage>['points'] =>
    coverage?.points.filter(({ siteId }) => sites.get(siteId)?.roles.includes(role)) ?? [];
  const demands = (radio && radioDemands(radio)) ??
    plan.relayCapacity?.subscribers ??
    plan.relayChains?.subscribers ?? [...meshDemands, ...pointsOf('DEMAND')];
  const placeOf = (id: string): Point => [sites.get(id)?.x ?? 0, sites.get(id)?.y ?? 0];
  const entries: Record<keyof typeof PLAN_LAYERS, readonly Entry[]> = {
    trenches: (pon?.trenches ?? []).map((trench) => ({ ...trench, ductId: trench.leg?.ductId })),
    fibers: [...(pon?.splitters ?? []), ...(pon?.stations ?? [])].map(
      ({ feed, siteId, oltId, portNumber, ...own }) => ({
        ...feed,
        isBuilt: Boolean(sites.get(siteId)?.['ratio' in own ? 'splitterFeed' : 'stationFeed']),
        fromId: feed.parentId,
        toId: siteId,
        oltId,
        portNumber,
      }),
    ),
    radio_links: links
      .filter(({ fromId, toId }) => fromId !== toId)
      .map((link) => ({ ...link, coordinates: [placeOf(link.fromId), placeOf(link.toId)] })),
    test_points:
      radio?.testPoints ?? pointsOf('TEST_POINT').map((point) => ({ ...point, covered: point.served })),
    demands: demands.map((demand) => ({
      served: true,
      ...demand,
      servedBy: serversOf(demand.siteId),
    })),
    splitters: pon?.splitters ?? [],
    relays: (plan.relays ?? []).map(withDetails),
    stations: [
      ...builtStationIds(plan).map((siteId) => ({ siteId })),
      ...baseIds.map((siteId) => ({ siteId, state: 'EXISTING' })),
    ].map(withDetails),
    cells: (radio?.cells ?? []).map((cell) => ({ ...cell, siteId: cell.stationId })),
    olts: (pon?.olts ?? []).map((olt) => ({
      ...olt,
      ports: pon?.ports.filter(({ oltId }) => oltId === olt.siteId).length,
    })),
  };
  return drawn(entries, plan.crs, sites);
}

/** `sites` holds those of both versions. */
export function differenceLayers(
  difference: PlanDifference,
  crs: string,
  sites: ReadonlyMap<string, Site>,
): LayerFeatures {
  const equipment = {
    SPLITTER: difference.splitters,
    RELAY: difference.relays,
    STATION: difference.stations,
  };
  const entries: Record<keyof typeof DIFFERENCE_LAYERS, readonly Entry[]> = {
    trench_changes: difference.trenches,
    equipment_changes: Object.entries(equipment).flatMap(([kind, changes]) =>
      changes.map((change) => ({ ...change, kind })),
    ),
  };
  return drawn(entries, crs, sites);
}
