// With reuse, more traffic may be carried by other servers than today's, so headroom does not follow from the plan alone.
import type { Audit } from '../../../checking/audit.js';
import { sortedBy, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import { CellNetwork, cellName } from './cell-network.js';
import { checkServedRatio, trafficMbps, type RadioDecisions } from './check-service.js';
import { checkSpeeds } from './check-speeds.js';
import type { HeadroomClaims } from './radio-claims.js';

/**
 * Let f(ℓ) be the loads that today's traffic needs when cells interfere at the loads ℓ. It rises with ℓ, so if
 * k f(ℓ) ≤ ℓ, then k times the traffic settles at no more than ℓ. One step of the load iteration from the stated loads
 * therefore proves the headroom. Returns the demands that each station serves then.
 */
export function checkHeadroomWitness(
  audit: Audit,
  { equipped, demands }: RadioDecisions,
  claims: HeadroomClaims,
): Map<Site, Set<Site>> {
  const { linkModel, parameters } = audit.scenario;
  const sites = audit.scenario.demands;
  const changed = audit.bySite(claims.demands, 'DEMAND');
  const entries = [...demands].map(([site, entry]) => changed.get(site) ?? entry);
  const network = new CellNetwork(audit, equipped, entries, 'At the headroom, ');
  const served = new Set(sites.filter((_, demand) => network.servers[demand].length > 0));
  checkServedRatio(audit, sites, served, ' at the headroom');
  audit.verifyList(
    'radio.atHeadroom.cells',
    claims.cells,
    cellName,
    network.cells.map((use) => ({
      name: use.name,
      figures: {},
      featureId: use.cell.site.id,
      verifyRest: ({ load }) => void (use.load = load),
    })),
  );
  const shares = network.listen().map(({ snr, disturbance }, demand) => {
    checkSpeeds(audit, network, demand, { snr, disturbance });
    const demandMbps = trafficMbps(audit, [sites[demand]]);
    return (
      demandMbps && demandMbps / (parameters.radio.bandwidthMHz * linkModel.efficiency(snr / disturbance))
    );
  });
  for (const { cell, name, load, demands: own } of network.cells) {
    audit.atMost(
      'CELL_LOAD',
      `At the headroom, the load of ${name}`,
      load,
      parameters.wcn.maxLoad,
      cell.site.id,
    );
    const neededLoad = sumOf(own, (demand) => shares[demand]);
    if (neededLoad > 0) audit.growthLimits.add('CELL_LOAD', load / neededLoad);
  }
  return network.demandsOf;
}

/**
 * For a plan with no witness: a factor on the traffic that no servers can pass. Each served demand fills at least one
 * cell's band at its best SNR with no interference, and those that are served are at best the most efficient.
 */
export function limitGrowthByAnyServers(audit: Audit, { cells, snrPerGain }: CellNetwork): void {
  const { demands, linkModel, parameters } = audit.scenario;
  const { radio, wcn } = parameters;
  const total = new Float64Array(demands.length);
  const strongest = new Float64Array(demands.length);
  for (const { facedGains: gains } of cells) {
    for (let demand = 0; demand < gains.length; demand++) {
      total[demand] += gains[demand];
      strongest[demand] = Math.max(strongest[demand], gains[demand]);
    }
  }
  const mostServers = wcn.cooperation ? wcn.maxServers : 1;
  const options = demands.map((site, demand) => ({
    demandMbps: trafficMbps(audit, [site]),
    efficiency: linkModel.efficiency(snrPerGain * Math.min(total[demand], mostServers * strongest[demand])),
  }));
  let dueMbps = wcn.servedRatio * trafficMbps(audit, demands);
  let leastMHz = 0;
  for (const { demandMbps, efficiency } of sortedBy(options, (option) => -option.efficiency)) {
    const servedMbps = Math.min(dueMbps, demandMbps);
    if (efficiency > 0) leastMHz += servedMbps / efficiency;
    dueMbps -= servedMbps;
  }
  audit.growthLimits.areExact = false;
  audit.growthLimits.add(
    'CELL_LOAD',
    leastMHz > 0 ? (cells.length * wcn.maxLoad * radio.bandwidthMHz) / leastMHz : Infinity,
  );
}
