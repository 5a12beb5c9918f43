import { expect, test } from '@jest/globals';
import { reference } from '../../support/files.js';
import { heard, PLAIN_RADIO, scenario, site } from '../../support/scenarios.js';
import { street } from './storage.js';

export function planSuite(api) {
  test('a plan is a typed graph from the OLT to the demands', async () => {
    const sites = [
      site('olt', 'OLT', 0, 0),
      site('s', 'SPLITTER', 1000, 0),
      site('a', 'STATION', 1000, 100),
      site('b', 'STATION', 1200, 0),
      site('d', 'DEMAND', 0, 0, { demandMbps: 29 }),
    ];
    const { id } = await api.importScenario(
      scenario('PON_WCN', sites, { radio: PLAIN_RADIO }, { links: [heard('a', 'd', 3), heard('b', 'd', 4)] }),
    );
    const { plan } = await api.solve(
      { scenarioId: id },
      `objective billOfMaterials { item quantity cost } radio { demands { nodes { services { station { siteId } } } } }
       pon { olts { ports { trafficMbps child { ... on Splitter { ratio children { __typename } } } } } }
       stations(bbox: [900, 50, 1100, 150]) { nodes { siteId link { lengthM } path { lengthM marginDb geometry splitters { siteId } } serves { powerShare demand { siteId } } } }`,
    );
    expect(plan.pon.olts).toEqual([
      {
        ports: [
          {
            trafficMbps: 29,
            child: { ratio: 2, children: [{ __typename: 'Station' }, { __typename: 'Station' }] },
          },
        ],
      },
    ]);
    const path = {
      lengthM: 1100,
      marginDb: expect.closeTo(28 - 4 - 3.7 - 0.385),
      splitters: [{ siteId: 's' }],
      geometry: {
        type: 'LineString',
        coordinates: [
          [0, 0],
          [1000, 0],
          [1000, 100],
        ],
      },
    };
    expect(plan.stations.nodes).toEqual([
      {
        siteId: 'a',
        link: { lengthM: 100 },
        path,
        serves: [{ powerShare: expect.closeTo(1), demand: { siteId: 'd' } }],
      },
    ]);
    expect(plan.radio.demands.nodes[0].services).toHaveLength(2);
    expect(plan.billOfMaterials).toContainEqual({ item: 'Fiber', quantity: 1300, cost: 2600 });
    expect(plan.billOfMaterials.reduce((sum, { cost }) => sum + cost, 0)).toBe(plan.objective);
  });

  test('a sweep gives a plan or its cause for each growth ratio and mode', async () => {
    const { id } = await api.importScenario(reference('wcn-1-g1'));
    const input = { scenarioId: id, growthRatios: [1, 8], cooperationModes: [true, false] };
    const { points } = await api.mutate(
      'sweep',
      input,
      '... on Sweep { points { growthRatio cooperation plan { objective findings { code } } } }',
      'waitSeconds: 100',
    );
    expect(
      points.map(({ growthRatio, cooperation, plan }) => [
        growthRatio,
        cooperation,
        plan.objective ?? plan.findings[0].code,
      ]),
    ).toEqual([
      [1, true, 60_000],
      [8, true, 'BANDWIDTH'],
      [1, false, 80_000],
      [8, false, 'BANDWIDTH'],
    ]);
    expect(await api.mutate('sweep', { scenarioId: id, growthRatios: [1, -1] }, '')).toMatchObject({
      code: 'INVALID_VALUE',
    });
  });

  test('versions compare by inputs and demand, and their plans by equipment, trench and cost', async () => {
    const { id, project } = await api.importScenario(street());
    await api.solve({ scenarioId: id });
    await api.mutate(
      'editInventory',
      {
        projectId: project.id,
        expectedRevision: 1,
        deleteSites: ['b'],
        createSites: [site('c', 'STATION', 900, 0, { demandMbps: 50 })],
      },
      '',
    );
    await api.mutate(
      'editScenario',
      {
        scenarioId: id,
        expectedVersion: 2,
        parameters: { growthRatio: 2 },
        siteOverrides: [{ id: 'a', cost: 1 }],
      },
      '',
    );
    await api.solve({ scenarioId: id });
    const sides = `from: { scenarioId: "${id}", version: 1 }, to: { scenarioId: "${id}" }`;

    const versions = await api.ask(
      `{ compareVersions(${sides}) { growthRatio parameters { field from to } ducts { totalCount } links { totalCount } sites { nodes { id change } } } }`,
    );
    expect(versions).toMatchObject({
      growthRatio: 3,
      parameters: [{ field: 'growthRatio', from: 1, to: 2 }],
      ducts: { totalCount: 0 },
      links: { totalCount: 1 },
    });
    expect(versions.sites.nodes.map(Object.values)).toEqual([
      ['a', 'CHANGED'],
      ['b', 'REMOVED'],
      ['c', 'ADDED'],
    ]);

    const plans = await api.ask(
      `{ comparePlans(${sides}) { trenchAddedM trenchRemovedM trenchKeptM costs { category change } stations { nodes { siteId change site { x } } } } }`,
    );
    expect(plans).toMatchObject({
      trenchAddedM: expect.closeTo(200),
      trenchRemovedM: 20,
      trenchKeptM: expect.closeTo(700),
    });
    expect(plans.costs).toContainEqual({ category: 'NEW_TRENCH', change: expect.closeTo(12_000) });
    expect(
      plans.stations.nodes.map(({ siteId, change, site }) => `${siteId} ${change} ${site.x}`).sort(),
    ).toEqual(['a KEPT 400', 'b REMOVED 700', 'c ADDED 900']);
  });
}
