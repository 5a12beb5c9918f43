import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { planReport } from '../../src/formats/documents/plan-report.js';
import { fileNameOf } from '../../src/formats/documents/subject.js';
import { EXAMPLES } from '../../src/planning/examples/examples.js';
import { ROOT, scratchFile, scratchFolder } from '../support/files.js';
import { runFiwi } from '../support/fiwi.js';
import { growingTown } from '../support/growing-town.js';
import { solved } from '../support/scenarios.js';

const NAME = '=1+1 <script>&"Å"';
const named = (features) => features.map((feature) => ({ ...feature, name: NAME }));
const town = {
  ...growingTown(),
  name: NAME,
  description: NAME,
  attribution: NAME,
  sites: named(growingTown().sites),
  ducts: named(growingTown().ducts),
};
let file, plan, paths;

beforeAll(async () => {
  file = scratchFile('town.json', town);
  plan = await solved(town);
  paths = [plan, await solved(town, { growthRatio: 3 }), await solved(town, { growthRatio: 9 })].map((one) =>
    scratchFile('plan.json', one),
  );
});

test('report writes one page with the answer, and text stays text', async () => {
  const { status, stdout } = await runFiwi(['report', file, paths[0], '--currency', '<EUR>', '-o', '-']);
  expect(status).toBe(0);
  for (const part of [
    '28,200 &#60;EUR&#62;',
    'proven to be the best',
    '10 Mbit/s of 10 Mbit/s',
    '<svg',
    'The fiber tree',
    'Trench cost: 60 per m',
    'Surveyed radio links: 2',
  ])
    expect(stdout).toContain(part);
  expect(stdout).not.toMatch(/<script|<EUR|src=|href=|url\(/);
});

test('report compares two plans, and explains one that does not exist', async () => {
  const { stdout } = await runFiwi(['report', file, paths[1], '--against', paths[0], '-o', '-']);
  for (const part of ['traffic growth ratio 1 → 3', '+6,200', 'Stations added', '100 m added'])
    expect(stdout).toContain(part);
  expect((await runFiwi(['report', file, paths[2], '-o', '-'])).stdout).toContain(
    'no plan meets these inputs',
  );
});

test('pack writes a workbook whose bill adds up, with no formula', async () => {
  const path = join(scratchFolder(), 'pack.xlsx');
  expect((await runFiwi(['pack', file, paths[0], '-o', path])).status).toBe(0);
  const sheets = Object.fromEntries((await readXlsxFile(path)).map(({ sheet, data }) => [sheet, data]));
  expect(Object.keys(sheets)).toEqual([
    'Summary',
    'Bill',
    'Cables',
    'Closures',
    'Splices',
    'Ports',
    'Loss budgets',
    'Trench by street',
  ]);
  const costs = sheets.Bill.slice(1).map((row) => row.at(-1));
  expect(costs.pop()).toBeCloseTo(28_200 - 200 + 123 * 2.4 + 2 * 350 + 2 * 15, 2);
  expect(costs.reduce((sum, cost) => sum + cost)).toBeCloseTo(29_025.2, 2);
  expect(sheets['Trench by street'][1]).toEqual([NAME, 'New trench', 100, 6000, 'New']);
  expect(
    Object.values(unzipSync(readFileSync(path)))
      .map((part) => strFromU8(part))
      .join(),
  ).not.toContain('<f>');
});

test.each([
  ['spoiled', () => ({ ...plan, pon: { ...plan.pon, stations: [] } }), 'is not a valid plan'],
  ['priced otherwise', () => ({ ...plan, billOfMaterials: [] }), 'comes to 28200'],
  ['mistyped', () => ({ ...plan, seconds: null }), 'plan.seconds'],
  ['bare', () => ({ radio: plan.radio, pon: plan.pon }), 'lacks parts'],
])('a plan that is %s gets no document', async (_, make, message) => {
  const { status, stderr } = await runFiwi(['pack', file, scratchFile('plan.json', make()), '-o', '-']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test.each([
  ['relay-capacity', /no plan reaches more than[^]*>Capacity<[^]*?[\d.]+ Mbit\/s/],
  ['relay-chains', /no plan costs less than/],
  ['mesh', /no plan costs less than/],
  ['coverage', />Points served<[^]*?\d+ of \d+/],
])('a %s plan has a report with its own figures, rounded', async (name, ownFigures) => {
  const example = EXAMPLES[name]();
  const text = planReport({ file: example, plan: await solved(example, { timeLimitSeconds: 5 }) }).replace(
    /<style>[^]*<\/style>/,
    '',
  );
  expect(text).toContain('<svg');
  expect(text).toMatch(ownFigures);
  expect(text).not.toMatch(/NaN|undefined|\[object|\d\.\d{7}/);
});

test('files are named for their scenario', () => {
  expect(
    ['--rf /Åbo 2/', '日本'.repeat(99), '?!'].map((name) =>
      fileNameOf(name, 'version 2, growth 1.5', 'html'),
    ),
  ).toEqual(['rf-Åbo-2', '日本'.repeat(25), 'Plan'].map((name) => `${name}-version-2-growth-1-5.html`));
});

test.each(['report', 'pack'])('%s refuses a plan whose figures are altered', async (command) => {
  const inputs = ['small-town', 'small-town.altered.plan'].map((name) =>
    join(ROOT, `test/fixtures/solver/${name}.json`),
  );
  const { status, stdout, stderr } = await runFiwi([command, ...inputs, '-o', '-']);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/azimuthDeg.*lists all 22 faults/);
});
