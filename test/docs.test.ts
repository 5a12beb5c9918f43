import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildSchema, parse, validate } from 'graphql';
import { checkPlan, parseScenario } from '../src/index.js';
import { ROOT } from './support/files.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (path, language) =>
  [...read(path).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

test("the docs' queries fit the schema", () => {
  const schema = buildSchema(read('schema.graphql'));
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const queries = pages.flatMap((name) => blocksOf(`docs/${name}`, 'graphql'));
  expect(queries).not.toEqual([]);
  expect(queries.flatMap((query) => validate(schema, parse(query)))).toEqual([]);
});

test("the docs' plan is valid for their scenario", () => {
  const [scenario, plan] = blocksOf('docs/files.md', 'json').map((text) => JSON.parse(text));
  expect(checkPlan(parseScenario(scenario), plan).violations).toEqual([]);
});
