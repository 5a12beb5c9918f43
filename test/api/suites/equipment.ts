import { expect, test } from '@jest/globals';
import { aimedHamlet, hamlet } from '../../support/fixed-wireless.js';
import { site } from '../../support/scenarios.js';

const STATION = 'station(siteId: "mast") { heightM cells { azimuthDeg downtiltDeg } }';
const PLAN = `id objective reaimOnly isWhatIf ${STATION}`;

export function equipmentSuite(api) {
  const imported = async (file) => ({ scenarioId: (await api.importScenario(file)).id });
  const scenarioOf = ({ scenarioId }, selection) =>
    api.ask(`{ scenario(id: "${scenarioId}") { ${selection} } }`);
  const latest = async (own, selection) =>
    (await scenarioOf(own, `latestVersion { ${selection} }`)).latestVersion;
  const edit = async (own, changes) =>
    api.mutate(
      'editScenario',
      { ...own, expectedVersion: (await latest(own, 'number')).number, ...changes },
      '__typename',
    );
  const markBuilt = async (own, planId) =>
    api.mutate('markBuilt', { planId, expectedVersion: (await latest(own, 'number')).number }, '__typename');

  test('aiming is switched on, set, reset and switched off by patches, and the form follows', async () => {
    const own = await imported(hamlet());
    const after = async (changes) => {
      expect(await edit(own, changes)).toEqual({ __typename: 'Scenario' });
      const { parameterForm } = await latest(own, 'parameterForm { path value }');
      return ['wcn.aiming', 'wcn.aiming.tiltsDeg', 'wcn.masts'].map(
        (wanted) => parameterForm.find(({ path }) => path === wanted)?.value ?? null,
      );
    };
    const [usual, masts] = [[0, 2, 4, 6, 8, 10, 12], [{ heightM: 30, cost: 5 }]];
    for (const [changes, expected] of [
      [{ resetParameters: ['wcn.aiming.tiltsDeg'] }, [null, null, []]],
      [{ parameters: { wcn: { aiming: {} } } }, [{}, usual, []]],
      [{ parameters: { wcn: { aiming: { tiltsDeg: [] }, masts } } }, [{}, [], masts]],
      [{ parameters: { wcn: { aiming: {} } } }, [{}, [], masts]],
      [{ resetParameters: ['wcn.aiming.tiltsDeg', 'wcn.masts'] }, [{}, usual, []]],
      [{ parameters: { wcn: { aiming: null } } }, [null, null, []]],
      [{ resetParameters: ['wcn.aiming.tiltsDeg'] }, [null, null, []]],
      [{ parameters: { wcn: { aiming: { tiltsDeg: [3] } } } }, [{}, [3], []]],
      [{ resetParameters: ['wcn.aiming'] }, [null, null, []]],
    ])
      expect([changes, await after(changes)]).toEqual([changes, expected]);
    await after({ parameters: { wcn: { aiming: {} } } });
    expect(
      (await latest(own, 'parameterForm { path label kind section switchPath defaultValue }')).parameterForm,
    ).toEqual(
      expect.arrayContaining(
        [
          { path: 'wcn.aiming', kind: 'SWITCH', section: 'Aiming', switchPath: null, defaultValue: null },
          { path: 'wcn.aiming.tiltsDeg', kind: 'NUMBER_LIST', switchPath: 'wcn.aiming', defaultValue: usual },
          { path: 'radio.terminal.cost', label: 'Terminal cost', section: 'Prices' },
          { path: 'radio.terminal.gainDb', label: 'Terminal gain', section: 'Customer terminal' },
          { path: 'radio.minSinrDb', label: 'Least SINR' },
        ].map((field) => expect.objectContaining(field)),
      ),
    );
  });

  test("a plan's mast and aim show in its link and its maps, and stay when it is built", async () => {
    const own = await imported(aimedHamlet());
    const speeds = 'radio { demand(siteId: "home") { downlinkSpeedMbps uplinkSpeedMbps } }';
    const { plan } = await api.solve(own, `${PLAN} ${speeds} signalMaps { rsrp speed }`);
    expect(await api.solve({ ...own, reaimOnly: true })).toMatchObject({
      problems: [{ field: 'reaimOnly' }],
    });
    const station = { heightM: 40, cells: [{ azimuthDeg: 90, downtiltDeg: 2 }] };
    expect(plan.station).toEqual(station);

    const link = (more) =>
      latest(
        own,
        `pathProfile(from: "mast", to: "home" ${more}) { isStillToAim fromHeightM meetsUplink plannedRateMbps uplinkRateMbps }`,
      );
    expect((await link('')).pathProfile).toMatchObject({
      isStillToAim: true,
      fromHeightM: 10,
      meetsUplink: false,
    });
    expect((await link(`plan: { id: "${plan.id}" }`)).pathProfile).toEqual({
      isStillToAim: false,
      fromHeightM: 40,
      meetsUplink: true,
      plannedRateMbps: expect.closeTo(plan.radio.demand.downlinkSpeedMbps),
      uplinkRateMbps: expect.closeTo(plan.radio.demand.uplinkSpeedMbps),
    });

    const [rsrp, speed] = await Promise.all(
      Object.values(plan.signalMaps).map(async (url) => (await fetch(url)).json()),
    );
    expect(rsrp.description).toMatch(/288 equal subcarriers of 30 kHz/);
    expect(speed.legend.at(-1).label).toBe('Under the 20 Mbit/s sold');
    expect((await fetch(`${plan.signalMaps.speed}/15/16384/16383.png`)).status).toBe(200);

    await markBuilt(own, plan.id);
    expect((await latest(own, 'site(id: "mast") { state heightM azimuthsDeg downtiltsDeg }')).site).toEqual({
      state: 'EXISTING',
      heightM: 40,
      azimuthsDeg: [90],
      downtiltsDeg: [2],
    });
    expect((await api.solve(own, PLAN)).plan).toMatchObject({ objective: 0, station });
    await expect(link(`plan: { id: "${plan.id}" }`)).rejects.toThrow('not of version 2');
  });

  test('re-aiming alone is a what-if, which no free solve takes for its own answer', async () => {
    const file = aimedHamlet({ state: 'EXISTING', heightM: 40, azimuthsDeg: [270], downtiltsDeg: [2] });
    file.sites.push(site('spare', 'STATION', 900, 0));
    const own = await imported(file);
    expect((await latest(own, 'canReaim')).canReaim).toBe(true);
    const reaimed = await api.solve({ ...own, reaimOnly: true }, PLAN);
    expect(reaimed.plan).toMatchObject({
      objective: 0,
      reaimOnly: true,
      isWhatIf: true,
      station: { cells: [{ azimuthDeg: 90 }] },
    });

    const free = await api.solve(own, `${PLAN} startPlanCount`);
    expect(free.plan).toMatchObject({ objective: 20_000, reaimOnly: false, startPlanCount: null });
    expect((await scenarioOf(own, 'latestPlan { id }')).latestPlan.id).toBe(free.plan.id);
    expect((await api.solve({ ...own, reaimOnly: false })).id).toBe(free.id);
    expect((await api.solve({ ...own, reaimOnly: true })).id).toBe(reaimed.id);

    expect(
      await api.ask(
        `{ comparePlans(from: { id: "${free.plan.id}" }, to: { id: "${reaimed.plan.id}" }) { inputChanges stations { nodes { siteId change differences } } } }`,
      ),
    ).toEqual({
      inputChanges: ['Solved by re-aiming only: no → yes'],
      stations: {
        nodes: [
          { siteId: 'mast', change: 'CHANGED', differences: ['azimuths 270° → 90°'] },
          { siteId: 'spare', change: 'REMOVED', differences: [] },
        ],
      },
    });
    await markBuilt(own, reaimed.plan.id);
    expect((await api.solve(own, PLAN)).plan).toMatchObject({ objective: 0, station: reaimed.plan.station });
  });
}
