// The plan does not say what a smaller budget would build, so such a point is held only to what is possible.
import { z } from 'zod';
import { exceeds, type Audit } from '../../../checking/audit.js';
import { agrees } from '../../../checking/verifier.js';
import { range, sortedBy, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';

/** The curve has a point at each of this many even steps. */
const CURVE_STEPS = 5;

export const servicePointSchema = z.object({
  budget: z.number(),
  cost: z.number(),
  servedPoints: z.int(),
  servedWeight: z.number(),
});
type ServicePoint = z.output<typeof servicePointSchema>;

/** `weights` are those of all points, in rising order. */
function isPossible(
  { budget, cost, servedPoints, servedWeight }: ServicePoint,
  weights: readonly number[],
): boolean {
  if (cost < 0 || exceeds(cost, budget) || servedPoints < 0 || servedPoints > weights.length) return false;
  const least = sumOf(weights.slice(0, servedPoints), Number);
  const most = sumOf(weights.slice(weights.length - servedPoints), Number);
  return agrees(servedWeight, Math.max(least, Math.min(most, servedWeight)));
}

/** `own` is the plan itself, with the whole budget. A budget that buys no layout has no point. */
export function checkServiceCurve(
  audit: Audit,
  curve: readonly ServicePoint[],
  { budget: wholeBudget, ...own }: ServicePoint,
  points: readonly Site[],
): void {
  if (curve.length === 0) return;
  const weights = sortedBy(
    points.map(({ weight }) => weight ?? 1),
    Number,
  );
  const budgets = range(CURVE_STEPS, 1).map((step) => (wholeBudget * step) / CURVE_STEPS);
  for (const point of curve) {
    const name = `the service for a budget of ${point.budget}`;
    const step = budgets.findIndex((budget) => agrees(point.budget, budget));
    budgets.splice(0, step + 1);
    if (step < 0) audit.misreport(`coverage.serviceByBudget has an entry too many: ${name}.`);
    else if (point.budget >= own.cost) audit.verifyFields(name, point, own);
    else if (!isPossible(point, weights)) audit.misreport(`No layout gives ${name} as it is stated.`);
  }
  if (budgets.length > 0) audit.misreport('coverage.serviceByBudget lacks the service for the whole budget.');
}
