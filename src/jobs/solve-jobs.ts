import { frontierOf, neighboursOf } from '../planning/growth/known-plans.js';
import { MOST_SWEEP_POINTS } from '../planning/growth/requests.js';
import { InputError, throwIfAny } from '../planning/input-error.js';
import { MODELS } from '../planning/models/registry.js';
import type { Plan, SolveSettings } from '../planning/plan/plan.js';
import { radioProblems } from '../planning/radio/radio-problems.js';
import { resolveScenario } from '../planning/scenario-schema.js';
import { resolveSettings, type SolveOptions } from '../planning/settings.js';
import type { Database } from '../store/database/database.js';
import type { Job, ScenarioVersion, Sweep } from '../store/generated/client.js';
import { hashOf } from '../store/hashing.js';
import { storePlan } from '../store/plans.js';
import type { Snapshots } from '../store/snapshots.js';
import type { JobContext, JobHandler } from './job.js';
import type { JobQueue, NewJob } from './job-queue.js';
import { SOLVER_DIGEST } from './solver-digest.js';
import { earlierPlansOf, plansOf } from './stored-plans.js';
import { solveInThread } from './threads/solve-in-thread.js';

export interface SolveTools {
  database: Database;
  queue: JobQueue;
  snapshots: Snapshots;
  mostSolveSeconds: number;
}

/** With `fresh`, no stored plan is started from, so the result depends on the version and the settings alone. */
export type JobOptions = SolveOptions & { fresh?: boolean };

/** Without `start`, a solve starts from the plans of the last version that has any. */
type SolveRequest = SolveSettings & { start?: 'NOTHING' | 'NEIGHBOURS' };

export interface SweepOptions extends Omit<JobOptions, 'growthRatio' | 'cooperation'> {
  growthRatios: number[];
  cooperationModes?: boolean[];
}

export function settingsOfJob(job: Job): SolveSettings {
  const { growthRatio, cooperation, method, engine, seed, timeLimitSeconds } =
    job.request as unknown as SolveSettings;
  return { growthRatio, cooperation, method, engine, seed, timeLimitSeconds };
}

export function optionsOf({ cooperation, ...settings }: SolveSettings): SolveOptions {
  return { ...settings, cooperation: cooperation ?? undefined };
}

/** Refuses now what a worker would only refuse later. */
export async function checkedSettings(
  tools: SolveTools,
  version: ScenarioVersion,
  requests: readonly SolveOptions[],
): Promise<SolveSettings[]> {
  const scenario = resolveScenario(await tools.snapshots.file(version, { keys: [] }));
  throwIfAny([...MODELS[scenario.model].requirements(scenario), ...radioProblems(scenario)]);
  return requests.map((options) => {
    const settings = resolveSettings(scenario, options);
    if ((options.timeLimitSeconds ?? 0) > tools.mostSolveSeconds) {
      const message = `timeLimitSeconds is ${settings.timeLimitSeconds}, above this server's limit of ${tools.mostSolveSeconds}.`;
      throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'timeLimitSeconds', message });
    }
    return { ...settings, timeLimitSeconds: Math.min(settings.timeLimitSeconds, tools.mostSolveSeconds) };
  });
}

/** A job on a version, to be reused for the same request by the same software. */
export function versionJob(
  kind: NewJob['kind'],
  version: ScenarioVersion,
  request: object,
  reusedFor = request,
): NewJob {
  return {
    kind,
    projectId: version.projectId,
    versionId: version.id,
    request,
    reuseKey: hashOf([kind, version.id, reusedFor, SOLVER_DIGEST]),
  };
}

/** A point of a sweep and a single solve with its settings stand in for each other. */
function solveJob(version: ScenarioVersion, settings: SolveSettings, start: SolveRequest['start']): NewJob {
  const request: SolveRequest = { ...settings, start };
  return versionJob('SOLVE', version, request, start === 'NOTHING' ? request : settings);
}

export async function startSolve(
  tools: SolveTools,
  version: ScenarioVersion,
  { fresh, ...options }: JobOptions,
): Promise<Job> {
  const [settings] = await checkedSettings(tools, version, [options]);
  return tools.queue.addOne(solveJob(version, settings, fresh ? 'NOTHING' : undefined));
}

export async function startSweep(
  tools: SolveTools,
  version: ScenarioVersion,
  options: SweepOptions,
): Promise<{ sweep: Sweep; jobs: Job[] }> {
  const { growthRatios, cooperationModes, fresh, ...shared } = options;
  const modes = cooperationModes ? [...new Set(cooperationModes)] : [undefined];
  const points = modes.flatMap((cooperation) =>
    [...new Set(growthRatios)].map((growthRatio) => ({ ...shared, growthRatio, cooperation })),
  );
  if (points.length === 0 || points.length > MOST_SWEEP_POINTS) {
    const message = `A sweep has 1 to ${MOST_SWEEP_POINTS} points, but growthRatios and cooperationModes make ${points.length}.`;
    throw new InputError({
      code: points.length ? 'LIMIT_EXCEEDED' : 'INVALID_VALUE',
      field: 'growthRatios',
      message,
    });
  }
  const newJobs = (await checkedSettings(tools, version, points)).map((settings) =>
    solveJob(version, settings, fresh ? 'NOTHING' : 'NEIGHBOURS'),
  );
  return tools.queue.add(newJobs, async (queries, jobs) => {
    const data = { projectId: version.projectId, versionId: version.id, jobIds: jobs.map(({ id }) => id) };
    return { sweep: await queries.sweep.create({ data }), jobs };
  });
}

async function startPlansOf(job: Job, version: ScenarioVersion, context: JobContext): Promise<Plan[]> {
  const { start, growthRatio, cooperation } = job.request as unknown as SolveRequest;
  if (start === 'NOTHING') return [];
  const own = start === 'NEIGHBOURS' ? frontierOf(await plansOf(context.database.prisma, version.id)) : [];
  const known = own.length > 0 ? own : await earlierPlansOf(context, version);
  return Promise.all(neighboursOf(known, growthRatio, cooperation).map(({ id }) => context.snapshots.plan(id)));
}

export const runSolveJob: JobHandler = async (job, context) => {
  const { database, snapshots, pool, signal, onProgress } = context;
  const version = await database.prisma.scenarioVersion.findUniqueOrThrow({
    where: { id: job.versionId ?? '' },
  });
  const plan = await solveInThread(pool, await snapshots.file(version), optionsOf(settingsOfJob(job)), {
    signal,
    onProgress,
    terrainMemo: await snapshots.terrainMemo(version),
    startPlans: await startPlansOf(job, version, context),
  });
  const scenario = await snapshots.equipment(version);
  const wasCancelled = !plan || plan.stopReason === 'CANCELLED';
  return {
    wasCancelled,
    async store(queries) {
      if (plan && (plan.objective !== null || !wasCancelled))
        await storePlan(queries, { version, scenario, jobId: job.id }, plan);
      return null;
    },
  };
};
