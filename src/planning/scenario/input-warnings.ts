import { sumOf } from '../collections.js';
import { inexactness } from '../geometry/crs.js';
import { counted, listed, megabits } from '../wording.js';
import type { Duct } from './features.js';
import { lineRateOf } from './parameters/pon.js';
import type { Scenario } from './scenario.js';

/** How an import marks a price that it wrote itself. It now writes trenchFactor, but stored projects keep theirs. */
const ESTIMATED_PRICE = 'price, from the class of road';

const paysToDigAgain = ({ existing, costPerM = 0, attributes }: Duct): boolean =>
  Boolean(existing) && costPerM > 0 && attributes?.estimated === ESTIMATED_PRICE;

/** The default capacity is above both line rates. It is passed over while all traffic together would fit one real port. */
function lineRateMessage(
  { sites, parameters: { pon, growthRatio } }: Scenario,
  isStated: boolean,
): string | false {
  const { system, mbps } = lineRateOf(pon.opticalClass);
  const canBind = isStated || growthRatio * sumOf(sites, ({ demandMbps = 0 }) => demandMbps) > mbps;
  return (
    canBind &&
    pon.portCapacityMbps > mbps &&
    `A port may carry ${megabits(pon.portCapacityMbps)} here, but the optical class ${pon.opticalClass.replace('_PLUS', '+')} is ${system}, whose line rate is ${megabits(mbps)}. Lower the port capacity${system === 'GPON' ? ', or choose a class of XGS-PON, such as N1' : ''}.`
  );
}

/** What in a scenario makes its plan's cost or places other than its planner would think. */
export function inputWarnings(
  scenario: Scenario,
  { hasFiber, statesPortCapacity }: { hasFiber: boolean; statesPortCapacity: boolean },
): { code: string; message: string }[] {
  const { crs, model, ducts } = scenario;
  const ids = hasFiber ? ducts.filter(paysToDigAgain).map(({ id }) => id) : [];
  const messages = {
    CRS_INEXACT: inexactness(crs, 'scenarioOffM'),
    DUCTS_NOT_USED:
      model === 'WCN' &&
      ducts.length > 0 &&
      `The model WCN places stations alone, so the cost has no fiber in it, and ${counted(ducts.length, 'duct')} went unused. Add an OLT, and choose PON_WCN.`,
    PORT_ABOVE_LINE_RATE: hasFiber && lineRateMessage(scenario, statesPortCapacity),
    EXISTING_DUCT_PRICED:
      ids.length > 0 &&
      `A price that was estimated for digging is still paid on ${counted(ids.length, 'existing duct')}: ${listed(ids)}. Clear their own price to pay that of existing duct.`,
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}
