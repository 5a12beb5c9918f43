import { beforeAll, expect, test } from '@jest/globals';
import readXlsxFile from 'read-excel-file/node';
import { growingTown } from '../../support/growing-town.js';
import { traced } from '../../support/splice-trace.js';

export function documentSuite(api) {
  let scenario, plan;
  beforeAll(async () => {
    scenario = await api.importScenario({ ...growingTown(), name: '-Åbo <b>' });
    await api.mutate('updateProject', { projectId: scenario.project.id, currency: 'EUR' }, '__typename');
    const splices = 'splices { nodes { fromKind fromId fromNumber toKind toId toNumber toColour } }';
    ({ plan } = await api.solve(
      { scenarioId: scenario.id },
      `id exports { report constructionXlsx } construction { planCost totalCost ${splices} gis { ogc } }`,
    ));
  });

  test('the report is a page that may load nothing, named for its scenario', async () => {
    const response = await fetch(plan.exports.report);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'content-disposition': expect.stringMatching(/^inline; filename=".bo-b-version-1-growth-1.html"/),
    });
    expect(await response.text()).toMatch(/<h1>-Åbo &#60;b&#62;<\/h1>[^]*28,200 EUR/);
  });

  test('the pack is the same in GraphQL, the workbook and the layers', async () => {
    const { planCost, totalCost, splices, gis } = plan.construction;
    expect(planCost).toBe(28_200);
    expect(traced(splices.nodes, 'near').map(({ toColour }) => toColour)).toEqual(['blue', null]);
    const sheets = await readXlsxFile(
      Buffer.from(await (await fetch(plan.exports.constructionXlsx)).arrayBuffer()),
    );
    expect(sheets[0].data).toContainEqual(['Total (EUR)', expect.closeTo(totalCost, 2)]);
    const json = async (path) => (await fetch(`${gis.ogc}/collections${path}`)).json();
    expect((await json('')).collections.map(({ id }) => id)).toEqual([
      'cables',
      'closures',
      'splices',
      'port_assignments',
      'loss_budgets',
      'street_trenches',
    ]);
    expect((await json('/splices/items')).features.map(({ properties }) => properties)).toMatchObject(
      splices.nodes,
    );
  });

  test('a plan with no fiber has a report, and says why it has no pack', async () => {
    const { id } = await api.importScenario({ ...growingTown(), model: 'WCN' });
    const { exports, construction } = (
      await api.solve({ scenarioId: id }, 'exports { report constructionXlsx } construction { planCost }')
    ).plan;
    const pack = await fetch(exports.constructionXlsx);
    expect([construction, (await fetch(exports.report)).status, pack.status, await pack.text()]).toEqual([
      null,
      200,
      404,
      expect.stringContaining('lays no fiber'),
    ]);
  });

  test.each([
    ['PON_WCN', {}, null],
    ['COVERAGE', {}, null],
    ['COVERAGE', { coverage: { goal: 'MOST_WEIGHT', budget: 1 } }, 'Weight served'],
    ['RELAY_CAPACITY', {}, 'Capacity, Mbit/s'],
  ])('a version of %s with %j says what it maximises', async (model, parameters, label) => {
    const { id } = await api.importScenario({ ...growingTown(), model, parameters });
    const { latestVersion } = await api.ask(
      `{ scenario(id: "${id}") { latestVersion { maximisedQuantity } } }`,
    );
    expect(latestVersion.maximisedQuantity).toBe(label);
  });

  test("a roll-out can be found again, and each phase's purchases add up to its cost", async () => {
    const phases = [1, 1.5, 4.2].map((growthRatio, year) => ({ year, growthRatio }));
    await api.mutate(
      'rollout',
      { scenarioId: scenario.id, phases, discountRate: 0.1 },
      '__typename',
      'waitSeconds: 100',
    );
    const { jobs } = await api.ask(
      `{ scenario(id: "${scenario.id}") { jobs(kind: ROLLOUT) { nodes { rollout { report best { phases { cost plan { id } } } } } } } }`,
    );
    const [{ rollout }] = jobs.nodes;
    const totals = (await (await fetch(rollout.report)).text())
      .split('<h2>Year')
      .slice(1)
      .map((part) => Number(/>Total<.*?>([\d,]+)</.exec(part)?.[1].replace(',', '') ?? 0));
    expect(totals).toEqual([28_200, 0, 28_400]);
    expect(totals).toEqual(rollout.best.phases.map(({ cost }) => cost));
    const { report } = await api.ask(
      `{ comparePlans(from: { id: "${plan.id}" }, to: { id: "${rollout.best.phases[2].plan.id}" }) { report } }`,
    );
    expect(await (await fetch(report)).text()).toContain('+28,400 EUR');
  });
}
