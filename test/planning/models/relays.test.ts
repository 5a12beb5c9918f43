import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkPlan } from '../../../src/planning/check.js';
import { range } from '../../../src/planning/collections.js';
import { EXAMPLES } from '../../../src/planning/examples/examples.js';
import { relayChainsCase } from '../../../src/planning/examples/cells.js';
import { bestTheta } from '../../../src/planning/models/relay-capacity/capacity-problem.js';
import { priceBound, spendable } from '../../../src/planning/models/coverage/coverage-bounds.js';
import { coverageProblem } from '../../../src/planning/models/coverage/coverage-problem.js';
import { Instance } from '../../../src/planning/instance.js';
import { resolveScenario } from '../../../src/planning/scenario-schema.js';
import { Deadline } from '../../../src/planning/search/deadline.js';
import { reference } from '../../support/files.js';
import { BRUTE_FORCE, searchedSnr, tinyRelayCase } from '../../support/relay-brute-force.js';
import { ENGINES, solved } from '../../support/scenarios.js';

const CASES = Number(process.env.PROPERTY_CASES ?? 24);
const EXPECTED = reference('expected');

test.each(Object.keys(EXPECTED).filter((name) => /^(relay|mesh|coverage)/.test(name)))(
  '%s is proven optimal',
  async (name) => {
    const plan = await solved(reference(name));
    expect(plan.status).toBe('OPTIMAL');
    expect(plan.objective / EXPECTED[name].optimum).toBeCloseTo(1, 5);
  },
);

describe.each(Object.keys(BRUTE_FORCE))('%s on tiny cases', (model) => {
  test.each(range(CASES))('proves the answer that brute force finds (seed %i)', async (seed) => {
    const file = tinyRelayCase(model, seed);
    const optimum = BRUTE_FORCE[model](file);
    const plan = await solved(file, { engine: ENGINES[seed % 2] });
    expect(plan.status).toBe(Number.isFinite(optimum) ? 'OPTIMAL' : 'INFEASIBLE');
    if (Number.isFinite(optimum)) expect(plan.objective).toBeCloseTo(optimum, 4);
    else expect(plan.findings).not.toEqual([]);
  });
});

test.each([
  ['RELAY_CAPACITY', 'greedy', -1],
  ['RELAY_CAPACITY', 'genetic', -1],
  ['RELAY_CHAINS', 'two-phase', 1],
  ['MESH', 'benders', 1],
])('%s by %s never beats the optimum, and its bound holds', async (model, method, sign) => {
  let planCount = 0;
  for (const file of range(CASES).map((seed) => tinyRelayCase(model, seed))) {
    const [optimum, plan] = [BRUTE_FORCE[model](file), await solved(file, { method })];
    if (plan.status === 'INFEASIBLE') expect(Math.abs(optimum)).toBe(Infinity);
    if (plan.objective === null) continue;
    planCount++;
    expect(sign * plan.objective).toBeGreaterThanOrEqual(sign * optimum - 1e-4);
    expect(sign * plan.bound).toBeLessThanOrEqual(sign * optimum + 1e-4);
  }
  expect(planCount).toBeGreaterThan(2);
});

test('the Lagrangian bound for large COVERAGE cases holds', () => {
  const files = range(CASES).map((index) => tinyRelayCase('COVERAGE', 3 * index));
  const shares = files.flatMap((file) => {
    const leastCost = BRUTE_FORCE.COVERAGE(file);
    return leastCost < Infinity
      ? priceBound(
          coverageProblem(new Instance(resolveScenario(file))),
          null,
          2 * leastCost,
          Deadline.after(60),
        ) / leastCost
      : [];
  });
  expect(Math.max(...shares)).toBeGreaterThan(0.9);
  expect(Math.max(...shares)).toBeLessThanOrEqual(1 + 1e-9);
});

test('two-phase is beaten on relay-chains-40, and does not claim the optimum', async () => {
  const plan = await solved(reference('relay-chains-40'), { method: 'two-phase' });
  expect(plan.status).toBe('FEASIBLE');
  expect(plan.objective).toBeGreaterThan(EXPECTED['relay-chains-40'].optimum);
});

test.each([
  ['a ≤ b + c', (b, c, share) => share * (b + c)],
  ['a just above b + c', (b, c, share) => b + c + share * 2 * Math.sqrt(b * c)],
  ['a far above b + c', (b, c, share) => (Math.sqrt(b) + Math.sqrt(c)) ** 2 / share],
])('the closed form for θ matches a search where %s', (_, strengthOfA) => {
  const snr = fc.integer({ min: -40, max: 60 }).map((db) => 10 ** (db / 10));
  const property = fc.property(snr, snr, fc.integer({ min: 1, max: 1000 }), (b, c, thousandths) => {
    const a = strengthOfA(b, c, thousandths / 1000);
    const theta = bestTheta(a, b, c);
    expect(
      Math.min(theta * a, b + c + 2 * Math.sqrt((1 - theta) * b * c)) / searchedSnr(a, b, c),
    ).toBeCloseTo(1, 6);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a scenario too large to enumerate is refused, naming the limit', async () => {
  await expect(solved(relayChainsCase(9000, 9000))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

describe('the checkers', () => {
  const plans = {};
  test.each([
    ['relay-capacity', 'RELAY_COUNT', (_, { relayCapacity }) => (relayCapacity.relays = 1)],
    ['relay-capacity', 'BANDWIDTH', (plan) => (plan.relayCapacity.subscribers[0].bandwidthMHz += 1)],
    ['relay-capacity', 'RELAY_NOT_BUILT', (plan) => plan.relays.pop()],
    [
      'relay-chains',
      'DEMAND_NOT_MET',
      (plan) => plan.relayChains.subscribers.forEach((one) => (one.chain = [])),
    ],
    ['relay-chains', 'CHAIN_LENGTH', (_, parameters) => (parameters.relayChains = { maxRelaysPerChain: 0 })],
    ['mesh', 'INTERFERENCE', (_, { mesh }) => (mesh.interferenceRangeM = 1e5)],
    ['mesh', 'FLOW_NOT_CONSERVED', (plan) => plan.mesh.backbone.pop()],
    ['mesh', 'BACKBONE_CAPACITY', (_, { mesh }) => (mesh.backboneMbps = 1)],
    ['mesh', 'NO_BACKBONE_LINK', (_, { mesh }) => (mesh.backboneRangeM = 10)],
    ['mesh', 'AIRTIME', (_, { radio }) => (radio.maxSpectralEfficiency = 0.5)],
    [
      'coverage',
      'POINT_NOT_SERVED',
      (_, { coverage }) => Object.assign(coverage, { goal: 'LEAST_COST', demandThresholdDbm: -40 }),
    ],
    ['coverage', 'RELAY_NOT_FED', (_, { coverage }) => (coverage.relayThresholdDbm = -20)],
    ['coverage', 'BUDGET', (_, { coverage }) => Object.assign(coverage, { goal: 'MOST_POINTS', budget: 1 })],
  ])('find in a spoiled %s plan: %s', async (name, code, spoil) => {
    plans[name] ??= await solved(EXAMPLES[name]());
    const [file, plan] = JSON.parse(JSON.stringify([EXAMPLES[name](), plans[name]]));
    spoil(plan, file.parameters);
    expect(checkPlan(file, plan).violations.map((violation) => violation.code)).toContain(code);
  });
});

test.each([
  [[120_000, 48_000], 400_000, 384_000],
  [[0.1, 0.2], 0.3, 0.3],
  [[1 / 3, 1], 2.5, 2.5],
  [[0], 5, 5],
])('nodes that cost %j can spend, of %d, at most %d', (costs, budget, most) => {
  expect(
    spendable(
      costs.map((cost) => ({ cost })),
      budget,
    ),
  ).toBeCloseTo(most, 9);
});
