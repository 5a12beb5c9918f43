// The stored plans that a new solve, curve or roll-out starts from.
import { frontierOf } from '../planning/growth/known-plans.js';
import type { Plan, PlanSummary } from '../planning/plan/plan.js';
import type { Queries } from '../store/database/database.js';
import type { Job, ScenarioVersion } from '../store/generated/client.js';
import { storePlan, type PlanOwner } from '../store/plans.js';
import type { JobContext } from './job.js';

/** After this many edits with no solve between them, the last plan says little. */
const MOST_VERSIONS_BACK = 50;

type Tools = Pick<JobContext, 'database' | 'snapshots'>;

export interface StoredPlan extends PlanSummary {
  id: string;
}

/** Of one version: those that are the cheapest for some traffic, oldest first. */
export async function bestPlansOf({ database }: Tools, versionId: string): Promise<StoredPlan[]> {
  const rows = await database.prisma.plan.findMany({
    where: { versionId, objective: { not: null } },
    select: { id: true, summary: true },
    orderBy: { seq: 'asc' },
  });
  return frontierOf(rows.map(({ id, summary }) => ({ ...(summary as unknown as PlanSummary), id })));
}

/** Those of the last version before this one that has any. A fork goes back into the scenario that it came from. */
export async function earlierPlansOf(tools: Tools, version: ScenarioVersion): Promise<StoredPlan[]> {
  for (let [id, back] = [version.parentId, 0]; id && back < MOST_VERSIONS_BACK; back++) {
    const plans = await bestPlansOf(tools, id);
    if (plans.length > 0) return plans;
    const older = await tools.database.prisma.scenarioVersion.findUnique({
      where: { id },
      select: { parentId: true },
    });
    id = older?.parentId ?? null;
  }
  return [];
}

export function loadPlans({ snapshots }: Tools, stored: readonly StoredPlan[]): Promise<Plan[]> {
  return Promise.all(stored.map(({ id }) => snapshots.plan(id)));
}

/** The number of a version's newest plan, other than a job's own. Plans are numbered as they are stored. */
export async function newestPlanSeq(
  queries: Queries,
  versionId: string,
  exceptJobId: string,
): Promise<number> {
  const where = { versionId, objective: { not: null }, jobId: { not: exceptJobId } };
  return (await queries.plan.aggregate({ where, _max: { seq: true } }))._max.seq ?? 0;
}

/** The plans that a curve or a roll-out starts from, and those that it adds. */
export class JobPlans {
  seenPlanSeq = 0;
  private readonly ids = new Map<Plan, string>();

  private constructor(
    private readonly job: Job,
    private readonly context: JobContext,
    readonly owner: PlanOwner,
  ) {}

  static async of(job: Job, context: JobContext): Promise<JobPlans> {
    const version = await context.database.prisma.scenarioVersion.findUniqueOrThrow({
      where: { id: job.versionId ?? '' },
    });
    return new JobPlans(job, context, {
      version,
      scenario: await context.snapshots.equipment(version),
      jobId: job.id,
      isPart: true,
    });
  }

  private get isFresh(): boolean {
    return (this.job.request as { fresh?: boolean }).fresh ?? false;
  }

  /** Of its own version, as they are now. */
  async stored(): Promise<Plan[]> {
    const { job, context, owner } = this;
    if (this.isFresh) return [];
    this.seenPlanSeq = await newestPlanSeq(context.database.prisma, owner.version.id, job.id);
    const rows = await bestPlansOf(context, owner.version.id);
    const plans = await loadPlans(context, rows);
    plans.forEach((plan, index) => this.ids.set(plan, rows[index].id));
    return plans;
  }

  /** Those, or else an earlier version's. */
  async starts(): Promise<Plan[]> {
    const own = await this.stored();
    if (own.length > 0 || this.isFresh) return own;
    return loadPlans(this.context, await earlierPlansOf(this.context, this.owner.version));
  }

  /** Stores each plan that is new once, as part of the job. */
  async idsOf(queries: Queries, plans: readonly Plan[]): Promise<(plan: Plan) => string> {
    const ids = new Map(this.ids);
    for (const plan of plans)
      if (!ids.has(plan)) ids.set(plan, (await storePlan(queries, this.owner, plan)).id);
    return (plan) => ids.get(plan) as string;
  }
}
