import { expect, test } from '@jest/globals';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { osmXml, village } from '../../support/gis-files.js';
import { FAR_AFTER_NEAR_COST, growingTown } from '../../support/growing-town.js';
import { street } from './storage.js';

export function editingSuite(api) {
  const read = (id, selection) => api.ask(`{ scenario(id: "${id}") { ${selection} } }`);
  const editInventory = async ({ id }, input) => {
    const { project } = await read(id, 'project { id revision }');
    return api.mutate(
      'editInventory',
      { projectId: project.id, expectedRevision: project.revision, ...input },
      '... on Project { editNotes { code featureId } }',
    );
  };
  const change = async (name, { id }, input) => {
    const expectedVersion = (await read(id, 'latestVersion { number }')).latestVersion.number;
    return api.mutate(
      name,
      { ...(name !== 'markBuilt' && { scenarioId: id }), expectedVersion, ...input },
      '... on Scenario { undoVersion redoVersion latestVersion { contentHash changes } }',
    );
  };

  test('a new duct joins the one that it ends near, and one left apart is flagged', async () => {
    const scenario = await api.importScenario(street());
    const { editNotes } = await editInventory(scenario, {
      createSites: [{ id: 'c', roles: ['STATION'], x: 500, y: 300 }],
      createDucts: [
        {
          id: 'lane',
          existing: true,
          coordinates: [
            [500, 2],
            [500, 300],
          ],
        },
        {
          id: 'stray',
          coordinates: [
            [900, 50],
            [900, 90],
          ],
        },
      ],
    });
    expect(editNotes).toEqual([
      { code: 'DUCT_JOINED', featureId: 'lane' },
      { code: 'DUCT_APART', featureId: 'stray' },
    ]);
    const { plan } = await api.solve({ scenarioId: scenario.id }, 'costBreakdown { category cost }');
    expect(plan.costBreakdown).toContainEqual({ category: 'EXISTING_DUCT', cost: expect.closeTo(300 * 4) });
    const unsnapped = await editInventory(scenario, {
      snapToleranceM: 0,
      createDucts: [
        {
          id: 'own',
          coordinates: [
            [100, 1],
            [100, 60],
          ],
        },
      ],
    });
    expect(unsnapped.editNotes).toEqual([{ code: 'DUCT_APART', featureId: 'own' }]);
  });

  test('undo and redo walk through edits of the inventory and the scenario, as new versions', async () => {
    const scenario = await api.importScenario(street());
    const state = () =>
      read(scenario.id, 'undoVersion redoVersion latestVersion { number contentHash changes }');
    const states = [await state()];
    await editInventory(scenario, { deleteSites: ['b'], updateDucts: [{ id: 'main', existing: true }] });
    states.push(await state());
    await change('editScenario', scenario, {
      parameters: { pon: { nearFarM: 500 } },
      siteOverrides: [{ id: 'a', heightM: 30 }],
    });
    states.push(await state());
    expect(states.map(({ latestVersion }) => latestVersion.changes)).toEqual([
      [],
      ['Site "b": deleted', 'Duct "main": marked as existing duct', '1 link: deleted'],
      ['Near-far limit: 20,000 m → 500 m', 'Site "a": height none → 30 m'],
    ]);
    for (const [step, index] of [
      ['undoVersion', 1],
      ['undoVersion', 0],
      ['redoVersion', 1],
      ['redoVersion', 2],
    ]) {
      const { latestVersion } = await change('restoreVersion', scenario, { version: (await state())[step] });
      expect(latestVersion.contentHash).toBe(states[index].latestVersion.contentHash);
      expect((await read(scenario.id, 'project { sites { totalCount } }')).project.sites.totalCount).toBe(
        index === 0 ? 3 : 2,
      );
    }
    expect(await state()).toMatchObject({ redoVersion: null, latestVersion: { number: 7 } });
  });

  test("the latest plan is the newest solved version's own, and a what-if only while there is no other", async () => {
    const { id } = await api.importScenario(growingTown());
    const solve = async (input) => (await api.solve({ scenarioId: id, ...input })).plan.id;
    const latest = async () => {
      const { latestPlan } = await read(id, 'latestPlan { id growthRatio }');
      expect((await (await fetch(`${api.url}/tiles/scenarios/${id}`)).json()).name).toContain(
        `growth ${latestPlan.growthRatio}`,
      );
      return latestPlan.id;
    };
    const whatIf = await solve({ growthRatio: 3 });
    expect(await latest()).toBe(whatIf);
    await change('editScenario', { id }, { parameters: { pon: { oltPortCost: 1 } } });
    const own = await solve({ growthRatio: 1 });
    for (const input of [{ version: 1 }, { growthRatio: 3 }, { cooperation: false }]) await solve(input);
    await api.mutate(
      'sweep',
      { scenarioId: id, version: 1, growthRatios: [2, 3] },
      '__typename',
      'waitSeconds: 100',
    );
    expect(await latest()).toBe(own);
  });

  test('built plant cannot be moved or cut off, and a comparison with it gives what is new to pay', async () => {
    const scenario = await api.importScenario(growingTown());
    const { plan } = await api.solve({ scenarioId: scenario.id });
    await change('markBuilt', scenario, { planId: plan.id });
    for (const edit of [
      { updateSites: [{ id: 'near', x: 120 }] },
      { updateSites: [{ id: 'olt', x: 5 }] },
      { deleteDucts: ['street'] },
      { updateDucts: [{ id: 'street', maxFibers: 0 }] },
    ])
      expect([edit, (await editInventory(scenario, edit)).code]).toEqual([edit, 'BUILT_LINK']);
    await editInventory(scenario, {
      createDucts: [
        {
          id: 'lane',
          coordinates: [
            [50, 1],
            [50, 80],
          ],
        },
      ],
    });
    const later = (await api.solve({ scenarioId: scenario.id, growthRatio: 3 })).plan;
    expect(
      await api.ask(
        `{ comparePlans(from: { id: "${plan.id}" }, to: { id: "${later.id}" }) { builtSide newToPay inputChanges } }`,
      ),
    ).toEqual({
      builtSide: 'FROM',
      newToPay: FAR_AFTER_NEAR_COST,
      inputChanges: expect.arrayContaining([
        'Solved with traffic growth ratio 1 → 3',
        'Site "near": marked as built',
      ]),
    });
  });

  test('every value of the form can be sent back as it is', async () => {
    const scenario = await api.importScenario(growingTown());
    const { parameterForm, contentHash } = (
      await read(
        scenario.id,
        'latestVersion { contentHash parameterForm { path label unit help value defaultValue } }',
      )
    ).latestVersion;
    expect(parameterForm).toContainEqual({
      path: 'radio.bandwidthMHz',
      label: 'Bandwidth',
      unit: 'MHz',
      help: expect.any(String),
      value: 10,
      defaultValue: 100,
    });
    expect(parameterForm.filter(({ help }) => !help)).toEqual([]);
    const parameters = {};
    for (const { path, value } of parameterForm) {
      const keys = path.split('.');
      keys.slice(0, -1).reduce((group, key) => (group[key] ??= {}), parameters)[keys.at(-1)] = value;
    }
    expect((await change('editScenario', scenario, { parameters })).latestVersion.contentHash).toBe(
      contentHash,
    );
  });

  test("an extract's buildings come as tiles, and its sites can be searched", async () => {
    const upload = await api.upload('village.osm', osmXml(village()));
    const { importResult } = await api.mutate(
      'importFiles',
      { uploadIds: [upload.id] },
      '... on Job { importResult { scenario { id } } }',
      'waitSeconds: 100',
    );
    const { project } = await read(
      importResult.scenario.id,
      'project { landmarksTileJson olts: sites(search: "OLT-") { totalCount } none: sites(search: "%") { totalCount } }',
    );
    expect([project.olts.totalCount, project.none.totalCount]).toEqual([1, 0]);
    const [address] = (await (await fetch(project.landmarksTileJson)).json()).tiles;
    const tile = await (await fetch(address.replace('{z}/{x}/{y}', '13/4323/2778'))).arrayBuffer();
    expect(new VectorTile(new PbfReader(new Uint8Array(tile))).layers.buildings.length).toBeGreaterThan(10);
  });
}
