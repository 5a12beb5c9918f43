import { Arg, Args, Ctx, ID, InputType, Mutation, Resolver } from 'type-graphql';
import { importOptionsSchema, type WrittenImportOptions } from '../../../formats/import/options.js';
import { startImport } from '../../../jobs/import-jobs.js';
import { assertCanAddProjects } from '../../caller.js';
import { Flag, Id, NULLABLE, Typed } from '../common/fields.js';
import { classFrom } from '../common/from-schema.js';
import { deeplyGiven } from '../common/inputs.js';
import type { Context } from '../context.js';
import { WaitArgs } from '../jobs/job-args.js';
import { awaitedJob, JobResult } from '../jobs/job-resolver.js';
import type { JobView } from '../jobs/job-view.js';

const ImportOptionsInput = classFrom(
  importOptionsSchema,
  'ImportOptionsInput',
  'input',
  'How to read and repair the files.',
);

@InputType({ description: 'Files to import together. All of them are stored, or none.' })
class ImportFilesInput {
  @Typed(() => [ID], 'The ids that POST /uploads returned.') uploadIds!: string[];
  @Id('The project to add to, updating by id. Without it, a project and a scenario are made.', NULLABLE)
  projectId?: string;
  @Flag('Gives the report, and stores nothing.', { defaultValue: false }) dryRun!: boolean;
  @Typed(() => ImportOptionsInput, 'How to read and repair the files.', NULLABLE)
  options?: WrittenImportOptions;
}

@Resolver()
export class ImportResolver {
  @Mutation(() => JobResult, { description: 'Queues an import of uploaded GIS files.' })
  async importFiles(
    @Arg('input', () => ImportFilesInput) input: ImportFilesInput,
    @Args(() => WaitArgs) wait: WaitArgs,
    @Ctx() context: Context,
  ): Promise<JobView> {
    const { prisma, backend, caller, lookup } = context;
    const request = { options: {}, ...deeplyGiven(input), author: caller.name };
    if (request.projectId === undefined) assertCanAddProjects(caller);
    else await lookup.requireProject(request.projectId);
    return awaitedJob(context, wait, () => startImport(prisma, backend.queue, request));
  }
}
