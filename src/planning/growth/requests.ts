// What a cost curve and a roll-out may be asked.
import { z } from 'zod';
import { InputError } from '../input-error.js';
import { isAble, MODEL_NAMES } from '../models/declarations.js';
import type { SolveSettings } from '../plan/plan.js';
import { growthRatioSchema } from '../scenario/parameters/index.js';
import type { ModelName } from '../scenario/scenario.js';

export const CURVE_SOLVE_SECONDS = 7;
export const ROLLOUT_SOLVE_SECONDS = 15;
export const MOST_PHASES = 12;
export const MOST_SWEEP_POINTS = 64;

const totalTimeLimitSeconds = z.number().min(1).optional();

export const curveSchema = z
  .object({
    fromGrowthRatio: growthRatioSchema,
    toGrowthRatio: growthRatioSchema,
    points: z.int().min(2).max(MOST_SWEEP_POINTS),
    totalTimeLimitSeconds,
    cooperationModes: z.array(z.boolean()).min(1).optional(),
  })
  .refine((curve) => curve.toGrowthRatio > curve.fromGrowthRatio, {
    path: ['toGrowthRatio'],
    error: 'must be above fromGrowthRatio',
  });

export const rolloutSchema = z.object({
  totalTimeLimitSeconds,
  discountRate: z.number().min(0).max(1),
  phases: z
    .array(z.object({ year: z.number().min(0).max(9999), growthRatio: growthRatioSchema }))
    .min(1)
    .max(MOST_PHASES)
    .refine(
      (phases) =>
        phases
          .slice(1)
          .every(
            (phase, index) =>
              phase.year > phases[index].year && phase.growthRatio >= phases[index].growthRatio,
          ),
      {
        error: 'must have rising years, and growth ratios that do not fall',
      },
    ),
});

const STUDIES = { COST_CURVE: 'A cost curve', ROLLOUT: 'A roll-out' };

export function assertStudyFits(study: keyof typeof STUDIES, model: ModelName, field: string): void {
  if (isAble(model, study)) return;
  const message = `${STUDIES[study]} is for ${MODEL_NAMES.filter((name) => isAble(name, study)).join(', ')}, and this scenario's model is ${model}.`;
  throw new InputError({ code: 'INVALID_VALUE', field, message });
}

/** The series of a curve: both modes unless some are asked for, and one for a model that has no cooperation. */
export function curveModes({ cooperation }: SolveSettings, asked: boolean[] | undefined): (boolean | null)[] {
  return cooperation === null ? [null] : [...new Set(asked ?? [true, false])];
}
