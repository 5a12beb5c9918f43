import type { CostCategory } from './plan.js';

export interface Violation {
  /** Stable, in upper snake case, such as `LOSS_BUDGET`. */
  code: string;
  message: string;
  /** The site or duct at fault, where there is one. */
  featureId?: string;
}

export interface CheckReport {
  /** Recomputed from the plan's decisions; null if they are too broken to price. */
  objective: number | null;
  costBreakdown: { category: CostCategory; cost: number }[];
  violations: Violation[];
}
