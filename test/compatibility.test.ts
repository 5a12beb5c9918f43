import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildSchema, DangerousChangeType, findBreakingChanges, findDangerousChanges } from 'graphql';
import { checkPlan } from '../src/planning/check.js';
import { RELEASES, storedPlans } from './support/backups.js';
import { ROOT } from './support/files.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

function breaks(release, text) {
  const schemas = [read(`test/fixtures/${release}.graphql`), text].map((source) => buildSchema(source));
  const newDefaults = findDangerousChanges(...schemas).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  return [...findBreakingChanges(...schemas), ...newDefaults].map(({ description }) => description);
}

test.each(RELEASES)(
  'nothing in the GraphQL schema of $name is broken, and a break would be seen',
  ({ name }) => {
    expect(breaks(name, read('schema.graphql'))).toEqual([]);
    expect(breaks(name, read('schema.graphql').replace('mapUrl: String!', 'mapUrl: String'))).toEqual([
      expect.stringContaining('Plan.mapUrl'),
    ]);
  },
);

test.each(RELEASES)('every plan that $name stored passes the checker', ({ name, planCount }) => {
  const stored = storedPlans(name);
  expect(stored).toHaveLength(planCount);
  for (const { id, file, plan } of stored) {
    const violations = plan.objective === null ? [{ code: 'NO_PLAN' }] : [];
    expect({ id, ...checkPlan(file, plan) }).toMatchObject({ id, violations });
  }
});

test('we admit the versions of Node that Prisma does', () => {
  const [ours, theirs] = ['package.json', 'node_modules/@prisma/client/package.json'].map(
    (path) => JSON.parse(read(path)).engines.node,
  );
  expect(ours).toBe(theirs);
});
