import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { versionJob } from '../src/jobs/solve-jobs.js';
import { SOLVER_DIGEST, solverDigestOf } from '../src/jobs/solver-digest.js';
import { SOFTWARE_VERSION } from '../src/planning/version.js';
import { hashOf } from '../src/store/hashing.js';
import { ROOT, scratchFolder } from './support/files.js';

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));

test('the package, its lock file and the code have one version', () => {
  const lock = readJson('package-lock.json');
  expect([readJson('package.json').version, lock.version, lock.packages[''].version]).toEqual(
    Array(3).fill(SOFTWARE_VERSION),
  );
});

test('every dependency is pinned, so that package.json says what runs', () => {
  const versions = Object.values(readJson('package.json').dependencies);
  expect(versions.filter((version) => !/^\d+\.\d+\.\d+(-[\w.]+)?$/.test(version))).toEqual([]);
});

test("a job's reuse key follows the built solver and its engines, wherever they are installed", () => {
  const root = scratchFolder();
  for (const path of ['package.json', 'dist/planning', 'dist/jobs'])
    cpSync(join(ROOT, path), join(root, path), { recursive: true, filter: (one) => !one.endsWith('.map') });
  const digests = [solverDigestOf(join(root, 'dist'))];
  expect(digests[0]).toBe(solverDigestOf(join(ROOT, 'dist')));

  appendFileSync(join(root, 'dist/planning/search/random.js'), ';');
  digests.push(solverDigestOf(join(root, 'dist')));
  const { dependencies } = readJson('package.json');
  writeFileSync(
    join(root, 'package.json'),
    JSON.stringify({ dependencies: { ...dependencies, highs: '99.0.0' } }),
  );
  digests.push(solverDigestOf(join(root, 'dist')));
  expect(new Set(digests).size).toBe(3);
  expect(versionJob('SOLVE', { id: 'v' }, {}).reuseKey).toBe(hashOf(['SOLVE', 'v', {}, SOLVER_DIGEST]));
});
