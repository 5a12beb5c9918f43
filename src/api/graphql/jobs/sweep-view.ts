import { Ctx, ObjectType } from 'type-graphql';
import { hasEnded } from '../../../jobs/job.js';
import { settingsOfJob } from '../../../jobs/solve-jobs.js';
import type { Job, Sweep } from '../../../store/generated/client.js';
import { connectionOf } from '../common/connection.js';
import { Flag, Id, NULLABLE, Real, Time, Typed } from '../common/fields.js';
import type { Context } from '../context.js';
import { PlanView } from '../plans/plan-view.js';
import { VersionView, versionView } from '../scenarios/version-view.js';
import { JobView } from './job-view.js';

@ObjectType({ description: 'One solve of a sweep.' })
class SweepPoint {
  @Real('Its G_ρ.') growthRatio: number;
  @Flag('Its cooperation mode; null for a model that has none.', NULLABLE) cooperation: boolean | null;
  @Typed(() => JobView, 'The job that solves it.') job: JobView;

  constructor(row: Job) {
    ({ growthRatio: this.growthRatio, cooperation: this.cooperation } = settingsOfJob(row));
    this.job = new JobView(row);
  }

  @Typed(() => PlanView, 'Its plan, once the job has ended.', NULLABLE)
  plan(@Ctx() context: Context): Promise<PlanView | undefined> {
    return this.job.plan(context);
  }
}

@ObjectType('Sweep', { description: 'Plans of one version across G_ρ values and cooperation modes.' })
export class SweepView {
  @Id('Its id.') id!: string;
  @Time('When it was made.') createdAt!: Date;

  constructor(private readonly row: Sweep) {
    Object.assign(this, row);
  }

  @Typed(() => VersionView, 'The version that it solves.')
  version(@Ctx() context: Context): Promise<VersionView> {
    return versionView(context, this.row.versionId);
  }

  @Typed(() => [SweepPoint], 'Its points: each G_ρ in the order given, for each mode in turn.')
  async points(@Ctx() context: Context): Promise<SweepPoint[]> {
    return (await this.jobs(context)).map((job) => new SweepPoint(job));
  }

  @Flag('Whether all its jobs have ended.')
  async hasEnded(@Ctx() context: Context): Promise<boolean> {
    return (await this.jobs(context)).every(hasEnded);
  }

  private jobs({ prisma }: Context): Promise<Job[]> {
    return Promise.all(this.row.jobIds.map((id) => prisma.job.findUniqueOrThrow({ where: { id } })));
  }
}

export const SweepConnection = connectionOf('Sweep', () => SweepView);
