import { z } from 'zod';
import { fileNameOf, planLabel, scenarioName, type Subject } from '../formats/documents/subject.js';
import { checkPlan } from '../planning/check.js';
import { InputError } from '../planning/input-error.js';
import { PLAN_STATUSES, type Plan } from '../planning/plan/plan.js';
import { schemaProblems } from '../planning/schema-problems.js';
import { parseScenario } from '../planning/validate.js';
import { readJson, writeBytes } from './files.js';

export interface DocumentFlags {
  output?: string;
  currency?: string;
  against?: string;
  againstScenario?: string;
}

const notes = z.array(z.object({ message: z.string() }));

/** What documents read of a plan, beyond what its checker does. */
const reportedSchema = z.object({
  model: z.string(),
  crs: z.string(),
  status: z.enum(PLAN_STATUSES),
  objective: z.number().nullable(),
  bound: z.number().nullable(),
  boundAtCount: z.number().nullish(),
  gap: z.number().nullable(),
  seconds: z.number(),
  settings: z.object({ growthRatio: z.number(), timeLimitSeconds: z.number() }),
  overrides: z.object({}),
  warnings: notes,
  findings: notes,
  billOfMaterials: z.array(
    z.object({ item: z.string(), quantity: z.number(), unitCost: z.number(), cost: z.number() }),
  ),
});

/** A document says that its plan is checked, so a plan that fails gets none. */
async function checkedSubject(path: string, planPath: string, { currency }: DocumentFlags): Promise<Subject> {
  const [file, written] = [parseScenario(await readJson(path)), await readJson(planPath)];
  const refuse = (reason: string): InputError =>
    new InputError({
      code: 'INVALID_PLAN',
      message: `${planPath} is not a valid plan of ${path}. ${reason}`,
    });
  const { violations } = checkPlan(file, written);
  const plan = written as Plan;
  const [problem] = schemaProblems(reportedSchema, written, ['plan']);
  if (problem) throw refuse(`It lacks parts that \`fiwi solve\` writes: ${problem.message}`);
  const faults = violations.filter(({ code }) => code !== 'NO_PLAN');
  const rest = faults.length > 1 ? ` \`fiwi check\` lists all ${faults.length} faults.` : '';
  if (faults.length > 0) throw refuse(faults[0].message + rest);
  return { file, plan, currency };
}

async function save(
  subject: Subject,
  details: string,
  ending: string,
  content: string | Uint8Array,
  { output }: DocumentFlags,
): Promise<void> {
  const path = output ?? fileNameOf(scenarioName(subject.file), details, ending);
  if (path === '-') return void process.stdout.write(content);
  await writeBytes(path, content);
  console.log(`Wrote ${path}`);
}

export async function reportCommand(path: string, planPath: string, flags: DocumentFlags): Promise<void> {
  if (flags.againstScenario && !flags.against)
    throw new InputError({
      code: 'MISSING_FIELD',
      message: '--against-scenario needs --against, with its plan.',
    });
  const subject = await checkedSubject(path, planPath, flags);
  if (!flags.against) {
    const { planReport } = await import('../formats/documents/plan-report.js');
    return save(subject, planLabel(subject), 'html', planReport(subject), flags);
  }
  const other = await checkedSubject(flags.againstScenario ?? path, flags.against, flags);
  const { comparisonReport } = await import('../formats/documents/comparison-report.js');
  return save(subject, 'comparison', 'html', comparisonReport(other, subject), flags);
}

export async function packCommand(path: string, planPath: string, flags: DocumentFlags): Promise<void> {
  const subject = await checkedSubject(path, planPath, flags);
  const { packWorkbook } = await import('../formats/documents/pack-workbook.js');
  return save(subject, planLabel(subject), 'build.xlsx', await packWorkbook(subject), flags);
}
