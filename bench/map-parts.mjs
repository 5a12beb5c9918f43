// The map in a real browser, on the embedded database.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { range } from '../dist/planning/collections.js';
import { ductGrid } from './data-parts.mjs';
import { tenths } from './measure.mjs';
import { withFiwi, withFolder } from './processes.mjs';
import { percentile95, row } from './server-parts.mjs';

const QUIET_MS = 500;

/** Returns a function that times an action, up to the end of the last request that follows from it. */
function requestTimer(page) {
  let [openCount, lastMs] = [0, 0];
  page.on('request', () => openCount++);
  for (const event of ['requestfinished', 'requestfailed'])
    page.on(event, () => ([openCount, lastMs] = [openCount - 1, performance.now()]));
  return async (action) => {
    const startedMs = (lastMs = performance.now());
    await action();
    while (openCount > 0 || performance.now() - lastMs < QUIET_MS) await sleep(20);
    return `${tenths((lastMs - startedMs) / 1000)} s`;
  };
}

async function frameTime(page) {
  await page.evaluate(
    'window.frames95 = []; (function tick(ms) { if (ms) frames95.push(ms); requestAnimationFrame(tick); })()',
  );
  for (const turn of range(4)) {
    await page.mouse.move(turn < 2 ? 1200 : 600, 500);
    await page.mouse.down();
    await page.mouse.move(turn < 2 ? 600 : 1200, 450, { steps: 20 });
    await page.mouse.up();
  }
  const timesMs = await page.evaluate('frames95');
  return percentile95(timesMs.slice(1).map((ms, index) => (ms - timesMs[index]) / 1000));
}

async function measured(api, browser, segments) {
  const { project } = await api.importFile('ducts.geojson', ductGrid(segments));
  const { id } = await api.ask(
    `mutation { createScenario(input: { projectId: "${project.id}", name: "Grid" }) { ... on Scenario { id } } }`,
  );
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  const timed = requestTimer(page);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const [west, south, east, north] = project.bbox;
  const figures = {
    'The map opens on all ducts': await timed(() =>
      page.goto(`${api.url}/?scenario=${id}&view=edit`).then(() => page.locator('.legend').waitFor()),
    ),
  };
  await timed(() => page.evaluate(`location.hash = "map=15/${(south + north) / 2}/${(west + east) / 2}"`));
  figures['A frame while panning at zoom 15, 95th percentile'] = await frameTime(page);
  await timed(() => press('Add a site'));
  figures['Adding a site, until the new tiles are there'] = await timed(() => page.mouse.click(800, 400));
  await timed(() => press('Draw a duct'));
  for (const x of [700, 900]) await page.mouse.click(x, 500);
  figures['Drawing a duct, the same'] = await timed(() => page.mouse.click(900, 500));
  figures['Undo, the same'] = await timed(() => press('Undo'));
  await page.getByText('Edit version 4').waitFor();
  await page.close();
  return figures;
}

async function map(api) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--disable-background-networking', '--enable-unsafe-swiftshader'],
  });
  try {
    const [small, large] = [await measured(api, browser, 5000), await measured(api, browser, 1e5)];
    for (const [name, figure] of Object.entries(large))
      row(`${name}, with 100,000 ducts`, figure, `5,000: ${small[name]}`);
  } finally {
    await browser.close();
  }
}

export const MAP_PARTS = {
  map: () => withFolder((folder) => withFiwi(['serve'], { FIWI_DATA_DIR: folder }, map)),
};
