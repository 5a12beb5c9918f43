import { expect, test } from '@jest/globals';
import { scratchFile } from '../../support/files.js';
import { runFiwi } from '../../support/fiwi.js';
import { convert, osmXml, village } from '../../support/gis-files.js';

const MASTS = 'id,lon,lat,cost\nm1,10,50,100\nm2,10.01,50,200\n';

export function importSuite(api) {
  const projectCount = async () => (await api.ask('{ projects { totalCount } }')).totalCount;
  async function importFiles(contents, input = {}) {
    const uploadIds = await Promise.all(
      contents.map(async (content) => (await api.upload('masts.csv', content)).id),
    );
    const selection =
      'failure { code message } importResult { created updated unchanged report { sites totals { code } } project { id revision sites { nodes { id cost } } } }';
    return api.mutate(
      'importFiles',
      { uploadIds, ...input },
      `... on Job { ${selection} }`,
      'waitSeconds: 60',
    );
  }

  test('a dry run reports and stores nothing', async () => {
    const before = await projectCount();
    expect((await importFiles([MASTS], { dryRun: true })).importResult).toMatchObject({
      report: { sites: 2 },
      project: null,
    });
    expect(await projectCount()).toBe(before);
  });

  test('importing again updates by id, and one bad file stops all', async () => {
    const projectId = (await importFiles([MASTS])).importResult.project.id;
    const { importResult } = await importFiles([`${MASTS.replace('200', '250')}m3,10.02,50,1`], {
      projectId,
    });
    expect(importResult).toMatchObject({ created: 1, updated: 1, unchanged: 1 });
    expect(importResult.project.sites.nodes.map(({ cost }) => cost)).toEqual([100, 250, 1]);
    expect((await importFiles(['id,lon,lat\nm4,10,50.1', 'a,b\n1,2'], { projectId })).failure.code).toBe(
      'NO_COORDINATES',
    );
    expect(await api.ask(`{ project(id: "${projectId}") { revision } }`)).toEqual({
      revision: importResult.project.revision,
    });
  });

  test('`fiwi plan` goes from an extract to a plan with an address', async () => {
    const { status, stdout } = await runFiwi([
      'plan',
      '--url',
      api.url,
      scratchFile('village.osm', osmXml(village())),
    ]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Checked plan[^]*OpenStreetMap[^]*Map: http.*&plan=/);
  });

  test('equipment is chosen at an import, and replaced in a stored scenario', async () => {
    const path = scratchFile('village.osm', osmXml(village()));
    const { stdout } = await runFiwi(['import', '--url', api.url, path, '--equipment', 'indoor-gateway']);
    const [, scenarioId] = /Scenario: (\S+)/.exec(stdout);
    const apply = (equipment, expectedVersion) =>
      api.mutate(
        'applyEquipment',
        { scenarioId, expectedVersion, equipment },
        '... on Scenario { latestVersion { number } }',
      );
    expect(await apply('MOBILE', 1)).toEqual({ latestVersion: { number: 2 } });
    expect(await apply('MOBILE', 2)).toEqual({ latestVersion: { number: 2 } });
    expect((await apply('GENERIC', 1)).code).toBe('CONFLICT');
    for (const [index, equipment] of ['indoor-gateway', 'mobile'].entries()) {
      const { scenario } = await convert({ 'village.osm': osmXml(village()) }, { equipment });
      expect((await api.exported(scenarioId, index + 1)).parameters).toEqual(scenario.parameters);
    }
  });

  test('equipment for an import into a project is flagged, as it changes no scenario', async () => {
    const projectId = (await importFiles([MASTS])).importResult.project.id;
    const { importResult } = await importFiles([MASTS], { projectId, options: { equipment: 'MOBILE' } });
    expect(importResult.report.totals).toEqual([{ code: 'OPTION_NOT_USED' }]);
  });

  test('`fiwi import` exits 1 and names the cause of a bad file', async () => {
    const result = await runFiwi(['import', '--url', api.url, scratchFile('a.csv', 'x,y\n500000,5500000')]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('--crs') });
  });
}
