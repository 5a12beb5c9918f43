import { Instance } from '../planning/instance.js';
import { pathProfile } from '../planning/radio/path-profile.js';
import { resolveScenario } from '../planning/scenario-schema.js';
import { parseScenario } from '../planning/validate.js';
import { readCheckedPlan } from './checked-plan.js';
import { printJson, readJson } from './files.js';

export interface LinkFlags {
  plan?: string;
}

export async function linkCommand(
  path: string,
  fromId: string,
  toId: string,
  flags: LinkFlags,
): Promise<void> {
  const { file, plan } = flags.plan
    ? await readCheckedPlan(path, flags.plan)
    : { file: parseScenario(await readJson(path)), plan: undefined };
  printJson(pathProfile(new Instance(resolveScenario(file)), fromId, toId, plan));
}
