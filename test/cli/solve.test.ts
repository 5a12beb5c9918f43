import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { reference, ROOT, scratchFile } from '../support/files.js';
import { runFiwi } from '../support/fiwi.js';
import { FAR_COST, growingTown } from '../support/growing-town.js';
import { solved } from '../support/scenarios.js';

const pathOf = (name) => join(ROOT, 'test/fixtures/reference', `${name}.json`);

test('solve prints a plan that check accepts, and check exits 2 once it is spoiled', async () => {
  const { status, stdout, stderr } = await runFiwi([
    'solve',
    pathOf('wcn-1-g1'),
    '--growth',
    '3.2',
    '--engine',
    'glpk',
    '--seed',
    '3',
  ]);
  const plan = JSON.parse(stdout);
  expect([status, stderr]).toEqual([0, '']);
  expect(plan).toMatchObject({
    status: 'OPTIMAL',
    objective: 120_000,
    bound: 120_000,
    seconds: expect.any(Number),
  });

  const good = await runFiwi(['check', pathOf('wcn-1-g1'), scratchFile('plan.json', stdout)]);
  expect([good.status, JSON.parse(good.stdout)]).toEqual([
    0,
    {
      costBreakdown: [{ category: 'STATIONS', cost: 120_000 }],
      valid: true,
      growthRatio: 3.2,
      objective: 120_000,
      violations: [],
    },
  ]);
  plan.radio.stations.pop();
  const bad = await runFiwi(['check', pathOf('wcn-1-g1'), scratchFile('plan.json', plan)]);
  expect([bad.status, JSON.parse(bad.stdout).violations[0].code]).toEqual([2, 'STATION_NOT_BUILT']);
});

test('solve exits 2 without a plan, and reads UTF-16 with a byte-order mark', async () => {
  const path = scratchFile(
    'saved.json',
    Buffer.from(`\ufeff${JSON.stringify(reference('wcn-1-g8'))}`, 'utf16le'),
  );
  const { status, stdout } = await runFiwi(['solve', path]);
  expect([status, JSON.parse(stdout).status]).toEqual([2, 'INFEASIBLE']);
});

test.each([
  [() => ['solve', 'absent.json'], 'no such file'],
  [() => ['solve', scratchFile('cut.json', '{\n"format": 1,\n}')], 'line 3'],
  [() => ['solve', pathOf('pon-small'), '--time-limit', 'soon'], 'must be a number'],
  [() => ['solve', pathOf('pon-small'), '--method', 'magic'], 'method must be one of'],
  [() => ['solve', pathOf('pon-small'), '--keep-stations'], 'needs --start'],
])('bad input exits 1 with its cause (case %#)', async (args, words) => {
  const { status, stdout, stderr } = await runFiwi(args());
  expect({ status, stdout, stderr }).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
  expect(stderr).not.toContain('    at ');
});

test('solve starts from a plan file, and refuses one that is not a plan', async () => {
  const solve = (...more) => runFiwi(['solve', pathOf('wcn-1-g1'), ...more]);
  const again = await solve('--start', scratchFile('plan.json', (await solve()).stdout));
  expect(JSON.parse(again.stdout)).toMatchObject({ status: 'OPTIMAL', startPlanCount: 1 });
  expect(await solve('--start', pathOf('wcn-1-g1'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('objective'),
  });
});

test('solve keeps the stations of its start plan when asked to', async () => {
  const start = scratchFile('plan.json', await solved(growingTown(), { growthRatio: 3 }));
  const { stdout } = await runFiwi([
    'solve',
    scratchFile('town.json', growingTown()),
    '--start',
    start,
    '--keep-stations',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ objective: FAR_COST, overrides: { keptStationIds: ['far'] } });
});

test("the command reports the package's version", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect((await runFiwi(['--version'])).stdout.trim()).toBe(version);
});
