// Each bound in turn is made a million times too high. None may pass for a proof.
import { afterEach, expect, jest, test } from '@jest/globals';
import { generateBusyTown } from '../../../src/planning/examples/busy-town.js';
import { generateTown } from '../../../src/planning/examples/town.js';
import { BandModel } from '../../../src/planning/models/band/band-model.js';
import { BOUND_ON_STREETS } from '../../../src/planning/models/pon-wcn/bounds/streets/street-bound.js';
import { BOUNDS } from '../../../src/planning/models/pon-wcn/proofs/joint-bounds.js';
import { FiberBounder } from '../../../src/planning/models/pon/bounds/fiber-bound.js';
import { ReuseModel } from '../../../src/planning/models/reuse/reuse-model.js';
import { solveScenario } from '../../../src/planning/solve.js';
import { parseScenario } from '../../../src/planning/validate.js';
import { reference } from '../../support/files.js';
import { solved } from '../../support/scenarios.js';

const FACTOR = 1e6;
const SIZE = { demands: 12, stations: 12, splitters: 6, testPoints: 20, olts: 1 };
const QUICK = { idleRounds: 1, streetMoves: 30, straightMoves: 30, reuseMoves: 30 };

const CASES = {
  'one band': () => generateTown(SIZE),
  'straight lines': () => reference('pon-wcn-small'),
  sections() {
    const town = generateTown(SIZE);
    const middle = town.sites.find(({ roles }) => roles.includes('OLT')).x;
    town.parameters.wcn = { ...town.parameters.wcn, coverageRatio: 0.5 };
    return {
      ...town,
      sites: town.sites.map((site) => ({ ...site, section: site.x < middle ? 'west' : 'east' })),
    };
  },
  reuse: () => generateBusyTown({ ...SIZE, demands: 32 }),
};

function inflate(owner, name, change = (bound) => FACTOR * bound) {
  const honest = owner[name];
  jest.spyOn(owner, name).mockImplementation(function (...inputs) {
    return change(honest.apply(this, inputs));
  });
}

function inflateStations({ prototype }) {
  const honest = Object.getOwnPropertyDescriptor(prototype, 'bound').get;
  jest.spyOn(prototype, 'bound', 'get').mockImplementation(function () {
    return FACTOR * honest.call(this);
  });
}

const inflateStreets = (change) =>
  inflate(BOUND_ON_STREETS, 'run', (outcome) => ({ ...outcome, ...change(outcome) }));

const FAULTS = {
  stations: () => [BandModel, ReuseModel].forEach(inflateStations),
  'port count': () => inflate(BOUNDS.portCount, 'of', () => Infinity),
  'fiber floor': () => inflate(BOUNDS.fiberFloor, 'of'),
  'priced demands': () => inflate(BOUNDS.pricedDemands, 'of'),
  streets: () => inflateStreets(({ bound }) => ({ bound: FACTOR * bound, sets: [] })),
  'streets by count': () =>
    inflateStreets(({ byCount }) => ({ byCount: byCount.map((bound) => FACTOR * bound) })),
  enumeration: () => inflate(BOUNDS.enumeration, 'of'),
  "one set's fiber": () => inflate(FiberBounder.prototype, 'bound'),
};

afterEach(() => jest.restoreAllMocks());

test.each([
  ...['stations', 'port count', 'fiber floor', 'streets', 'streets by count'].flatMap((fault) =>
    ['one band', 'sections', 'reuse'].map((name) => [fault, name]),
  ),
  ...['priced demands', 'enumeration', "one set's fiber"].map((fault) => [fault, 'straight lines']),
])('a false bound on %s is rejected, with %s', async (fault, name) => {
  FAULTS[fault]();
  const plan = await solveScenario(parseScenario(CASES[name]()), { timeLimitSeconds: 8 }, { tuning: QUICK });
  expect(plan).toMatchObject({ status: 'FEASIBLE', bound: null, boundAtCount: null, gap: null });
  expect(plan.warnings.map(({ code }) => code)).toContain('BOUND_REJECTED');
});

test('a plan that is cancelled before any bound shows none', async () => {
  let hasPlan = false;
  const hooks = { onPlan: () => (hasPlan = true), isCancelled: () => hasPlan };
  expect(await solved(reference('wcn-2-g2'), {}, hooks)).toMatchObject({
    status: 'FEASIBLE',
    bound: null,
    gap: null,
  });
});
