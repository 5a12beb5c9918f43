import { maxOf, range, sortedBy } from '../collections.js';
import { OPTIMALITY_GAP } from '../models/solve-run.js';
import type { Plan, PlanStatus } from '../plan/plan.js';

/** Extra solves for each mode, just past the end of a step, to find where the next one starts. */
const REFINEMENTS = 4;
const JUST_PAST = 1.002;

export interface CurveRequest {
  fromGrowthRatio: number;
  toGrowthRatio: number;
  points: number;
  /** Null for a model that has no cooperation. */
  modes: (boolean | null)[];
}

/** `Ref` stands for a plan. */
export interface CurveSeries<Ref> {
  cooperation: boolean | null;
  points: {
    growthRatio: number;
    status: PlanStatus;
    cost: number | null;
    bound: number | null;
    plan: Ref | null;
  }[];
  steps: { fromGrowthRatio: number; toGrowthRatio: number; cost: number; stationCount: number; plan: Ref }[];
  /** From here on no plan exists, if that was proven. */
  infeasibleFromGrowthRatio: number | null;
}

/** Null if the work was cancelled. */
export type PointSolver = (growthRatio: number, cooperation: boolean | null) => Promise<Plan | null>;

const reachOf = (plan: Plan): number => plan.headroom?.growthRatio ?? Infinity;
const costOf = (plan: Plan): number => plan.objective ?? Infinity;

/** A plan serves every G_ρ up to its headroom, and one made without cooperation also serves with it. */
function cheapestFor(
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

function stepsOf(
  plans: readonly Plan[],
  request: CurveRequest,
  cooperation: boolean | null,
): CurveSeries<Plan>['steps'] {
  const steps: CurveSeries<Plan>['steps'] = [];
  for (
    let from = request.fromGrowthRatio;
    from < request.toGrowthRatio;
    from = steps[steps.length - 1].toGrowthRatio
  ) {
    const plan = cheapestFor(plans, steps.length > 0 ? from * (1 + 1e-9) : from, cooperation);
    if (!plan) break;
    const stationCount = (plan.radio?.stations ?? plan.pon?.stations ?? plan.relays ?? []).length;
    steps.push({
      fromGrowthRatio: from,
      toGrowthRatio: Math.min(reachOf(plan), request.toGrowthRatio),
      cost: costOf(plan),
      stationCount,
      plan,
    });
  }
  return steps;
}

function gridOf({ fromGrowthRatio, toGrowthRatio, points }: CurveRequest): number[] {
  return range(points).map((index) =>
    Number((fromGrowthRatio + (index * (toGrowthRatio - fromGrowthRatio)) / (points - 1)).toPrecision(6)),
  );
}

/** Solves upward, and skips each point that the last plan already carries. Returns what this mode solved. */
async function explore(
  request: CurveRequest,
  cooperation: boolean | null,
  solve: PointSolver,
): Promise<Plan[]> {
  const plans: Plan[] = [];
  const attempt = async (growthRatio: number): Promise<Plan | null> => {
    const plan = await solve(growthRatio, cooperation);
    if (plan) plans.push(plan);
    return plan;
  };
  for (const growthRatio of gridOf(request)) {
    if (cheapestFor(plans, growthRatio, cooperation)) continue;
    const plan = await attempt(growthRatio);
    if (!plan) return plans;
    if (plan.status !== 'INFEASIBLE') continue;
    const edge = plan.findings.find(({ parameter }) => parameter === 'growthRatio')?.suggestedValue;
    if (edge && edge >= request.fromGrowthRatio && !cheapestFor(plans, edge, cooperation))
      await attempt(edge);
    break;
  }
  for (let extra = 0; extra < REFINEMENTS; extra++) {
    const steps = stepsOf(plans, request, cooperation);
    const untried = steps
      .slice(1)
      .filter(
        (step) =>
          !plans.some(
            ({ settings }) => Math.abs(settings.growthRatio / step.fromGrowthRatio - 1) < 2 * (JUST_PAST - 1),
          ),
      );
    // The widest and highest step is the likeliest to hide another.
    const next = sortedBy(
      untried,
      (step) =>
        -(step.cost - steps[steps.indexOf(step) - 1].cost) * (step.toGrowthRatio - step.fromGrowthRatio),
    ).at(0);
    if (!next || !(await attempt(Number((next.fromGrowthRatio * JUST_PAST).toPrecision(6))))) break;
  }
  return plans;
}

function seriesOf(
  plans: readonly Plan[],
  request: CurveRequest,
  cooperation: boolean | null,
): CurveSeries<Plan> {
  // What is proven with cooperation holds without it too, and what is proven for less traffic holds for more.
  const provers = plans.filter(
    ({ settings }) => settings.cooperation === cooperation || settings.cooperation,
  );
  const proofs = provers
    .filter(({ status }) => status === 'INFEASIBLE')
    .map(({ settings }) => settings.growthRatio);
  const infeasibleFromGrowthRatio = proofs.length > 0 ? Math.min(...proofs) : null;
  const points = gridOf(request).map((growthRatio): CurveSeries<Plan>['points'][number] => {
    const plan = cheapestFor(plans, growthRatio, cooperation);
    const bound = Math.max(
      0,
      maxOf(provers, (other) => (other.settings.growthRatio <= growthRatio ? (other.bound ?? 0) : 0)),
    );
    if (plan)
      return {
        growthRatio,
        status: bound >= costOf(plan) * (1 - OPTIMALITY_GAP) ? 'OPTIMAL' : 'FEASIBLE',
        cost: plan.objective,
        bound,
        plan,
      };
    const isProven = growthRatio >= (infeasibleFromGrowthRatio ?? Infinity);
    return {
      growthRatio,
      status: isProven ? 'INFEASIBLE' : 'UNKNOWN',
      cost: null,
      bound: isProven ? null : bound,
      plan: null,
    };
  });
  return { cooperation, points, steps: stepsOf(plans, request, cooperation), infeasibleFromGrowthRatio };
}

/** Cost against G_ρ. Each point takes the cheapest plan found anywhere that carries it, so cost never falls as G_ρ rises. */
export async function costCurve(request: CurveRequest, solve: PointSolver): Promise<CurveSeries<Plan>[]> {
  const plans = (
    await Promise.all(request.modes.map((cooperation) => explore(request, cooperation, solve)))
  ).flat();
  return request.modes.map((cooperation) => seriesOf(plans, request, cooperation));
}
