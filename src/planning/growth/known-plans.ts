import { sortedBy } from '../collections.js';
import type { PlanSummary } from '../plan/plan.js';

type Known = Pick<PlanSummary, 'objective' | 'headroom' | 'settings'>;

export const reachOf = (plan: Known): number => plan.headroom?.growthRatio ?? Infinity;
export const costOf = (plan: Known): number => plan.objective ?? Infinity;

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

/** Its own version's neighbours. An earlier version's come before them while none of its own carries the traffic. */
export function startsAmong<Plan extends Known>(
  own: readonly Plan[],
  earlier: readonly Plan[],
  growthRatio: number,
  cooperation: boolean | null,
): Plan[] {
  const lent = cheapestFor(own, growthRatio, cooperation) ? [] : earlier;
  return [lent, own].flatMap((plans) => neighboursOf(plans, growthRatio, cooperation));
}

/** The cheapest of those that were solved at their scenario's own growth and cooperation. */
export function bestAtOwnSettings<Plan extends Known & Pick<PlanSummary, 'overrides'>>(
  plans: readonly Plan[],
): Plan | undefined {
  const own = plans.filter(
    ({ objective, overrides }) =>
      objective !== null && overrides.growthRatio === undefined && overrides.cooperation === undefined,
  );
  return sortedBy(own, costOf).at(0);
}

/** Sums of the same costs in another order differ by less than this share. */
const COST_ROUNDING = 1e-9;

export const isCheaper = (plan: Known, other: Known): boolean =>
  costOf(plan) < costOf(other) * (1 - COST_ROUNDING);
