import { sortedBy } from '../collections.js';
import type { PlanSummary } from '../plan/plan.js';

type Known = Pick<PlanSummary, 'objective' | 'headroom' | 'settings' | 'warnings'>;

export const reachOf = (plan: Known): number => plan.headroom?.growthRatio ?? Infinity;
export const costOf = (plan: Known): number => plan.objective ?? Infinity;

/** Its bound holds for its own division, and says nothing of a plan on one band. */
export const isDividedAutomatically = ({ warnings }: Known): boolean =>
  warnings.some(({ code }) => code === 'AREA_DIVIDED');

/** A plan serves every G_ρ up to its headroom, and one made without cooperation also serves with it. */
export function cheapestFor<Plan extends Known>(
  plans: readonly Plan[],
  growthRatio: number,
  cooperation: boolean | null,
): Plan | undefined {
  const able = plans.filter(
    (plan) =>
      plan.objective !== null && reachOf(plan) >= growthRatio && (cooperation || !plan.settings.cooperation),
  );
  return sortedBy(
    sortedBy(able, (plan) => -reachOf(plan)),
    costOf,
  )[0];
}

/** The plans that are the cheapest for some traffic. */
export function frontierOf<Plan extends Known>(plans: readonly Plan[]): Plan[] {
  return plans.filter((plan) => cheapestFor(plans, reachOf(plan), plan.settings.cooperation) === plan);
}

/** Where a solve should start: the cheapest plan that carries its traffic, and the one that falls least short. */
export function neighboursOf<Plan extends Known>(
  plans: readonly Plan[],
  growthRatio: number,
  cooperation: boolean | null,
): Plan[] {
  const carrying = cheapestFor(plans, growthRatio, cooperation) ?? cheapestFor(plans, growthRatio, true);
  const short = plans.filter((plan) => plan.objective !== null && reachOf(plan) < growthRatio);
  const [nearest] = sortedBy(sortedBy(short, costOf), (plan) => -reachOf(plan));
  return [carrying, nearest].filter((plan) => plan !== undefined);
}
