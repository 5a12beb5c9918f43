import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The solvers, and the code that gives them their start plans and threads. */
const SOLVING_FOLDERS = ['planning', 'jobs'];
/** Type declarations and source maps do not run, and a packed release has no maps. */
const RUNNING_FILE = /(?<!\.d)\.(js|ts|json)$/;

/**
 * SHA-256 of all that decides a job's result besides its request: the code in `codeFolder`, and the dependencies in the
 * package.json above it. Those are pinned, and the MILP engines are among them.
 */
export function solverDigestOf(codeFolder: string): string {
  const manifest = readFileSync(join(codeFolder, '../package.json'), 'utf8');
  const { dependencies } = JSON.parse(manifest) as { dependencies: Record<string, string> };
  const paths = SOLVING_FOLDERS.flatMap((folder) =>
    readdirSync(join(codeFolder, folder), { recursive: true, encoding: 'utf8' }).map((name) =>
      join(folder, name).replaceAll(sep, '/'),
    ),
  );
  const hash = createHash('sha256').update(JSON.stringify(dependencies));
  for (const path of paths.filter((one) => RUNNING_FILE.test(one)).sort())
    hash.update(path).update(readFileSync(join(codeFolder, path)));
  return hash.digest('hex');
}

/** Worked out as the process starts, so that it stands for the code that was loaded. */
export const SOLVER_DIGEST = solverDigestOf(fileURLToPath(new URL('..', import.meta.url)));
