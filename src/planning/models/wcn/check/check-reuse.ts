import type { Audit } from '../../../checking/audit.js';
import { maxOf, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import { counted } from '../../../wording.js';
import {
  checkCoverage,
  checkServedRatio,
  coveredBy,
  trafficMbps,
  type RadioDecisions,
  type RadioFacts,
} from './check-service.js';
import type { DemandClaim, RadioClaims } from './radio-claims.js';

interface CellUse {
  name: string;
  /** By demand of the scenario. */
  gains: Float64Array;
  load: number;
  demands: Set<Site>;
}

/** By station id, then sector. */
type Cells = Map<string, CellUse[]>;

function serversOf(audit: Audit, cells: Cells, { siteId, servedBy }: DemandClaim): Set<CellUse> {
  const { cooperation, maxServers } = audit.scenario.parameters.wcn;
  const servers = new Set<CellUse>();
  for (const { stationId, sector } of servedBy) {
    const cell = cells.get(stationId)?.[sector];
    const start = `"${siteId}" is served by sector ${sector} of "${stationId}"`;
    if (!cells.has(stationId)) audit.fail('STATION_NOT_BUILT', `${start}, which is not built.`, siteId);
    else if (!cell) audit.fail('UNKNOWN_SECTOR', `${start}, which has no such sector.`, siteId);
    else if (servers.has(cell)) audit.fail('REPEATED_SITE', `${start} twice.`, siteId);
    else servers.add(cell);
  }
  const uses = `"${siteId}" uses ${counted(servers.size, 'cell')}`;
  if (!cooperation && servers.size > 1) audit.fail('COOPERATION_OFF', `${uses} without cooperation.`, siteId);
  else if (servers.size > maxServers)
    audit.fail('MAX_SERVERS', `${uses}, and may use ${maxServers}.`, siteId);
  return servers;
}

/** Every built cell that does not serve a demand disturbs it, however far away it is. */
function checkRates(
  audit: Audit,
  cells: readonly CellUse[],
  servers: Map<Site, Set<CellUse>>,
  served: RadioDecisions['served'],
): void {
  const { demands, linkModel, parameters } = audit.scenario;
  const snrPerGain = linkModel.snrPerGain(parameters.radio.stationPowerDbm);
  const indexOf = new Map(demands.map((site, index) => [site, index]));
  const disturbance = new Float64Array(demands.length);
  const isOwn = new Uint8Array(demands.length);
  for (const { gains, load, demands: own } of cells) {
    for (const site of own) isOwn[indexOf.get(site) as number] = 1;
    for (let index = 0; index < gains.length; index++)
      if (!isOwn[index]) disturbance[index] += load * gains[index];
    isOwn.fill(0);
  }
  for (const [site, entry] of served) {
    const index = indexOf.get(site) as number;
    const signal = sumOf(servers.get(site) ?? [], ({ gains }) => gains[index]);
    const sinr = (snrPerGain * signal) / (1 + snrPerGain * disturbance[index]);
    const rateMbps = entry.bandwidthMHz * linkModel.efficiency(sinr);
    audit.needsRate(site, rateMbps, trafficMbps(audit, [site]));
    audit.verify(`The rate of "${site.id}"`, entry.rateMbps, rateMbps, site.id);
    if (sinr > 0) audit.verify(`The SINR of "${site.id}"`, entry.sinrDb, 10 * Math.log10(sinr), site.id);
  }
}

function verifyCells(audit: Audit, cells: Cells, claims: RadioClaims['cells'] = []): void {
  for (const { stationId, sector, load, trafficMbps: claimedMbps } of claims) {
    const cell = cells.get(stationId)?.[sector];
    if (!cell) {
      audit.fail(
        'UNKNOWN_SECTOR',
        `The plan lists sector ${sector} of "${stationId}", which is not built.`,
        stationId,
      );
      continue;
    }
    audit.verify(`The load of ${cell.name}`, load, cell.load, stationId);
    audit.verify(`The traffic of ${cell.name}`, claimedMbps, trafficMbps(audit, cell.demands), stationId);
  }
}

/** The plan's bandwidths add up to the loads, and the loads give each rate. Nothing is iterated. */
export function checkReuse(audit: Audit, { built, served }: RadioDecisions, claims: RadioClaims): RadioFacts {
  const { demands, testPoints, linkModel, parameters } = audit.scenario;
  const { radio, wcn } = parameters;
  const cellsAt = (site: Site): CellUse[] =>
    linkModel.gains.rows(site, demands).map((gains, sector) => ({
      name: `sector ${sector} of "${site.id}"`,
      gains,
      load: 0,
      demands: new Set(),
    }));
  const stations = [...built.keys()].map((site) => ({ site, cells: cellsAt(site) }));
  const cells: Cells = new Map(stations.map((station) => [station.site.id, station.cells]));
  const servers = new Map([...served].map(([site, entry]) => [site, serversOf(audit, cells, entry)]));
  for (const [site, entry] of served) {
    for (const cell of servers.get(site) ?? []) {
      cell.load += entry.bandwidthMHz / radio.bandwidthMHz;
      cell.demands.add(site);
    }
  }
  for (const { site, cells: own } of stations) {
    for (const { name, load } of own)
      audit.atMost('CELL_LOAD', `The load of ${name}`, load, wcn.maxLoad, site.id);
    const meanLoad = sumOf(own, ({ load }) => load) / own.length;
    audit.verify(`The power share of "${site.id}"`, built.get(site)?.powerShare, meanLoad, site.id);
  }
  const all = [...cells.values()].flat();
  checkRates(audit, all, servers, served);
  verifyCells(audit, cells, claims.cells);
  checkServedRatio(audit, demands, served);

  const snrPerGain = linkModel.snrPerGain(wcn.pilotPowerDbm ?? radio.stationPowerDbm);
  const pilots = stations
    .flatMap(({ site }) => linkModel.gains.rows(site, testPoints))
    .map((gains) => gains.map((gain) => snrPerGain * gain));
  return {
    demandsOf: new Map(
      stations.map((one) => [one.site, new Set(one.cells.flatMap((cell) => [...cell.demands]))]),
    ),
    mostUsedMHz:
      radio.bandwidthMHz *
      Math.max(
        0,
        maxOf(all, ({ load }) => load),
      ),
    coveredPoints: checkCoverage(audit, coveredBy(audit, pilots, testPoints.length)),
  };
}
