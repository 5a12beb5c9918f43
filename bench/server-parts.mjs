// What the parts of bench/server.mjs share.
import { table } from './measure.mjs';
import { withFiwi, withPostgres } from './processes.mjs';

export const row = table('Measure', 'Result', 'Baseline');

export async function secondsOf(work) {
  const startedMs = performance.now();
  await work();
  return (performance.now() - startedMs) / 1000;
}

export const percentile95 = (seconds) =>
  `${Math.round(1000 * seconds.sort((a, b) => a - b)[Math.floor(0.95 * seconds.length)])} ms`;
export const scenarioOf = async (api, file) =>
  (await api.importFile('a.json', JSON.stringify(file))).scenario.id;
export const solve = async (api, input) =>
  (await api.runJob('solve', input, '... on Job { plan { id stations { totalCount } } }')).plan;

/** Gives `part` a server of its own on PostgreSQL. */
export const onServer = (part, env) => (options) =>
  withPostgres((databaseUrl, readLog) =>
    withFiwi(['serve'], { DATABASE_URL: databaseUrl, ...env }, (api) =>
      part(api, { ...options, databaseUrl, readLog }),
    ),
  );
