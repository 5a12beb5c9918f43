import { Ctx, ObjectType } from 'type-graphql';
import { importReportSchema, type ImportReport } from '../../../formats/import/report.js';
import type { ImportResult } from '../../../jobs/import-jobs.js';
import { NULLABLE, Typed, Whole } from '../common/fields.js';
import { classFrom } from '../common/from-schema.js';
import type { Context } from '../context.js';
import { ProjectView } from '../inventory/project-view.js';
import { ScenarioView } from '../scenarios/scenario-view.js';

const ImportReportType = classFrom(
  importReportSchema,
  'ImportReport',
  'output',
  'What was read, and what was joined, merged, dropped or left apart.',
);

@ObjectType('ImportResult', { description: 'What an import did. A dry run has the report alone.' })
export class ImportResultView {
  @Typed(() => ImportReportType, 'What was read and mended.') report!: ImportReport;
  @Whole('The number of features added.', NULLABLE) created?: number;
  @Whole('The number of features replaced by id.', NULLABLE) updated?: number;
  @Whole('The number of features that were there already, just so.', NULLABLE) unchanged?: number;

  constructor(private readonly result: ImportResult) {
    Object.assign(this, result);
  }

  @Typed(() => ProjectView, 'The project that it made or added to.', NULLABLE)
  async project(@Ctx() { lookup }: Context): Promise<ProjectView | null> {
    const row = await lookup.project(this.result.projectId ?? '');
    return row && new ProjectView(row);
  }

  @Typed(() => ScenarioView, 'The scenario that it made, with a new project.', NULLABLE)
  async scenario(@Ctx() { lookup }: Context): Promise<ScenarioView | null> {
    const row = await lookup.scenario(this.result.scenarioId ?? '');
    return row && new ScenarioView(row);
  }
}
