import { Arg, Args, Ctx, Int, ObjectType } from 'type-graphql';
import type { Scenario } from '../../../store/generated/client.js';
import { undoTargets } from '../../../store/history.js';
import { latestPlan } from '../../../store/latest-plan.js';
import { findVersion } from '../../../store/versions.js';
import { connectionOf, PageArgs, pageOfRows, type Connection } from '../common/connection.js';
import { JobKind } from '../common/enums.js';
import { Flag, Id, NULLABLE, Text, Time, Typed, Whole } from '../common/fields.js';
import { ExportLinks, GisLinks } from '../common/gis-links.js';
import type { Context } from '../context.js';
import { ProjectView } from '../inventory/project-view.js';
import { JobConnection, JobView } from '../jobs/job-view.js';
import { PlanFilterArgs } from '../plans/plan-args.js';
import { PlanConnection, PlanView } from '../plans/plan-view.js';
import { VersionConnection, VersionView } from './version-view.js';

@ObjectType('Scenario', {
  description: 'A named question about a project: a model, parameters and overrides of sites.',
})
export class ScenarioView {
  @Id('Its id.') id!: string;
  @Text('A label for people.') name!: string;
  @Flag("Whether each edit of the project's inventory gives it a new version.") followsInventory!: boolean;
  @Time('When it was made.') createdAt!: Date;

  constructor(private readonly row: Scenario) {
    Object.assign(this, row);
  }

  @Typed(() => ProjectView, 'The project that it is about.')
  async project(@Ctx() { prisma }: Context): Promise<ProjectView> {
    return new ProjectView(await prisma.project.findUniqueOrThrow({ where: { id: this.row.projectId } }));
  }

  @Typed(() => VersionView, 'Its current state.')
  latestVersion(@Ctx() context: Context): Promise<VersionView | null> {
    return this.version(this.row.latestNumber, context);
  }

  @Typed(() => VersionView, 'The version with this number, from 1.', NULLABLE)
  async version(
    @Arg('number', () => Int) number: number,
    @Ctx() { prisma }: Context,
  ): Promise<VersionView | null> {
    const row = await findVersion(prisma, this.row, number);
    return row && new VersionView(row);
  }

  @Typed(() => VersionConnection, 'Its versions, oldest first.')
  versions(
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Connection<VersionView>> {
    const count = (): Promise<number> => Promise.resolve(this.row.latestNumber);
    return pageOfRows(
      args,
      (query) => prisma.scenario.findUnique({ where: { id: this.id } }).versions(query),
      count,
      (row) => new VersionView(row),
    );
  }

  @Whole('The version that an undo restores; null if there is none.', NULLABLE)
  async undoVersion(@Ctx() { prisma }: Context): Promise<number | undefined> {
    return (await undoTargets(prisma, this.id)).undo;
  }

  @Whole('The version that a redo restores; null if there is none.', NULLABLE)
  async redoVersion(@Ctx() { prisma }: Context): Promise<number | undefined> {
    return (await undoTargets(prisma, this.id)).redo;
  }

  @Typed(() => JobConnection, 'The jobs of one kind on its versions, oldest first.')
  jobs(
    @Arg('kind', () => JobKind) kind: string,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Connection<JobView>> {
    const own = { kind, version: { scenarioId: this.id } };
    return pageOfRows(
      args,
      (query) => prisma.job.findMany({ ...query, where: { ...query.where, ...own } }),
      () => prisma.job.count({ where: own }),
      (row) => new JobView(row),
    );
  }

  @Typed(() => GisLinks, 'Addresses that always show its latest plan.')
  gis(@Ctx() { origin }: Context): GisLinks {
    return new GisLinks(origin, `scenarios/${this.id}`);
  }

  @Typed(() => ExportLinks, 'Addresses that always give its latest plan.')
  exports(@Ctx() { origin }: Context): ExportLinks {
    return new ExportLinks(origin, `scenarios/${this.id}`);
  }

  @Typed(() => PlanConnection, 'The plans of all its versions, oldest first.')
  plans(@Args(() => PageArgs) args: PageArgs, @Ctx() { prisma }: Context): Promise<Connection<PlanView>> {
    const count = (): Promise<number> => prisma.plan.count({ where: { scenarioId: this.id } });
    return pageOfRows(
      args,
      (query) => prisma.scenario.findUnique({ where: { id: this.id } }).plans(query),
      count,
      (row) => new PlanView(row),
    );
  }

  @Typed(
    () => PlanView,
    'The best stored plan of its newest solved version. One at another growth or cooperation mode counts only while there is no other.',
    NULLABLE,
  )
  async latestPlan(
    @Args(() => PlanFilterArgs) filter: PlanFilterArgs,
    @Ctx() { prisma }: Context,
  ): Promise<PlanView | undefined> {
    const row = await latestPlan(prisma, { scenarioId: this.id }, filter);
    return row && new PlanView(row);
  }
}

export const ScenarioConnection = connectionOf('Scenario', () => ScenarioView);
