import type { Audit } from '../../../checking/audit.js';
import { agrees } from '../../../checking/verifier.js';
import { maxOf, sortedBy, sumOf } from '../../../collections.js';
import { beamwidthDeg } from '../../../radio/antenna.js';
import type { Site } from '../../../scenario/features.js';
import { CellNetwork, cellName, type CellUse, type Heard } from './cell-network.js';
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

/** Returns each point's linear SNR. */
function checkPoints(audit: Audit, stations: readonly Site[]): Map<Site, number> {
  const { testPoints, linkModel, parameters } = audit.scenario;
  const snrPerGain = linkModel.snrPerGain(parameters.wcn.pilotPowerDbm ?? parameters.radio.stationPowerDbm);
  const rows = stations.flatMap((site) => linkModel.gains.rows(site, testPoints));
  const snrs = Array.from(combinedSignals(audit, rows, testPoints.length), (gain) => snrPerGain * gain);
  checkCoverage(audit, snrs);
  return new Map(testPoints.map((site, point) => [site, snrs[point]]));
}

/** From the strongest cells that may serve it together, with all others at their loads. */
function receptionOf(audit: Audit, { cells, snrPerGain }: CellNetwork, demand: number): Reception {
  const { radio, wcn } = audit.scenario.parameters;
  const ranked = sortedBy(cells, ({ gains }) => -gains[demand]);
  const count = wcn.cooperation ? wcn.maxServers : 1;
  const snr = snrPerGain * sumOf(ranked.slice(0, count), ({ gains }) => gains[demand]);
  const interference = snrPerGain * sumOf(ranked.slice(count), ({ load, gains }) => load * gains[demand]);
  return { snr, sinr: snr / (1 + interference), bandwidthMHz: wcn.maxLoad * radio.bandwidthMHz };
}

/** The plan's bandwidths add up to the loads, and the loads give each rate. Nothing is iterated. */
export function checkReuse(audit: Audit, decisions: RadioDecisions, claims: RadioClaims): RadioFacts {
  const { demands, parameters } = audit.scenario;
  const bandMHz = parameters.radio.bandwidthMHz;
  const stations = [...decisions.built.keys()];
  const entries = [...decisions.demands.values()];
  const network = new CellNetwork(audit, stations, entries);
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
    pilotSnr: checkPoints(audit, stations),
    receptionOf: (demand) => receptionOf(audit, network, places.get(demand) as number),
  };
}
