// npm run bench:papers measures the papers' headline claims on generated cases of their sizes.
import { relayCapacityCase, relayChainsCase, stationCase } from '../dist/planning/examples/cells.js';
import { solveScenario } from '../dist/index.js';
import { percent, spread, table } from './measure.mjs';

const SEEDS = [1, 2, 3, 4, 5];
const row = table('Measure', 'Size', 'Mean', 'Range', 'Cases');

/** `share` gets the default plan and the other one. Cases in which either has none are left out. */
async function compare(measure, size, generate, otherOptions, share) {
  const shares = [];
  for (const seed of SEEDS) {
    const solve = (options) => solveScenario(generate(...size, seed), { timeLimitSeconds: 10, ...options });
    const [best, other] = [await solve({}), await solve(otherOptions)];
    if (best.objective && other.objective) shares.push(share(best.objective, other.objective));
  }
  row(
    measure,
    size.join(' × '),
    percent(shares.reduce((sum, one) => sum + one, 0) / shares.length),
    spread(shares, percent),
    shares.length,
  );
}

/** Demands low enough, and chains long enough, that plain relaying has a plan too. */
function lightChainsCase(...size) {
  const file = relayChainsCase(...size);
  return {
    ...file,
    parameters: { ...file.parameters, growthRatio: 0.6, relayChains: { maxRelaysPerChain: 3 } },
  };
}

/** Demands high enough to need several relays. */
function heavyChainsCase(...size) {
  const file = relayChainsCase(...size);
  return { ...file, parameters: { ...file.parameters, growthRatio: 2.4 } };
}

const saving = (best, other) => 1 - best / other;
for (const method of ['greedy', 'genetic']) {
  for (const size of [
    [22, 40, 4],
    [40, 60, 6],
    [65, 100, 8],
  ])
    await compare(
      `Capacity that ${method} loses`,
      size,
      relayCapacityCase,
      { method },
      (best, other) => 1 - other / best,
    );
}
for (const size of [
  [10, 40],
  [40, 60],
]) {
  await compare('Relays saved by cooperation', size, lightChainsCase, { cooperation: false }, saving);
  await compare('Relays saved against two-phase', size, heavyChainsCase, { method: 'two-phase' }, saving);
}
for (const size of [
  [22, 30],
  [40, 60],
  [80, 100],
])
  await compare('Stations saved by cooperation', size, stationCase, { cooperation: false }, saving);
