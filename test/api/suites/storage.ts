import { expect, test } from '@jest/globals';
import { Random } from '../../../src/planning/search/random.js';
import { duct, scenario, site } from '../../support/scenarios.js';

export const street = () =>
  scenario(
    'PON',
    [
      site('olt', 'OLT', 0, 0),
      site('a', 'STATION', 400, 0, { demandMbps: 10 }),
      site('b', 'STATION', 700, 20, { demandMbps: 30 }),
    ],
    { pon: { oltPorts: 4 } },
    {
      name: 'Street',
      ducts: [
        duct('main', [
          [0, 0],
          [1000, 0],
        ]),
      ],
      links: [{ from: 'a', to: 'b', pathLossDb: 90 }],
    },
  );

export function storageSuite(api) {
  const editInventory = (input) => api.mutate('editInventory', input, '... on Project { revision }');
  const editScenario = (input) =>
    api.mutate('editScenario', input, '... on Scenario { latestVersion { number contentHash } }');
  const projectCount = async () => (await api.ask('{ projects { totalCount } }')).totalCount;

  test('a scenario file comes back exactly as it went in', async () => {
    const random = new Random(1);
    const awkward = `'; DROP TABLE site; -- "\\u0041" {a,b} <b>ü😀\n`;
    const exact = () => random.next() * 10 ** random.between(-8, 6);
    const file = {
      format: 1,
      name: awkward,
      attribution: '© Someone',
      crs: 'EPSG:3067',
      model: 'PON_WCN',
      parameters: {
        growthRatio: exact(),
        pon: { nearFarM: null, fiberCostPerM: exact(), trenchCostPerM: 0.1 + 0.2 },
      },
      sites: [awkward, 'NULL', '10', '9'].map((id) =>
        site(id, ['STATION', 'DEMAND'], 385_000 + exact(), 6_670_000 + exact(), {
          cost: exact(),
          attributes: { z: 1, a: awkward, none: null },
        }),
      ),
      ducts: [
        duct(
          awkward,
          [
            [385_000, 6_670_000],
            [385_000 + exact(), 6_670_000],
          ],
          { existing: false },
        ),
      ],
      links: [],
    };
    const { id } = await api.importScenario(file);
    expect(await api.exported(id, 1)).toEqual(file);
    const bare = { format: 1, crs: 'local', model: 'WCN', sites: [] };
    expect(await api.exported((await api.importScenario(JSON.stringify(bare))).id, 1)).toEqual(bare);
  });

  test('a bad file gets a typed failure that names the feature, and stores nothing', async () => {
    const [before, file] = [await projectCount(), street()];
    file.sites[2].cost = -5;
    expect(await api.importScenario(file)).toMatchObject({
      code: 'INVALID_VALUE',
      problems: [{ field: 'sites[2].cost', featureId: 'b', location: [700, 20] }],
    });
    expect(await projectCount()).toBe(before);
  });

  test('an inventory edit makes a new version and leaves the old one and its plan alone', async () => {
    const { id, project } = await api.importScenario(street());
    const { plan } = await api.solve({ scenarioId: id }, 'id file');
    const edit = {
      updateSites: [{ id: 'a', x: 450, demandMbps: null }],
      deleteSites: ['b'],
      createSites: [site('c', 'STATION', 9, 9)],
      updateDucts: [{ id: 'main', existing: true }],
    };
    expect(await editInventory({ projectId: project.id, expectedRevision: 1, ...edit })).toEqual({
      revision: 2,
    });
    expect(await api.exported(id, 1)).toEqual(street());
    const sites = [site('olt', 'OLT', 0, 0), site('a', 'STATION', 450, 0), site('c', 'STATION', 9, 9)];
    expect(await api.exported(id, 2)).toMatchObject({ sites, ducts: [{ existing: true }], links: [] });
    expect(await api.ask(`{ plan(id: "${plan.id}") { file station(siteId: "a") { site { x } } } }`)).toEqual({
      file: plan.file,
      station: { site: { x: 400 } },
    });
  });

  test('of two edits against one state, the second gets a conflict', async () => {
    const { id, project } = await api.importScenario(street());
    const twice = async (edit) =>
      (await Promise.all([edit(1), edit(2)])).map(({ code }) => code ?? 'done').sort();
    expect(
      await twice((growthRatio) =>
        editScenario({ scenarioId: id, expectedVersion: 1, parameters: { growthRatio: growthRatio + 1 } }),
      ),
    ).toEqual(['CONFLICT', 'done']);
    expect(
      await twice((cost) =>
        editInventory({ projectId: project.id, expectedRevision: 1, updateSites: [{ id: 'a', cost }] }),
      ),
    ).toEqual(['CONFLICT', 'done']);
  });

  test.each([
    [{ createSites: [site('a', 'OLT', 0, 0)] }, 'DUPLICATE_ID'],
    [{ deleteDucts: ['nothing'] }, 'NOT_FOUND'],
    [{ updateSites: [{ id: 'a', x: null }] }, 'MISSING_FIELD'],
    [{ createDucts: [duct('short', [[0, 0]])] }, 'INVALID_VALUE'],
    [{ deleteSites: ['a'], setLinks: [{ from: 'a', to: 'olt' }] }, 'UNKNOWN_SITE'],
    [{ message: 'a\0b' }, 'INVALID_VALUE'],
  ])('an edit with one bad part changes nothing: %j', async (bad, code) => {
    const { project } = await api.importScenario(street());
    const good = { setLinks: [{ from: 'b', to: 'olt' }] };
    expect(
      await editInventory({ projectId: project.id, expectedRevision: 1, ...good, ...bad }),
    ).toMatchObject({ code });
    expect(await api.ask(`{ project(id: "${project.id}") { revision links { totalCount } } }`)).toEqual({
      revision: 1,
      links: { totalCount: 1 },
    });
  });

  test('parameters merge, null keeps its own meaning, and undoing an edit restores the hash', async () => {
    const { id: scenarioId } = await api.importScenario(street());
    const { latestVersion: first } = await editScenario({ scenarioId, expectedVersion: 1 });
    await editScenario({
      scenarioId,
      expectedVersion: 1,
      parameters: { pon: { nearFarM: null, oltPorts: null, maxStages: 1 } },
      siteOverrides: [{ id: 'a', state: 'FORBIDDEN' }],
    });
    const second = await api.exported(scenarioId, 2);
    expect([second.parameters, second.sites[1].state]).toEqual([
      { pon: { nearFarM: null, maxStages: 1 } },
      'FORBIDDEN',
    ]);
    const undo = {
      resetParameters: ['pon.nearFarM', 'pon.maxStages'],
      parameters: { pon: { oltPorts: 4 } },
      clearSiteOverrides: ['a'],
    };
    expect((await editScenario({ scenarioId, expectedVersion: 2, ...undo })).latestVersion).toEqual({
      number: 3,
      contentHash: first.contentHash,
    });
    expect(
      await editScenario({ scenarioId, expectedVersion: 3, siteOverrides: [{ id: 'nobody', cost: 1 }] }),
    ).toMatchObject({ code: 'UNKNOWN_SITE' });
  });

  test('a fork of an old version keeps that inventory, and outlives its source', async () => {
    const { id, project } = await api.importScenario(street());
    await editInventory({ projectId: project.id, expectedRevision: 1, deleteSites: ['b'] });
    const fork = await api.mutate(
      'forkScenario',
      { scenarioId: id, version: 1, name: 'Fork' },
      '... on Scenario { id followsInventory latestVersion { parent { number } } }',
    );
    expect(fork).toMatchObject({ followsInventory: false, latestVersion: { parent: { number: 1 } } });
    await api.ask(`mutation { deleteScenario(id: "${id}") { __typename } }`);
    expect(await api.exported(fork.id, 1)).toEqual({ ...street(), name: 'Fork' });
    await editScenario({ scenarioId: fork.id, expectedVersion: 1, followsInventory: true });
    expect((await api.exported(fork.id, 2)).sites).toHaveLength(2);
    await api.ask(`mutation { deleteProject(id: "${project.id}") { __typename } }`);
    expect(await api.ask(`{ scenario(id: "${fork.id}") { id } }`)).toBeNull();
  });

  test('a project built by hand lists by role, box and page, with geometry in WGS 84', async () => {
    const { id } = await api.mutate(
      'createProject',
      { name: 'By hand', crs: 'EPSG:3857' },
      '... on Project { id }',
    );
    const createSites = [0, 1, 2].map((index) =>
      site(`s${index}`, index ? 'STATION' : 'OLT', 111_319.49079327357 * index, 0),
    );
    await editInventory({
      projectId: id,
      expectedRevision: 0,
      createSites,
      createDucts: [
        duct('diagonal', [
          [0, 0],
          [200_000, 200_000],
        ]),
      ],
    });
    const list = async (field) =>
      Object.values(
        await api.ask(
          `{ project(id: "${id}") { ${field} { totalCount nodes { id geometry } pageInfo { hasNextPage endCursor } } } }`,
        ),
      )[0];
    const page = await list('sites(roles: [STATION], first: 1)');
    expect(page).toMatchObject({
      totalCount: 2,
      nodes: [{ id: 's1', geometry: { coordinates: [expect.closeTo(1, 9), 0] } }],
      pageInfo: { hasNextPage: true },
    });
    expect(await list(`sites(after: "${page.pageInfo.endCursor}")`)).toMatchObject({
      nodes: [{ id: 's2' }],
      pageInfo: { hasNextPage: false },
    });
    expect((await list('sites(bbox: [1.5, -1, 3, 1])')).nodes).toMatchObject([{ id: 's2' }]);
    expect([
      (await list('ducts(bbox: [0.9, 0.9, 1, 1])')).totalCount,
      (await list('ducts(bbox: [1.5, 0, 1.7, 0.2])')).totalCount,
    ]).toEqual([1, 0]);
    expect(
      (await api.send(`{ project(id: "${id}") { sites(after: "junk") { totalCount } } }`)).errors,
    ).toMatchObject([{ extensions: { code: 'INVALID_VALUE' } }]);
    const made = await api.mutate(
      'createScenario',
      { projectId: id, name: 'Fiber', model: 'PON' },
      '... on Scenario { latestVersion { sites { totalCount } parameters { pon { lossBudgetDb } } } }',
    );
    expect(made.latestVersion).toEqual({
      sites: { totalCount: 3 },
      parameters: { pon: { lossBudgetDb: 28 } },
    });
  });
}
