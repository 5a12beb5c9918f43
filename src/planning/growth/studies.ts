// Curves and roll-outs on the calling thread, for the library. The server runs the same steps as jobs.
import type { z } from 'zod';
import { throwIfAny } from '../input-error.js';
import type { SolveHooks } from '../models/solve-hooks.js';
import type { Plan } from '../plan/plan.js';
import { resolveScenario } from '../scenario-schema.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { schemaProblems } from '../schema-problems.js';
import { resolveSettings, type SolveOptions } from '../settings.js';
import { solveScenario } from '../solve.js';
import { costCurve, type CurveSeries } from './cost-curve.js';
import { startsAmong } from './known-plans.js';
import {
  assertStudyFits,
  CURVE_SOLVE_SECONDS,
  curveModes,
  curveSchema,
  ROLLOUT_SOLVE_SECONDS,
  rolloutSchema,
} from './requests.js';
import { planRollout, type Rollout } from './rollout.js';
import { TimeBudget } from './time-budget.js';

export type CurveOptions = z.input<typeof curveSchema> &
  Omit<SolveOptions, 'growthRatio' | 'cooperation' | 'keptStationIds'>;
export type RolloutOptions = z.input<typeof rolloutSchema> &
  Omit<SolveOptions, 'growthRatio' | 'keptStationIds'>;

/** Cost against G_ρ, in one series for each cooperation mode. `timeLimitSeconds` is for each solve. */
export async function solveCostCurve(
  file: ScenarioFile,
  asked: CurveOptions,
  hooks: SolveHooks = {},
): Promise<CurveSeries<Plan>[]> {
  assertStudyFits('COST_CURVE', file.model, 'model');
  throwIfAny(schemaProblems(curveSchema, asked));
  const { fromGrowthRatio, toGrowthRatio, points, cooperationModes, totalTimeLimitSeconds, ...options } =
    asked;
  const settings = resolveSettings(resolveScenario(file), {
    timeLimitSeconds: CURVE_SOLVE_SECONDS,
    ...options,
    cooperation: cooperationModes?.[0],
  });
  const modes = curveModes(settings, cooperationModes);
  const budget = new TimeBudget(settings.timeLimitSeconds, totalTimeLimitSeconds);
  return costCurve(
    { fromGrowthRatio, toGrowthRatio, points, modes },
    async ({ growthRatio, cooperation, solved, solvesLeft }) => {
      if (budget.isSpent || hooks.isCancelled?.()) return null;
      const startPlans = startsAmong(solved, hooks.startPlans ?? [], growthRatio, cooperation);
      const own = {
        growthRatio,
        cooperation: cooperation ?? undefined,
        timeLimitSeconds: budget.secondsFor(solvesLeft),
      };
      return solveScenario(file, { ...options, ...own }, { ...hooks, startPlans });
    },
  );
}

/** Nested plans of least present cost. Null if it was cancelled. */
export async function solveRollout(
  file: ScenarioFile,
  asked: RolloutOptions,
  hooks: SolveHooks = {},
): Promise<Rollout<Plan> | null> {
  assertStudyFits('ROLLOUT', file.model, 'model');
  throwIfAny(schemaProblems(rolloutSchema, asked));
  const { phases, discountRate, totalTimeLimitSeconds, ...options } = asked;
  return planRollout(
    file,
    {
      phases,
      discountRate,
      totalTimeLimitSeconds,
      options: { timeLimitSeconds: ROLLOUT_SOLVE_SECONDS, ...options },
    },
    hooks,
  );
}
