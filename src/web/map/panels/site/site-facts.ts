import { useEffect, useState } from 'react';
import { request } from '../../../common/api';
import { graphql } from '../../../common/graphql';
import { onMap } from '../../canvas/map-style';
import type { Plan } from '../../data';
import { amount, distance, level, percent } from '../../format';
import { useQuery } from '../../hooks';
import type { Demand, Site, Station } from './queries';

type Rows = Record<string, string | number | null | undefined>;
type LayerDemand = { siteId: string; servedBy: string | null; rateMbps: number | null };

const SIGNAL_QUERY = graphql(`
  query ($id: ID!, $from: String!, $to: String!) {
    plan(id: $id) {
      version {
        pathProfile(from: $from, to: $to) {
          snrDb
        }
      }
    }
  }
`);

/** About a metre. */
const REACH_DEG = 1e-5;

const cellName = (name: string, sector: number | null): string =>
  sector === null ? name : `${name}, sector ${sector}`;

export function demandFacts({
  services,
  snrDb,
  sinrDb,
  rateMbps,
  strongestInterferer: interferer,
  unserved,
}: Demand): Rows {
  return {
    'Served by': services
      .map(({ station, sector }) => cellName(station.site.name ?? station.siteId, sector))
      .join('; '),
    'Signal over noise': level(snrDb),
    SINR: level(sinrDb),
    Rate: !unserved ? `${amount(rateMbps)} Mbit/s` : null,
    'Strongest interferer': interferer && cellName(interferer.stationId, interferer.sector),
    'Not served': unserved?.message,
  };
}

/** The relay, mesh and coverage models each have their own types, but one layer of demands. */
export function useLayerDemandFacts(plan: Plan | undefined, site: Site | null | undefined): Rows {
  const point =
    site?.roles.includes('DEMAND') &&
    plan &&
    !plan.radio &&
    plan.objective !== null &&
    onMap(site.geometry, plan.version.crs === 'local');
  const url =
    point &&
    point.type === 'Point' &&
    `${plan.gis.ogc}/collections/demands/items?limit=1000&bbox=${[-REACH_DEG, REACH_DEG].flatMap((reach) => point.coordinates.map((degrees) => degrees + reach)).join()}`;
  const [found, setFound] = useState<{ url: string; demands: LayerDemand[] }>();
  useEffect(() => {
    if (url)
      request<{ features?: { properties: LayerDemand }[] }>(url).then(
        ({ features = [] }) => setFound({ url, demands: features.map(({ properties }) => properties) }),
        () => setFound(undefined),
      );
  }, [url]);
  const demand = found?.url === url ? found?.demands.find(({ siteId }) => siteId === site?.id) : undefined;
  const from = demand?.servedBy?.split(', ')[0];
  const signal = useQuery(
    SIGNAL_QUERY,
    plan && from && from !== demand.siteId ? { id: plan.id, from, to: demand.siteId } : undefined,
  ).data;
  return demand
    ? {
        'Served by': demand.servedBy ?? 'Nothing',
        'Signal over noise': level(signal?.version.pathProfile.snrDb ?? null),
        Rate: demand.rateMbps && `${amount(demand.rateMbps)} Mbit/s`,
      }
    : {};
}

export function stationFacts({ serves, cells, path }: Station): Rows {
  const sectors = cells.map(({ sector, azimuthDeg, load, trafficMbps }): [string, string] => [
    `Sector ${sector}${azimuthDeg === null ? '' : `, ${amount(azimuthDeg)}°`}`,
    `${percent(load)}, ${amount(Math.round(trafficMbps))} Mbit/s`,
  ]);
  return {
    'Demands served': new Set(serves.map(({ demand }) => demand.siteId)).size,
    ...Object.fromEntries(sectors),
    ...(path && {
      'Fed from': `${path.port.oltId}, port ${path.port.number}`,
      Splitters: path.splitters.map(({ ratio }) => `1:${ratio}`).join(' → '),
      'Path length': distance(path.lengthM),
      Loss: level(path.lossDb),
      Margin: level(path.marginDb),
    }),
  };
}
