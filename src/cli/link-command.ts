import { Instance } from '../planning/instance.js';
import { pathProfile } from '../planning/radio/path-profile.js';
import { resolveScenario } from '../planning/scenario-schema.js';
import { parseScenario } from '../planning/validate.js';
import { printJson, readJson } from './files.js';

export async function linkCommand(path: string, fromId: string, toId: string): Promise<void> {
  printJson(pathProfile(new Instance(resolveScenario(parseScenario(await readJson(path)))), fromId, toId));
}
