import type { Instance } from '../../instance.js';
import { equipmentBill, pieces } from '../../plan/bill.js';
import type { BillItem } from '../../plan/plan.js';
import type { Site } from '../../scenario/features.js';
import type { Mast } from '../../scenario/parameters/aiming.js';
import { buildCost } from '../../scenario/roles.js';

const givenSectors = ({ linkModel }: Instance, site: Site): number => linkModel.gains.cellsOf(site).length;

/** The station, its sectors and its site; zero if it exists. */
export function stationCostAt(
  scenario: Instance,
  site: Site,
  sectorCount = givenSectors(scenario, site),
): number {
  const { prices } = scenario;
  return buildCost(site, prices.station + prices.sector * sectorCount);
}

/** `mast` is one that the plan buys. */
export function stationBill(scenario: Instance, site: Site, mast?: Mast): BillItem[] {
  const { prices } = scenario;
  const isPaid = prices.sector > 0 && site.state !== 'EXISTING';
  return [
    ...equipmentBill('STATIONS', 'Station', prices.station, site),
    ...(isPaid ? [pieces('STATIONS', 'Sector', givenSectors(scenario, site), prices.sector)] : []),
    ...(mast ? [pieces('STATIONS', `Mast, ${mast.heightM} m`, 1, mast.cost)] : []),
  ];
}
