import { beforeAll, describe, expect, test } from '@jest/globals';
import { costCurve } from '../../src/planning/growth/cost-curve.js';
import { Proofs, withoutNarrowProofs } from '../../src/planning/growth/proofs.js';
import { planRollout } from '../../src/planning/growth/rollout.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { FAR_COST, growingTown, NEAR_COST } from '../support/growing-town.js';
import { site, solved } from '../support/scenarios.js';
import { withParameters } from '../support/tiny-cases.js';

const REQUEST = { fromGrowthRatio: 1, toGrowthRatio: 3.5, points: 3, modes: [true] };
const NO_SOLVES = () => Promise.resolve(null);
const unproven = (plan, bound = null) => ({ ...plan, status: 'FEASIBLE', bound });
const pointsOf = async (stored) => (await costCurve(REQUEST, NO_SOLVES, async () => stored))[0].points;

/** The best plans at growth ratios of 1 and 3. */
let near;
let far;
beforeAll(async () => {
  near = await solved(growingTown());
  far = await solved(growingTown(), { growthRatio: 3 });
});

describe("a curve's bound", () => {
  test('is the highest that a stored plan proves for that traffic or less, divided or not', async () => {
    const divided = { ...unproven(far, 100), warnings: [{ code: 'AREA_DIVIDED', message: '' }] };
    expect(await pointsOf([near, divided])).toMatchObject([
      { status: 'OPTIMAL', bound: near.bound },
      { status: 'FEASIBLE', bound: near.bound },
      { status: 'FEASIBLE', bound: near.bound },
    ]);
  });

  test('is null where none was worked out, as where a stored plan has a 0', async () => {
    const points = await pointsOf([unproven(near, 0), unproven(far)]);
    expect(points.map(({ bound }) => bound)).toEqual([null, null, null]);
  });

  test('passes over a claim that another plan refutes', async () => {
    const points = await pointsOf([unproven(near, 500), unproven(near, 1e9), unproven(far)]);
    expect(points.map(({ bound }) => bound)).toEqual([500, 500, 500]);
  });

  test('takes the network of a plan that kept stations, but not its proof', async () => {
    const kept = await solved(growingTown(), { keptStationIds: ['far'] });
    const none = {
      ...kept,
      status: 'INFEASIBLE',
      objective: null,
      settings: { ...kept.settings, growthRatio: 9 },
    };
    expect(kept.status).toBe('OPTIMAL');
    expect((await pointsOf([kept]))[0]).toMatchObject({ cost: FAR_COST, status: 'FEASIBLE', bound: null });
    expect(new Proofs([none]).infeasibleFrom(true)).toBeNull();
  });
});

test('the proofs of release 0.1.0 count only where the area cannot be divided', () => {
  const town = growingTown();
  const twoHomes = { ...town, sites: [...town.sites, site('barn', 'DEMAND', 0, 0, { demandMbps: 1 })] };
  const none = { ...far, status: 'INFEASIBLE', objective: null, bound: null };
  const boundsOf = (softwareVersion, wcn) => {
    const stored = [near, none].map((plan) => ({ ...plan, softwareVersion }));
    const proofs = new Proofs(
      withoutNarrowProofs(stored, resolveScenario(withParameters(twoHomes, 'wcn', wcn))),
    );
    return [1, 3].map((growthRatio) => proofs.boundAt(growthRatio, true));
  };
  expect(boundsOf('0.1.0', { divideFromDemands: 2 })).toEqual([null, null]);
  expect(boundsOf('0.2.0', { divideFromDemands: 2 })).toEqual([near.bound, Infinity]);
  expect(boundsOf('0.1.0', { divideFromDemands: 3 })).toEqual([near.bound, Infinity]);
  expect(boundsOf('0.1.0', { divideFromDemands: 2, spectrum: 'REUSED' })).toEqual([near.bound, Infinity]);
});

test("a curve solves its scenario's own question again when a plan for other traffic carries it for less", async () => {
  const dear = await solved(growingTown(), { keptStationIds: ['far'] });
  const cheap = await solved(growingTown(), { growthRatio: 1.5 });
  const asked = [];
  const solve = ({ growthRatio, solved: known }) => {
    if (!known.includes(cheap)) return null;
    asked.push(growthRatio);
    return near;
  };
  await costCurve(REQUEST, solve, async () => [dear, cheap]);
  await costCurve(REQUEST, solve, async () => [near, cheap]);
  expect(asked).toEqual([1]);
});

describe('a roll-out whose solves have no time', () => {
  const request = {
    phases: [{ year: 0, growthRatio: 1.5 }],
    discountRate: 0.1,
    options: { timeLimitSeconds: 1e-6 },
  };

  test("shows a stored curve's cost and bound", async () => {
    const { best, bound } = await planRollout(growingTown(), request, {}, [near, far]);
    expect([best.presentCost, bound]).toEqual([NEAR_COST, near.bound]);
    expect(best.phases[0].plan).toMatchObject({ status: 'OPTIMAL', bound: near.bound });
  });

  test('shows no bound where it has none', async () => {
    const { best, bound } = await planRollout(growingTown(), request, {}, [unproven(near)]);
    expect(bound).toBeNull();
    expect(best.phases[0].plan).toMatchObject({ status: 'FEASIBLE', bound: null, gap: null });
  });
});
