import { beforeAll, expect, test } from '@jest/globals';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { querySql, testOnPostgres } from '../../support/database.js';
import { at } from '../../support/gis-files.js';
import { heard, PLAIN_RADIO, scenario, site } from '../../support/scenarios.js';

const json = async (url) => (await fetch(url)).json();

/**
 * A mast with sectors to the north and south, and a demand on each beam at an SNR of 1,000. Each hears the other
 * sector 30 dB lower. A third demand hears nothing, and may be left out.
 */
function twoSectors() {
  const sites = [
    site('olt', 'OLT', ...at(-100, 0)),
    site('mast', 'STATION', ...at(0, 0)),
    site('north', 'DEMAND', ...at(0, 200), { demandMbps: 40 }),
    site('south', 'DEMAND', ...at(0, -200), { demandMbps: 20 }),
    site('cave', 'DEMAND', ...at(300, 0), { demandMbps: 2 }),
  ];
  const parameters = {
    radio: { ...PLAIN_RADIO, antenna: { sectors: 2 } },
    wcn: { spectrum: 'REUSED', servedRatio: 0.95 },
  };
  return scenario('PON_WCN', sites, parameters, {
    crs: 'EPSG:4326',
    links: ['north', 'south'].map((id) => heard('mast', id, 1000)),
  });
}

export function reuseSuite(api) {
  let scenarioId, plan;
  beforeAll(async () => {
    scenarioId = (await api.importScenario(twoSectors())).id;
    ({ plan } = await api.solve(
      { scenarioId },
      `id traffic { askedMbps servedMbps } headroom { growthRatio limit } gis { ogc tileJson } exports { geoJson }
      station(siteId: "mast") { cells { sector serves { demand { siteId } cell { sector } } } }
      radio { cells { nodes { siteId sector azimuthDeg load trafficMbps } }
        demand(siteId: "north") { served sinrDb strongestInterferer { inrDb cell { sector } } }
        demands(served: false) { nodes { siteId rateMbps unserved { cause } } } }`,
    ));
  });

  test('GraphQL gives cells, interference and what is left out', () => {
    const [north, south] = plan.radio.cells.nodes;
    const sinr = 1000 / (1 + south.load);
    expect(plan.traffic).toEqual({ askedMbps: 62, servedMbps: 60 });
    expect(south).toMatchObject({ siteId: 'mast', sector: 1, azimuthDeg: 180, trafficMbps: 20 });
    expect(north.load).toBeCloseTo(4 / Math.log2(1 + sinr), 5);
    expect(plan.radio.demand).toEqual({
      served: true,
      sinrDb: expect.closeTo(10 * Math.log10(sinr)),
      strongestInterferer: { inrDb: expect.closeTo(10 * Math.log10(south.load)), cell: { sector: 1 } },
    });
    expect(plan.radio.demands.nodes).toEqual([
      { siteId: 'cave', rateMbps: 0, unserved: { cause: 'NO_SIGNAL' } },
    ]);
    expect(plan.station.cells[1].serves).toEqual([{ demand: { siteId: 'south' }, cell: { sector: 1 } }]);
  });

  test('OGC, tiles and exports have the cells and the demands left out', async () => {
    const propertiesOf = async (layer) =>
      (await json(`${plan.gis.ogc}/collections/${layer}/items`)).features.map(({ properties }) => properties);
    expect(await propertiesOf('cells')).toMatchObject(plan.radio.cells.nodes);
    expect(await propertiesOf('demands')).toMatchObject([
      { served: true, interfererId: 'mast', interfererSector: 1, sinrDb: plan.radio.demand.sinrDb },
      { served: true, servedBy: 'mast' },
      { served: false, servedBy: null, unservedCause: 'NO_SIGNAL' },
    ]);
    const tile = await (await fetch(`${plan.gis.tileJson}/0/0/0.pbf`)).arrayBuffer();
    expect(new VectorTile(new PbfReader(tile)).layers.cells.feature(1).properties.azimuthDeg).toBe(180);
    const { features } = await json(plan.exports.geoJson);
    expect(features.filter(({ properties }) => properties.layer === 'cells')).toHaveLength(2);
  });

  testOnPostgres('the SQL views have them too', async () => {
    const sql = async (text) =>
      (await querySql(api.location.databaseUrl, `${text} WHERE plan_id = $1 ORDER BY fid`, [plan.id])).rows;
    expect(await sql('SELECT asked_mbps, served_mbps FROM gis.plans')).toEqual([
      { asked_mbps: 62, served_mbps: 60 },
    ]);
    expect(await sql('SELECT azimuth_deg, traffic_mbps FROM gis.plan_cells')).toEqual([
      { azimuth_deg: 0, traffic_mbps: 40 },
      { azimuth_deg: 180, traffic_mbps: 20 },
    ]);
    expect((await sql('SELECT unserved_cause FROM gis.plan_demands'))[2]).toEqual({
      unserved_cause: 'NO_SIGNAL',
    });
  });

  test("a cost curve ends at the plan's headroom", async () => {
    const { costCurve } = await api.mutate(
      'costCurve',
      { scenarioId, toGrowthRatio: 4, points: 4 },
      '... on Job { costCurve { series { infeasibleFromGrowthRatio steps { toGrowthRatio } } } }',
      'waitSeconds: 100',
    );
    expect(plan.headroom).toEqual({ limit: 'CELL_LOAD', growthRatio: expect.closeTo(1.9, 1) });
    for (const series of costCurve.series)
      expect(series).toEqual({
        infeasibleFromGrowthRatio: 2,
        steps: [{ toGrowthRatio: expect.closeTo(plan.headroom.growthRatio) }],
      });
  });

  test("a site's antenna can be set for one scenario", async () => {
    const own = (await api.importScenario(twoSectors())).id;
    const siteOverrides = [{ id: 'mast', azimuthsDeg: [180, 0, 90], antenna: { beamwidthDeg: 90 } }];
    await api.mutate('editScenario', { scenarioId: own, expectedVersion: 1, siteOverrides }, '__typename');
    const { radio } = (
      await api.solve({ scenarioId: own }, 'radio { cells { nodes { azimuthDeg beamwidthDeg } } }')
    ).plan;
    expect(radio.cells.nodes).toEqual([180, 0, 90].map((azimuthDeg) => ({ azimuthDeg, beamwidthDeg: 90 })));
  });
}
