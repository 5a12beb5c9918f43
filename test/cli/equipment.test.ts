import { expect, test } from '@jest/globals';
import readXlsxFile from 'read-excel-file/node';
import { packWorkbook } from '../../src/formats/documents/pack-workbook.js';
import { scratchFile } from '../support/files.js';
import { runFiwi } from '../support/fiwi.js';
import { aimedHamlet, hamlet, HAND_RADIO } from '../support/fixed-wireless.js';
import { solved } from '../support/scenarios.js';

test('link follows the plan that it is given, and refuses one of another scenario', async () => {
  const planPath = scratchFile('plan.json', await solved(aimedHamlet()));
  const link = (file) =>
    runFiwi(['link', scratchFile('town.json', file), 'mast', 'home', '--plan', planPath]);
  expect(JSON.parse((await link(aimedHamlet())).stdout)).toMatchObject({
    isAsPlanned: true,
    fromHeightM: 40,
    azimuthDeg: 90,
    meetsUplink: true,
  });
  expect(await link(hamlet())).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not a valid plan'),
  });
});

test('solve re-aims a built station when asked to', async () => {
  const file = aimedHamlet({ state: 'EXISTING', heightM: 40, azimuthsDeg: [270], downtiltsDeg: [2] });
  const { stdout } = await runFiwi(['solve', scratchFile('town.json', file), '--reaim-only']);
  expect(JSON.parse(stdout)).toMatchObject({
    overrides: { reaimOnly: true },
    radio: { cells: [{ azimuthDeg: 90 }] },
  });
});

test("the construction pack has each station's mast and aim, and the terminals", async () => {
  const file = { ...aimedHamlet(), model: 'PON_WCN' };
  file.parameters.radio.terminal = { ...HAND_RADIO.terminal, cost: 400 };
  const workbook = await readXlsxFile(await packWorkbook({ file, plan: await solved(file) }));
  const sheets = Object.fromEntries(workbook.map(({ sheet, data }) => [sheet, data]));
  expect(sheets['Loss budgets'].map((row) => row.slice(-3))).toEqual([
    ['Antenna height (m)', 'Azimuths', 'Tilts'],
    [40, '90°', '2°'],
  ]);
  expect(sheets.Bill.find(([item]) => /terminal/i.test(item)).at(-1)).toBe(400);
});
