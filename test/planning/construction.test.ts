import { expect, test } from '@jest/globals';
import { range, sumOf } from '../../src/planning/collections.js';
import { constructionPack } from '../../src/planning/construction/construction-pack.js';
import { fiberColours } from '../../src/planning/construction/fiber-colours.js';
import { EXAMPLES } from '../../src/planning/examples/examples.js';
import { asBuilt } from '../../src/planning/growth/as-built.js';
import { resolveScenario } from '../../src/planning/scenario-schema.js';
import { duct, scenario, site, solved } from '../support/scenarios.js';
import { traced } from '../support/splice-trace.js';
import { tinyFiberCase, withParameters, withSharedSites } from '../support/tiny-cases.js';

const packOf = (file, plan) => constructionPack(resolveScenario(file), plan);
const distinct = (values) => new Set(values).size;

/** What every pack promises, worked out from its tables alone. */
function expectBuildable(file, plan) {
  const pack = packOf(file, plan);
  const { construction, pon } = resolveScenario(file).parameters;
  const cables = new Map(pack.cables.map((cable) => [cable.cableId, cable]));
  const closures = new Map(pack.closures.map((closure) => [closure.closureId, closure]));
  const splitters = new Map(plan.pon.splitters.map((splitter) => [splitter.siteId, splitter]));
  for (const station of plan.pon.stations) {
    const path = traced(pack.splices, station.siteId);
    expect([path[0].fromId, path[0].fromNumber]).toEqual([station.oltId, station.portNumber]);
    const passed = path.flatMap((row, index) => {
      if (row.toKind === 'SPLITTER_IN') expect(path[index + 1].closureId).toBe(row.closureId);
      if (row.toKind !== 'FIBER') return [];
      const cable = cables.get(row.toId);
      expect([row.closureId, path[index + 1].closureId].sort()).toEqual(
        [cable.fromClosureId, cable.toClosureId].sort(),
      );
      expect(row.toNumber).toBeLessThanOrEqual(cable.usedFibers);
      return cable;
    });
    expect(sumOf(passed, ({ routeM }) => routeM)).toBeCloseTo(station.pathLengthM, 4);
    const lossDb =
      (sumOf(passed, ({ lengthM }) => lengthM) * pon.fiberLossDbPerKm) / 1000 +
      sumOf(
        path,
        (row) =>
          construction.spliceLossDb + (row.toKind === 'SPLITTER_IN' ? splitters.get(row.toId).lossDb : 0),
      ) +
      construction.connectorLossDb;
    expect(pack.lossBudgets.find(({ siteId }) => siteId === station.siteId).lossDb).toBeCloseTo(lossDb, 9);
  }
  expect(distinct(pack.splices.map((row) => `${row.fromKind} ${row.fromId} ${row.fromNumber}`))).toBe(
    pack.splices.length,
  );
  for (const row of pack.splices.filter(({ fromKind }) => fromKind === 'SPLITTER_OUT'))
    expect(row.fromNumber).toBeLessThanOrEqual(splitters.get(row.fromId).ratio);
  for (const cable of pack.cables) {
    expect(cable.fibers).toBeGreaterThanOrEqual(cable.usedFibers * (1 + construction.spareFiberRatio));
    expect(cable.routeM).toBeLessThanOrEqual(construction.drumLengthM + 1e-6);
    for (const [id, [x, y]] of [
      [cable.fromClosureId, cable.coordinates[0]],
      [cable.toClosureId, cable.coordinates.at(-1)],
    ])
      expect(Math.hypot(closures.get(id).x - x, closures.get(id).y - y)).toBeLessThan(1e-4);
  }
  expect(pack.planCost).toBeCloseTo(plan.objective, 4);
  expect(sumOf(pack.bill, ({ quantity, unitCost }) => quantity * unitCost)).toBeCloseTo(
    plan.objective + pack.addedCost,
    4,
  );
  expect(sumOf(pack.bill, (line) => (line.item.startsWith('Cable') ? line.cost : 0))).toBeCloseTo(
    sumOf(pack.cables, ({ cost }) => cost),
    4,
  );
  expect(sumOf(pack.streets, ({ cost }) => cost)).toBeCloseTo(
    sumOf(plan.pon.trenches, ({ cost }) => cost),
    4,
  );
  return pack;
}

/** A splitter 1 km down the High Street, from where two stations share 500 m before the street forks. */
const fork = (parameters = {}) =>
  scenario(
    'PON',
    [
      site('olt', 'OLT', 0, 0),
      site('hub', 'SPLITTER', 1000, 0),
      site('a', 'STATION', 1500, 200),
      site('b', 'STATION', 1500, -300),
    ],
    parameters,
    {
      ducts: [
        duct(
          'high',
          [
            [0, 0],
            [1000, 0],
            [1500, 0],
          ],
          { name: 'High Street' },
        ),
        duct(
          'cross',
          [
            [1500, 200],
            [1500, 0],
            [1500, -300],
          ],
          { name: 'Cross Lane', existing: true },
        ),
      ],
    },
  );

test('a fork gets the cables, closures and bill that one works out by hand', async () => {
  const pack = expectBuildable(fork(), await solved(fork()));
  expect(
    pack.cables.map(({ routeM, lengthM, usedFibers, fibers, streets }) => [
      routeM,
      lengthM,
      usedFibers,
      fibers,
      streets,
    ]),
  ).toEqual([
    [1000, 1050, 1, 12, 'High Street'],
    [500, 535, 2, 12, 'High Street'],
    [200, 226, 1, 12, 'Cross Lane'],
    [300, 329, 1, 12, 'Cross Lane'],
  ]);
  expect(pack.closures.map(({ siteIds, spliceCount }) => [siteIds, spliceCount])).toEqual([
    ['olt', 1],
    ['hub', 3],
    [null, 2],
    ['a', 1],
    ['b', 1],
  ]);
  expect(traced(pack.splices, 'b').map(({ toColour }) => toColour)).toEqual([
    'blue',
    null,
    'orange',
    'blue',
    null,
  ]);
  expect(pack.addedCost).toBeCloseTo(2140 * 2.4 + 5 * 350 + 8 * 15 - 2500 * 2, 6);
  expect(pack.streets.map(({ street, lengthM, cost }) => [street, lengthM, cost])).toEqual([
    ['Cross Lane', 500, 2000],
    ['High Street', 1500, 90_000],
  ]);
  expect(pack.portAssignments.map(({ siteId, number, feedsId }) => `${siteId} ${number} ${feedsId}`)).toEqual(
    ['olt 1 hub', 'hub 1 a', 'hub 2 b'],
  );
  expect(pack.warnings).toEqual([]);
});

test('splices that pass the budget are warned of, with a fixed loss that covers them', async () => {
  const tight = (fixedLossDb) =>
    fork({ pon: { lossBudgetDb: 8.5, fixedLossDb }, construction: { spliceLossDb: 0.7 } });
  const { warnings, lossBudgets } = packOf(tight(4), await solved(tight(4)));
  expect(lossBudgets.map(({ marginDb }) => marginDb < 0)).toEqual([true, true]);
  expect(warnings).toEqual([
    { code: 'SPLICES_PASS_BUDGET', message: expect.stringContaining('fixed loss of 5.1 dB') },
  ]);
  expect(packOf(tight(5.1), await solved(tight(5.1))).warnings).toEqual([]);
});

test('slack that passes the reach or the near-far limit is warned of', async () => {
  const file = fork({ pon: { maxReachM: 1850, nearFarM: 101 } });
  expect(packOf(file, await solved(file)).warnings.map(({ code }) => code)).toEqual([
    'SLACK_PASSES_REACH',
    'SLACK_PASSES_NEAR_FAR',
  ]);
});

test('a later plan pays only for what is new, and keeps the labels of what stands', async () => {
  const first = fork({ pon: { splitterTypes: [{ ratio: 4, cost: 600, lossDb: 7.2 }] } });
  const plan = await solved(first);
  const built = asBuilt(first, plan);
  const later = { ...built, sites: [...built.sites, site('0-new', 'STATION', 1200, 0)] };
  const pack = expectBuildable(later, await solved(later));
  const labels = (splices) => splices.map(({ isBuilt, ...row }) => row);
  expect(labels(pack.splices.filter(({ isBuilt }) => isBuilt))).toEqual(labels(packOf(first, plan).splices));
  expect(pack.addedCost).toBeCloseTo(226 * 2.4 + 350 + 2 * 15 - 200 * 2, 6);
});

test('every station of random trees traces to its port, with short drums and small cables too', async () => {
  let packs = 0;
  for (const seed of range(40)) {
    const tiny = tinyFiberCase(seed, seed % 4 > 0, 4);
    const file = seed % 3 === 0 ? withSharedSites(tiny, seed) : tiny;
    const plan = await solved(file, { timeLimitSeconds: 2 });
    if (!plan.pon) continue;
    expectBuildable(file, plan);
    expectBuildable(
      withParameters(file, 'construction', { drumLengthM: 250, cableTypes: [{ fibers: 2, costPerM: 1 }] }),
      plan,
    );
    packs++;
  }
  expect(packs).toBeGreaterThan(15);
});

test('every station of the example town traces to its port', async () => {
  const file = EXAMPLES.town();
  expect(
    expectBuildable(file, await solved(file, { timeLimitSeconds: 5 })).lossBudgets.length,
  ).toBeGreaterThan(3);
});

test('colours follow TIA-598', () => {
  expect(
    range(12, 1)
      .map((fiber) => fiberColours(fiber).colour)
      .join(' '),
  ).toBe('blue orange green brown slate white red black yellow violet rose aqua');
  expect([13, 144, 145, 229].map((fiber) => Object.values(fiberColours(fiber)).join(' '))).toEqual([
    'orange blue',
    'aqua aqua',
    'blue/black blue',
    'black/yellow blue',
  ]);
});
