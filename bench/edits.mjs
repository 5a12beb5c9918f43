// node bench/edits.mjs SCENARIO [SECONDS] forbids each of a plan's first stations, and solves afresh and from the plan.
import '../dist/cli/runtime-settings.js';
import { readFileSync } from 'node:fs';
import { solveInThread } from '../dist/jobs/threads/solve-in-thread.js';
import { ThreadPool } from '../dist/jobs/threads/thread-pool.js';
import { parseScenario } from '../dist/planning/validate.js';
import { figure, percent, table, tenths } from './measure.mjs';

const STATIONS_FORBIDDEN = 2;

const file = parseScenario(JSON.parse(readFileSync(process.argv[2], 'utf8')));
const pool = new ThreadPool({ threads: 1, memoryMb: 3072 });
const solve = (scenario, timeLimitSeconds, startPlans) =>
  solveInThread(pool, scenario, { timeLimitSeconds }, { startPlans });
const seconds = Number(process.argv[3] ?? 60);
const before = await solve(file, seconds);
const row = table(
  'Forbidden',
  'Fresh',
  'Time, s',
  'From the plan',
  'Against fresh',
  'Time, s',
  'Fresh in that time',
);
for (const { siteId } of before.radio.stations.slice(0, STATIONS_FORBIDDEN)) {
  const edited = {
    ...file,
    sites: file.sites.map((site) => (site.id === siteId ? { ...site, state: 'FORBIDDEN' } : site)),
  };
  const fresh = await solve(edited, seconds);
  const [warm, hurried] = [
    await solve(edited, fresh.seconds / 5, [before]),
    await solve(edited, fresh.seconds / 5),
  ];
  row(
    siteId,
    figure(fresh.objective),
    tenths(fresh.seconds),
    figure(warm.objective),
    percent(warm.objective / fresh.objective - 1),
    tenths(warm.seconds),
    figure(hurried.objective),
  );
}
await pool.close();
