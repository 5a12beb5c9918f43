import { inexactness } from '../geometry/crs.js';
import { counted, listed } from '../wording.js';
import type { Duct } from './features.js';
import type { Scenario } from './scenario.js';

/** How an import marks a price that it wrote itself. It now writes trenchFactor, but stored projects keep theirs. */
const ESTIMATED_PRICE = 'price, from the class of road';

const paysToDigAgain = ({ existing, costPerM = 0, attributes }: Duct): boolean =>
  Boolean(existing) && costPerM > 0 && attributes?.estimated === ESTIMATED_PRICE;

/** What in a scenario makes its plan's cost or places other than its planner would think. */
export function inputWarnings({ crs, model, ducts }: Scenario): { code: string; message: string }[] {
  const ids = model.startsWith('PON') ? ducts.filter(paysToDigAgain).map(({ id }) => id) : [];
  const messages = {
    CRS_INEXACT: inexactness(crs, 'scenarioOffM'),
    DUCTS_NOT_USED:
      model === 'WCN' &&
      ducts.length > 0 &&
      `The model WCN places stations alone, so the cost has no fiber in it, and ${counted(ducts.length, 'duct')} went unused. Add an OLT, and choose PON_WCN.`,
    EXISTING_DUCT_PRICED:
      ids.length > 0 &&
      `A price that was estimated for digging is still paid on ${counted(ids.length, 'existing duct')}: ${listed(ids)}. Clear their own price to pay that of existing duct.`,
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}
