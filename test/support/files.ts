import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

export const scratchFolder = () => mkdtempSync(join(process.env.FIWI_TEST_DIR, 'case-'));

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(
    path,
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
  );
  return path;
}

export const reference = (name) =>
  JSON.parse(readFileSync(join(ROOT, 'test/fixtures/reference', `${name}.json`), 'utf8'));

const fixtureIn = (folder) => (name) =>
  JSON.parse(readFileSync(join(ROOT, 'test/fixtures', folder, `${name}.json`), 'utf8'));

export const solverFixture = fixtureIn('solver');
export const equipmentFixture = fixtureIn('equipment');
