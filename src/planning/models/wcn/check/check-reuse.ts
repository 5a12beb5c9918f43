import type { Audit } from '../../../checking/audit.js';
import { agrees } from '../../../checking/verifier.js';
import { groupBy, maxOf, sortedBy, sumOf } from '../../../collections.js';
import { beamwidthDeg } from '../../../radio/antenna.js';
import { FACINGS_TRIED } from '../../../plan/radio-plan.js';
import { isDirectional, terminalAt, terminalLossDb } from '../../../radio/terminal.js';
import type { Site } from '../../../scenario/features.js';
import { CellNetwork, cellName, throughTerminals, type CellUse, type Heard } from './cell-network.js';
import { checkHeadroomWitness, limitGrowthByAnyServers } from './check-reuse-headroom.js';
import { verifySectionNames } from './check-sections.js';
import {
  checkCoverage,
  checkServedRatio,
  combinedSignals,
  decibelsOf,
  sentDbm,
  trafficMbps,
  type RadioDecisions,
  type RadioFacts,
  type Reception,
} from './check-service.js';
import { checkSpeeds } from './check-speeds.js';
import type { DemandClaim, RadioClaims } from './radio-claims.js';

/** Of cells that are equally loud, the plan may name any. */
function verifyInterferer(
  audit: Audit,
  network: CellNetwork,
  { siteId, strongestInterferer: claim }: DemandClaim,
  demand: number,
  loudest: CellUse | undefined,
): void {
  if (claim === undefined || (claim === null && !loudest)) return;
  const inrDbOf = ({ load, gains }: CellUse): number => decibelsOf(network.snrPerGain * load * gains[demand]);
  const stated = claim && network.cellsOf(claim.stationId).find(({ cell }) => cell.sector === claim.sector);
  const name = `the strongestInterferer of "${siteId}"`;
  if (
    loudest &&
    stated &&
    !network.servers[demand].includes(stated) &&
    agrees(inrDbOf(stated), inrDbOf(loudest))
  )
    return audit.verifyFields(name, claim, { inrDb: inrDbOf(loudest) }, siteId);
  audit.misreport(
    `The strongestInterferer of "${siteId}" is given as ${claim ? cellName(claim) : 'none'}, but is ${loudest?.name ?? 'none'}.`,
    siteId,
  );
}

function checkDemands(
  audit: Audit,
  network: CellNetwork,
  { demands, served }: RadioDecisions,
  heard: Heard[],
): void {
  const { linkModel, parameters } = audit.scenario;
  [...demands].forEach(([site, entry], demand) => {
    const { snr, disturbance, loudest } = heard[demand];
    const hasServer = entry.servedBy.length > 0;
    const spectralEfficiency = linkModel.efficiency(snr / disturbance);
    const rateMbps = entry.bandwidthMHz * spectralEfficiency;
    if (served.has(site)) audit.needsRate(site, rateMbps, trafficMbps(audit, [site]));
    audit.verify(`The rate of "${site.id}"`, entry.rateMbps, rateMbps, site.id);
    const figures = {
      snrDb: decibelsOf(snr),
      sinrDb: decibelsOf(snr / disturbance),
      spectralEfficiency,
      ...checkSpeeds(audit, network, demand, heard[demand]),
      interferenceDb: hasServer ? decibelsOf(disturbance) : 0,
    };
    audit.verifyFields(`"${site.id}"`, entry, figures, site.id);
    verifyInterferer(audit, network, entry, demand, hasServer ? loudest : undefined);
    const powerShare = entry.bandwidthMHz / parameters.radio.bandwidthMHz;
    for (const service of entry.servedBy) {
      const station = network.cellsOf(service.stationId).at(0)?.cell.site;
      const powerDbm = station && sentDbm(audit, station, powerShare);
      audit.verifyFields(
        `${cellName(service)} toward "${site.id}"`,
        service,
        { powerShare, powerDbm },
        site.id,
      );
    }
  });
}

function checkCells(
  audit: Audit,
  network: CellNetwork,
  built: RadioDecisions['built'],
  claims: RadioClaims['cells'],
): void {
  const { demands, parameters } = audit.scenario;
  for (const [{ id }, entry] of built) {
    const own = network.cellsOf(id);
    for (const { name, load } of own)
      audit.atMost('CELL_LOAD', `The load of ${name}`, load, parameters.wcn.maxLoad, id);
    audit.verify(
      `The power share of "${id}"`,
      entry.powerShare,
      sumOf(own, ({ load }) => load) / own.length,
      id,
    );
  }
  audit.verifyList(
    'radio.cells',
    claims,
    cellName,
    network.cells.map(({ cell, name, load, demands: own }) => ({
      name,
      featureId: cell.site.id,
      figures: {
        azimuthDeg: cell.azimuthDeg,
        downtiltDeg: cell.antenna.downtiltDeg,
        beamwidthDeg: beamwidthDeg(cell),
        load,
        trafficMbps: trafficMbps(
          audit,
          own.map((demand) => demands[demand]),
        ),
        demandCount: own.length,
      },
    })),
  );
}

/** Returns each point's linear SNR. A point faces its strongest cell. */
function checkPoints(audit: Audit, stations: readonly Site[]): Map<Site, number> {
  const { testPoints, linkModel, parameters } = audit.scenario;
  const snrPerGain = linkModel.snrPerGain(parameters.wcn.pilotPowerDbm ?? parameters.radio.stationPowerDbm);
  const cells = stations.flatMap((site) => linkModel.gains.cellsOf(site));
  const faced = stations.flatMap((site) => linkModel.gains.rows(site, testPoints));
  const strongestAt = (point: number): number =>
    faced.reduce((best, row, cell) => (row[point] > faced[best][point] ? cell : best), 0);
  const rows = throughTerminals(audit, testPoints, cells, faced, strongestAt);
  const snrs = Array.from(combinedSignals(audit, rows, testPoints.length), (gain) => snrPerGain * gain);
  checkCoverage(audit, snrs);
  return new Map(testPoints.map((site, point) => [site, snrs[point]]));
}

/**
 * From each cell that could be its first server, together with the strongest others that may join, and with the rest at
 * their loads. Of each station, only the strongest cell is worth facing.
 */
function receptionsOf(audit: Audit, { cells, snrPerGain }: CellNetwork, demand: number): Reception[] {
  const { demands, linkModel, parameters } = audit.scenario;
  const { radio, wcn } = parameters;
  const site = demands[demand];
  const terminal = terminalAt(site, radio);
  const ranked = sortedBy(cells, ({ facedGains }) => -facedGains[demand]);
  const leads = [...groupBy(ranked, ({ cell }) => cell.site).values()].map(([lead]) => lead);
  const bearingOf = new Map(leads.map(({ cell }) => [cell.site, linkModel.path(cell.site, site).bearingDeg]));
  return leads.slice(0, isDirectional(terminal) ? FACINGS_TRIED : 1).map((lead) => {
    const heard = ranked.map((use) => {
      const [bearingDeg, facedDeg] = [use, lead].map(({ cell }) => bearingOf.get(cell.site) as number);
      return {
        use,
        snr:
          snrPerGain * use.facedGains[demand] * 10 ** (-terminalLossDb(terminal, bearingDeg, facedDeg) / 10),
      };
    });
    const inTurn = sortedBy(heard, ({ use, snr }) => (use === lead ? -Infinity : -snr));
    const count = wcn.cooperation ? wcn.maxServers : 1;
    const servers = inTurn.slice(0, count);
    const snr = sumOf(servers, (server) => server.snr);
    const uplinkSnr = maxOf(
      servers,
      (server) => server.snr * linkModel.uplinkPerDownlinkSnr(server.use.cell.site, site),
    );
    return {
      snr,
      sinr: snr / (1 + sumOf(inTurn.slice(count), (other) => other.use.load * other.snr)),
      bandwidthMHz: wcn.maxLoad * radio.bandwidthMHz,
      uplinkSpeedMbps: linkModel.uplinkSpeedMbps(uplinkSnr),
    };
  });
}

/** The plan's bandwidths add up to the loads, and the loads give each rate. Nothing is iterated. */
export function checkReuse(audit: Audit, decisions: RadioDecisions, claims: RadioClaims): RadioFacts {
  const { demands, parameters } = audit.scenario;
  const bandMHz = parameters.radio.bandwidthMHz;
  const entries = [...decisions.demands.values()];
  const network = new CellNetwork(audit, decisions.equipped, entries);
  for (const cell of network.cells)
    cell.load = sumOf(cell.demands, (demand) => entries[demand].bandwidthMHz / bandMHz);
  checkCells(audit, network, decisions.built, claims.cells);
  checkDemands(audit, network, decisions, network.listen());
  checkServedRatio(audit, demands, decisions.served);
  verifySectionNames(audit, decisions, () => null);
  if (claims.sections?.length)
    audit.misreport('radio.sections is given, but frequency reuse has no sections.');
  if (!claims.atHeadroom) limitGrowthByAnyServers(audit, network);
  const places = new Map(demands.map((site, demand) => [site, demand]));
  return {
    demandsOf: network.demandsOf,
    demandsAtHeadroomOf: claims.atHeadroom ? checkHeadroomWitness(audit, decisions, claims.atHeadroom) : null,
    mostUsedMHz:
      bandMHz *
      Math.max(
        0,
        maxOf(network.cells, ({ load }) => load),
      ),
    pilotSnr: checkPoints(audit, [...decisions.equipped.values()]),
    receptionsOf: (demand) => receptionsOf(audit, network, places.get(demand) as number),
  };
}
