import type { Instance } from '../../instance.js';
import { equipmentBill, pieces } from '../../plan/bill.js';
import type { BillItem } from '../../plan/plan.js';
import type { Site } from '../../scenario/features.js';
import { buildCost } from '../../scenario/roles.js';

const sectorCount = ({ linkModel }: Instance, site: Site): number => linkModel.gains.cellsOf(site).length;

/** The station, its sectors and its site; zero if it exists. */
export function stationCostAt(scenario: Instance, site: Site): number {
  const { stationCost, sectorCost } = scenario.parameters.wcn;
  return buildCost(site, stationCost + sectorCost * sectorCount(scenario, site));
}

export function stationBill(scenario: Instance, site: Site): BillItem[] {
  const { stationCost, sectorCost } = scenario.parameters.wcn;
  const isPaid = sectorCost > 0 && site.state !== 'EXISTING';
  return [
    ...equipmentBill('STATIONS', 'Station', stationCost, site),
    ...(isPaid ? [pieces('STATIONS', 'Sector', sectorCount(scenario, site), sectorCost)] : []),
  ];
}
