import { importOptionsSchema } from '../formats/import/options.js';
import type { ImportReport } from '../formats/import/report.js';
import { throwIfAny } from '../planning/input-error.js';
import { schemaProblems } from '../planning/schema-problems.js';
import { Client, type ClientFlags } from './client.js';
import { importInput, inCapitals, reportText, type ImportFlags } from './import-flags.js';
import { writeJson } from './files.js';

const USUAL_SECONDS = 10;
const SELECTION = `importResult { created updated unchanged project { id } scenario { id } report {
  sites ducts links layers { file format name features sites ducts links columns } totals { action code count } items { action code message featureIds location } } }`;

export interface ServerImportFlags extends ImportFlags, ClientFlags {
  project?: string;
  dryRun?: boolean;
}

interface Imported {
  report: ImportReport;
  created: number;
  updated: number;
  unchanged: number;
  project: { id: string } | null;
  scenario: { id: string } | null;
}

export async function importThrough(
  client: Client,
  files: string[],
  flags: ServerImportFlags,
): Promise<Imported> {
  const { paths, options } = importInput(files, flags);
  throwIfAny(schemaProblems(importOptionsSchema, options));
  const uploadIds = [];
  for (const path of paths) uploadIds.push(await client.upload(path));
  const equipment = options.equipment && inCapitals(options.equipment);
  const input = {
    uploadIds,
    options: { ...options, equipment },
    projectId: flags.project,
    dryRun: flags.dryRun,
  };
  const { importResult } = await client.runJob<{ importResult: Imported }>(
    'importFiles',
    input,
    SELECTION,
    USUAL_SECONDS,
  );
  if (flags.report) await writeJson(flags.report, importResult.report);
  return importResult;
}

export async function importCommand(files: string[], flags: ServerImportFlags): Promise<void> {
  const { report, created, updated, unchanged, project, scenario } = await importThrough(
    new Client(flags),
    files,
    flags,
  );
  console.log(reportText(report));
  if (!project) return console.log('This was a dry run. Nothing was stored.');
  console.log(`Stored: ${created} new, ${updated} updated, ${unchanged} unchanged.\nProject: ${project.id}`);
  if (scenario) console.log(`Scenario: ${scenario.id}`);
}
