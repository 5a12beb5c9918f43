import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from '@jest/globals';
import { decode } from 'fast-png';
import { CHROMIUM, findProgram, testWith, withPage } from '../../support/browser.js';
import { driveTest } from '../../support/drive-test.js';
import { scratchFile } from '../../support/files.js';
import { at } from '../../support/gis-files.js';
import { scenario, site } from '../../support/scenarios.js';
import { asciiGrid, msi, ridge } from '../../support/terrain.js';

const GDALINFO = findProgram('gdalinfo');
const HOME = at(700, 0);
const TOWN = scenario(
  'WCN',
  [
    site('west', 'STATION', ...at(0, 0), { cost: 0 }),
    site('east', 'STATION', ...at(1400, 0), { cost: 5000 }),
    site('home', 'DEMAND', ...HOME, { demandMbps: 40 }),
    site('edge', 'DEMAND', ...at(1300, 200), { demandMbps: 0.1 }),
  ],
  {},
  { crs: 'EPSG:4326' },
);
const RIDGE = asciiGrid([9.995, 49.995, 10.025, 50.005], 0.0002, (lon) =>
  ridge(400, 80)((lon - 10) * 71_695.75).toFixed(1),
);
const DRIVE = driveTest('station,lon,lat,pathLossDb', ({ place, distanceM, noise }) => [
  'east',
  ...at(1400 + place[0], place[1]),
  140 + 35 * Math.log10(distanceM / 1000) + noise,
]);

/** The colour of a layer at a place, from the tile of zoom 15 that holds it. */
async function colourAt({ tiles }, [lon, lat]) {
  const [x, y] = [(lon + 180) / 360, (1 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / Math.PI) / 2].map(
    (share) => Math.floor(share * 2 ** 23),
  );
  const response = await fetch(tiles[0].replace('{z}/{x}/{y}', `15/${x >> 8}/${y >> 8}`));
  const first = 4 * (256 * (y % 256) + (x % 256));
  return `#${Buffer.from(decode(await response.arrayBuffer()).data.subarray(first, first + 3)).toString('hex')}`;
}

export function groundSuite(api) {
  let scenarioId, projectId, flat, hilly;
  const SELECTION =
    'id objective mapUrl warnings { code } signalMaps { signal sinr server geoTiff } version { hillsTileJson terrain { source } }';
  const json = async (url) => (await fetch(url)).json();
  const latest = async (selection, id = scenarioId) =>
    (await api.ask(`{ scenario(id: "${id}") { latestVersion { ${selection} } } }`)).latestVersion;
  const add = async (name, content) => {
    const input = { projectId, uploadIds: [(await api.upload(name, content)).id] };
    return (
      await api.mutate(
        'importFiles',
        input,
        '... on Job { importResult { created updated } }',
        'waitSeconds: 60',
      )
    ).importResult;
  };

  beforeAll(async () => {
    ({
      id: scenarioId,
      project: { id: projectId },
    } = await api.importScenario(TOWN));
    flat = (await api.solve({ scenarioId }, SELECTION)).plan;
    expect(await add('ridge.asc', RIDGE)).toEqual({ created: 1, updated: 0 });
    hilly = (await api.solve({ scenarioId }, SELECTION)).plan;
  });

  test('a raster makes a new version once, and leaves the old one as it was', async () => {
    expect(flat).toMatchObject({
      warnings: expect.arrayContaining([{ code: 'NO_TERRAIN' }]),
      version: { hillsTileJson: null, terrain: [] },
    });
    expect(hilly.version.terrain).toEqual([{ source: 'ridge.asc' }]);
    expect(hilly.objective - flat.objective).toBe(5000);
    expect(await add('ridge.asc', RIDGE)).toEqual({ created: 0, updated: 0 });
    expect(await api.exported(scenarioId, 1)).toEqual(TOWN);
    const { number, contentHash, file, parent } = await latest(
      'number contentHash file parent { contentHash }',
    );
    expect([number, parent.contentHash === contentHash]).toEqual([2, false]);
    const copy = await api.importScenario(file);
    expect(await latest('contentHash file', copy.id)).toEqual({ contentHash, file });
    await api.ask(`mutation { deleteProject(id: "${copy.project.id}") { __typename } }`);
  });

  test('a path profile has the ridge and its loss', async () => {
    const { pathProfile } = await latest(
      'pathProfile(from: "west", to: "home") { terrainLossDb profile { groundM rayM } }',
    );
    expect(Math.abs(pathProfile.terrainLossDb - 50.5)).toBeLessThan(1);
    expect(Math.max(...pathProfile.profile.map(({ groundM }) => groundM))).toBeGreaterThan(170);
    expect(pathProfile.profile[0]).toEqual({ groundM: 100, rayM: 125 });
    await expect(latest('pathProfile(from: "west", to: "x") { from }')).rejects.toThrow('no site');
  });

  test("tiles show the ridge's shadow in the legend's colours, and its lit side", async () => {
    const [signal, hills] = [await json(hilly.signalMaps.signal), await json(hilly.version.hillsTileJson)];
    const colours = signal.legend.map(({ colour }) => colour);
    expect([await colourAt(signal, at(1390, 10)), await colourAt(hills, at(350, 0))]).toEqual([
      colours[0],
      '#ffffff',
    ]);
    expect(await colourAt(signal, HOME)).toBe(colours[4]);
    const statusOf = async (url) => (await fetch(url)).status;
    const urls = ['15/0/0.png', '2/4/0.png'].map((tile) => `${hilly.signalMaps.sinr}/${tile}`);
    urls.push(
      `${api.url}/tiles/plans/${flat.id}/hills`,
      `${api.url}/tiles/plans/${flat.id}/other`,
      `${hilly.signalMaps.geoTiff}?cellM=0.01`,
    );
    expect(await Promise.all(urls.map(statusOf))).toEqual([204, 404, 404, 404, 400]);
  });

  testWith(GDALINFO)('GDAL finds the link budget at its place in the GeoTIFF', async () => {
    const path = scratchFile(
      'signal.tif',
      Buffer.from(await (await fetch(`${hilly.signalMaps.geoTiff}?cellM=5`)).arrayBuffer()),
    );
    const { bands, metadata } = JSON.parse(execFileSync(GDALINFO, ['-json', path]));
    expect(bands.map(({ description }) => description)).toEqual([
      'signalDbm',
      'sinrDb',
      'server',
      'rsrpDbm',
      'downlinkMbps',
      'uplinkMbps',
      'shortfall',
    ]);
    expect(metadata[''].signalDbm).toMatch(/total power over the whole 100 MHz/);
    const [signalDbm, sinrDb, server, rsrpDbm] = String(
      execFileSync('gdallocationinfo', ['-valonly', '-wgs84', path, ...HOME.map(String)]),
    )
      .split('\n')
      .map(Number);
    const { pathProfile } = await latest('pathProfile(from: "east", to: "home") { receivedDbm snrDb }');
    expect(pathProfile).toEqual({
      receivedDbm: expect.closeTo(signalDbm, 0),
      snrDb: expect.closeTo(sinrDb, 0),
    });
    expect(signalDbm - rsrpDbm).toBeCloseTo(35.15, 2);
    expect(JSON.parse(metadata[''].SERVERS)[server]).toEqual({ siteId: 'east', sector: 0 });
  });

  testWith(CHROMIUM)(
    'the map draws the signal and a path, and keeps a calibration as a new version',
    async () => {
      const faults = await withPage(api.url, async (page) => {
        const press = (name) => page.getByRole('button', { name, exact: true }).press('Enter');
        const sees = (text) => page.getByText(text).first().waitFor();
        const tiles = ['hills', 'signal'].map((layer) =>
          page.waitForResponse((answer) => answer.url().includes(`/${layer}/`) && answer.status() === 200),
        );
        await page.goto(`${hilly.mapUrl}&site=home`);
        await Promise.all([...tiles, sees('Under −90 dBm')]);
        await page.getByLabel('Under the plan').selectOption('SINR');
        await sees('20 dB or more');
        await press('Path from east');
        await sees('First Fresnel zone');
        await page.getByLabel('From the site').fill('west');
        await press('Show the path');
        await sees('The ground blocks the ray');
        await page.getByLabel('Drive test').setInputFiles(scratchFile('drive.csv', DRIVE));
        await press('Fit');
        await sees('Held-out error');
        expect((await latest('number')).number).toBe(2);
        await press('Keep as a new version');
        await sees('Version 3 has this fit');
      });
      expect(faults).toEqual([]);
    },
    180_000,
  );

  test('calibration and a pattern each make a version, and keep the terrain', async () => {
    const { number, file } = await latest('number file');
    const input = {
      scenarioId,
      expectedVersion: number,
      uploadId: (await api.upload('drive.csv', DRIVE)).id,
      options: { keepMargin: true, columns: { station: 'station' } },
    };
    const fit = () =>
      api.mutate('calibrate', { ...input }, '... on Calibration { report { offsetDb after { rmsDb } } }');
    await add('panel.msi', msi());
    expect((await fit()).code).toBe('CONFLICT');
    input.expectedVersion++;
    const { report } = await fit();
    expect(report.after.rmsDb).toBeLessThan(1.3);
    expect(await latest('file antennaPatterns { name gainDbi }')).toMatchObject({
      file: { terrain: file.terrain, parameters: { radio: { propagation: { offsetDb: report.offsetDb } } } },
      antennaPatterns: [{ name: 'panel', gainDbi: 17.15 }],
    });
  });
}
