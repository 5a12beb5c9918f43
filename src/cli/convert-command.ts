import { basename } from 'node:path';
import { convertFiles } from '../formats/import/convert.js';
import { importInput, reportText, type ImportFlags } from './import-flags.js';
import { printJson, readBytes, writeJson } from './files.js';

export async function convertCommand(files: string[], flags: ImportFlags): Promise<void> {
  const { paths, options } = importInput(files, flags);
  const sources = await Promise.all(
    paths.map(async (path) => ({ name: basename(path), bytes: await readBytes(path) })),
  );
  const { scenario, report } = await convertFiles(sources, options);
  if (flags.report) await writeJson(flags.report, report);
  console.error(reportText(report));
  printJson(scenario);
}
