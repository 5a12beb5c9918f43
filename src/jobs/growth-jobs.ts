import { z } from 'zod';
import {
  costCurve,
  type CurveRequest,
  type CurveSeries,
  type PointSolver,
} from '../planning/growth/cost-curve.js';
import type { Rollout, RolloutRequest, Schedule } from '../planning/growth/rollout.js';
import { InputError, throwIfAny } from '../planning/input-error.js';
import type { Plan, SolveSettings } from '../planning/plan/plan.js';
import { growthRatioSchema } from '../planning/scenario/parameters/index.js';
import type { ModelName } from '../planning/scenario/scenario.js';
import { schemaProblems } from '../planning/schema-problems.js';
import type { SolveOptions } from '../planning/settings.js';
import type { Queries } from '../store/database/database.js';
import type { Job, ScenarioVersion } from '../store/generated/client.js';
import { storePlan } from '../store/plans.js';
import { definitionOf } from '../store/versions.js';
import type { JobContext, JobHandler } from './job.js';
import { checkedSettings, MOST_SWEEP_POINTS, optionsOf, versionJob, type SolveTools } from './solve-jobs.js';
import { hardLimitSeconds, solveInThread } from './threads/solve-in-thread.js';

export const CURVE_SOLVE_SECONDS = 7;
export const ROLLOUT_SOLVE_SECONDS = 15;
export const MOST_PHASES = 12;

/** Plans are named by their ids. */
export type StoredCurve = { series: CurveSeries<string>[] };
export type StoredRollout = Rollout<string>;

type CurveJob = CurveRequest & { settings: SolveSettings };

const curveSchema = z
  .object({
    fromGrowthRatio: growthRatioSchema,
    toGrowthRatio: growthRatioSchema,
    points: z.int().min(2).max(MOST_SWEEP_POINTS),
    cooperationModes: z.array(z.boolean()).min(1).optional(),
  })
  .refine((curve) => curve.toGrowthRatio > curve.fromGrowthRatio, {
    path: ['toGrowthRatio'],
    error: 'must be above fromGrowthRatio',
  });

const rolloutSchema = z.object({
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

function assertModel(version: ScenarioVersion, what: string, models: readonly ModelName[]): void {
  const { model } = definitionOf(version);
  if (!models.includes(model))
    throw new InputError({
      code: 'INVALID_VALUE',
      field: 'scenarioId',
      message: `${what} is for ${models.join(', ')}, and this scenario's model is ${model}.`,
    });
}

export async function startCurve(
  tools: SolveTools,
  version: ScenarioVersion,
  input: z.input<typeof curveSchema> & SolveOptions,
): Promise<Job> {
  assertModel(version, 'A cost curve', ['PON_WCN', 'WCN', 'PON', 'RELAY_CHAINS', 'MESH']);
  throwIfAny(schemaProblems(curveSchema, input));
  const { fromGrowthRatio, toGrowthRatio, points, cooperationModes, ...options } = input;
  const [settings] = await checkedSettings(tools, version, [
    {
      timeLimitSeconds: Math.min(CURVE_SOLVE_SECONDS, tools.mostSolveSeconds),
      ...options,
      cooperation: cooperationModes?.[0],
    },
  ]);
  const modes = settings.cooperation === null ? [null] : [...new Set(cooperationModes ?? [true, false])];
  const request: CurveJob = { fromGrowthRatio, toGrowthRatio, points, modes, settings };
  return tools.queue.addOne(versionJob('COST_CURVE', version, request));
}

export async function startRollout(
  tools: SolveTools,
  version: ScenarioVersion,
  input: z.input<typeof rolloutSchema> & SolveOptions,
): Promise<Job> {
  assertModel(version, 'A roll-out', ['PON_WCN']);
  throwIfAny(schemaProblems(rolloutSchema, input));
  const { phases, discountRate, ...options } = input;
  const [settings] = await checkedSettings(tools, version, [
    { timeLimitSeconds: Math.min(ROLLOUT_SOLVE_SECONDS, tools.mostSolveSeconds), ...options },
  ]);
  const request: RolloutRequest = { phases, discountRate, options: optionsOf(settings) };
  return tools.queue.addOne(versionJob('ROLLOUT', version, request));
}

/** Stores each distinct plan once, as part of the job, and returns its id. */
async function partStore(
  job: Job,
  { database, snapshots }: JobContext,
): Promise<{
  version: ScenarioVersion;
  idsOf: (queries: Queries, plans: readonly Plan[]) => Promise<(plan: Plan) => string>;
}> {
  const version = await database.prisma.scenarioVersion.findUniqueOrThrow({
    where: { id: job.versionId ?? '' },
  });
  const owner = { version, sites: await snapshots.sites(version), jobId: job.id, isPart: true };
  return {
    version,
    async idsOf(queries, plans) {
      const ids = new Map<Plan, string>();
      for (const plan of new Set(plans)) ids.set(plan, (await storePlan(queries, owner, plan)).id);
      return (plan) => ids.get(plan) as string;
    },
  };
}

export const runCurveJob: JobHandler = async (job, context) => {
  const { pool, signal, onProgress, snapshots } = context;
  const request = job.request as unknown as CurveJob;
  const { version, idsOf } = await partStore(job, context);
  const [file, startedMs] = [await snapshots.file(version), performance.now()];
  const terrainMemo = await snapshots.terrainMemo(version);
  let solveCount = 0;
  const solve: PointSolver = async (growthRatio, cooperation) => {
    if (signal.aborted) return null;
    onProgress({
      phase: `Solve ${++solveCount}, at a growthRatio of ${growthRatio}`,
      seconds: (performance.now() - startedMs) / 1000,
      objective: null,
      bound: null,
    });
    return solveInThread(pool, file, optionsOf({ ...request.settings, growthRatio, cooperation }), {
      signal,
      terrainMemo,
    });
  };
  const series = await costCurve(request, solve);
  return {
    wasCancelled: signal.aborted,
    async store(queries): Promise<StoredCurve> {
      const idOf = await idsOf(
        queries,
        series.flatMap(({ steps, points }) => [...steps, ...points].flatMap(({ plan }) => plan ?? [])),
      );
      return {
        series: series.map((one) => ({
          ...one,
          points: one.points.map((point) => ({ ...point, plan: point.plan && idOf(point.plan) })),
          steps: one.steps.map((step) => ({ ...step, plan: idOf(step.plan) })),
        })),
      };
    },
  };
};

export const runRolloutJob: JobHandler = async (job, context) => {
  const { pool, signal, onProgress, snapshots } = context;
  const request = job.request as unknown as RolloutRequest;
  const { version, idsOf } = await partStore(job, context);
  const limitSeconds = 4 * request.phases.length * hardLimitSeconds(request.options.timeLimitSeconds ?? 0);
  const { output } = await pool.run(
    'rollout',
    { file: await snapshots.file(version), request, terrainMemo: await snapshots.terrainMemo(version) },
    { signal, onProgress, hardLimitSeconds: limitSeconds },
  );
  if (!output && !signal.aborted)
    throw new InputError({
      code: 'TIME_LIMIT',
      message: `The roll-out did not end within ${limitSeconds} s.`,
    });
  return {
    wasCancelled: !output,
    async store(queries): Promise<StoredRollout | null> {
      if (!output) return null;
      const { best, buildAllNow, stepByStep, bound } = output;
      const idOf = await idsOf(
        queries,
        [best, buildAllNow, stepByStep].flatMap((schedule) => schedule?.phases.map(({ plan }) => plan) ?? []),
      );
      const stored = (schedule: Schedule<Plan>): Schedule<string> => ({
        ...schedule,
        phases: schedule.phases.map((phase) => ({ ...phase, plan: idOf(phase.plan) })),
      });
      return {
        bound,
        best: stored(best),
        buildAllNow: stored(buildAllNow),
        stepByStep: stepByStep && stored(stepByStep),
      };
    },
  };
};
