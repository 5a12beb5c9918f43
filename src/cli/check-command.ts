import { checkPlan } from '../planning/check.js';
import { parseScenario } from '../planning/validate.js';
import { printJson, readJson } from './files.js';
import { EXIT_NO_PLAN } from './options.js';

export async function checkCommand(
  path: string,
  planPath: string,
  flags: { growth?: number },
): Promise<void> {
  const file = parseScenario(await readJson(path));
  const report = checkPlan(file, await readJson(planPath), { growthRatio: flags.growth });
  printJson({ valid: report.violations.length === 0, ...report });
  if (report.violations.length > 0) process.exitCode = EXIT_NO_PLAN;
}
