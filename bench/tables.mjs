// npm run bench:tables -- [CHECKOUT] times `fiwi convert` on tables of 100,000 rows, beside another built checkout.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { range } from '../dist/planning/collections.js';
import { scratchPath, table, tenths } from './measure.mjs';

const [ROWS, RUNS] = [100_000, 3];
const checkouts = [join(import.meta.dirname, '..'), ...process.argv.slice(2, 3)];

const tableOf = (header, [x, y], step) =>
  [
    `id,${header},height,cost,owner`,
    ...range(ROWS).map(
      (row) =>
        `m${row},${(x + (row % 300) * step).toFixed(6)},${(y + Math.floor(row / 300) * step).toFixed(6)},${20 + (row % 9)},${row % 5000},Own`,
    ),
  ].join('\n');

function secondsFor(checkout, args) {
  const startedMs = performance.now();
  execFileSync(process.execPath, [join(checkout, 'dist/cli/main.js'), 'convert', ...args], {
    stdio: 'ignore',
  });
  return (performance.now() - startedMs) / 1000;
}

const row = table(
  '100,000 rows',
  'Best of three, s',
  ...checkouts.slice(1).map(() => 'The other checkout, s'),
);
for (const [name, text, flags] of [
  ['In degrees', tableOf('lon,lat', [9.3, 48.6], 0.0003), []],
  ['In UTM', tableOf('x,y', [520_000, 5_380_000], 30), ['--crs', 'EPSG:25832']],
]) {
  const args = [scratchPath('masts.csv', text), ...flags];
  const runs = range(RUNS).map(() => checkouts.map((checkout) => secondsFor(checkout, args)));
  row(name, ...checkouts.map((_, index) => tenths(Math.min(...runs.map((run) => run[index])))));
}
