import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildSchema, DangerousChangeType, findBreakingChanges, findDangerousChanges } from 'graphql';
import { ROOT } from './support/files.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

function breaks(text) {
  const schemas = [read('test/fixtures/release-1.graphql'), text].map((source) => buildSchema(source));
  const newDefaults = findDangerousChanges(...schemas).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  return [...findBreakingChanges(...schemas), ...newDefaults].map(({ description }) => description);
}

test('nothing in the released GraphQL schema is broken, and a break would be seen', () => {
  expect(breaks(read('schema.graphql'))).toEqual([]);
  expect(breaks(read('schema.graphql').replace('mapUrl: String!', 'mapUrl: String'))).toEqual([
    expect.stringContaining('Plan.mapUrl'),
  ]);
});

test('we admit the versions of Node that Prisma does', () => {
  const [ours, theirs] = ['package.json', 'node_modules/@prisma/client/package.json'].map(
    (path) => JSON.parse(read(path)).engines.node,
  );
  expect(ours).toBe(theirs);
});
