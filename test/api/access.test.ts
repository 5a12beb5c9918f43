import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { CHROMIUM, testWith, withPage } from '../support/browser.js';
import { environmentFor, newDatabase } from '../support/database.js';
import { clientOf, runFiwi, startServer } from '../support/fiwi.js';
import { growingTown } from '../support/growing-town.js';

const bearer = (secret) => (secret ? { authorization: `Bearer ${secret}` } : {});
let server, owner, ownerSecret, viewer, outsider, ids;

beforeAll(async () => {
  const location = await newDatabase();
  ownerSecret = (await runFiwi(['token', 'create', 'owner'], environmentFor(location))).stdout.trim();
  // A public address asks for tokens, as any HOST beyond loopback does.
  server = await startServer(location, { env: { FIWI_PUBLIC_URL: 'https://fiwi.test' } });
  owner = clientOf(server.url, bearer(ownerSecret));
  const [scenario, other] = [
    await owner.importScenario(growingTown()),
    await owner.importScenario(growingTown()),
  ];
  const job = await owner.solve({ scenarioId: scenario.id }, 'id version { id }');
  const sweep = await owner.mutate(
    'sweep',
    { scenarioId: scenario.id, growthRatios: [1] },
    '... on Sweep { id }',
  );
  const newToken = (input) => owner.mutate('createToken', input, '... on Token { id secret }');
  viewer = await newToken({ name: 'viewer', role: 'VIEWER' });
  outsider = await newToken({ name: 'outsider', role: 'PLANNER', projectIds: [other.project.id] });
  const upload = await owner.upload('a.csv', 'lon,lat\n10,50');
  ids = {
    project: scenario.project.id,
    scenario: scenario.id,
    job: job.id,
    plan: job.plan.id,
    version: job.plan.version.id,
    sweep: sweep.id,
    upload: upload.id,
  };
}, 240_000);
afterAll(() => server.stop());

/** The arguments with which each root field would read or change the owner's project. */
function rootArguments() {
  const [scenario, project] = [`scenarioId: "${ids.scenario}"`, `projectId: "${ids.project}"`];
  const id = (kind) => `(id: "${ids[kind]}")`;
  const input = (fields) => `(input: { ${fields} })`;
  return {
    Query: {
      project: id('project'),
      scenario: id('scenario'),
      job: id('job'),
      plan: id('plan'),
      sweep: id('sweep'),
      tokens: '',
      checkPlan: input(`${scenario}, plan: {}`),
      comparePlans: `(from: { id: "${ids.plan}" }, to: { ${scenario} })`,
      compareVersions: `(from: { ${scenario} }, to: { ${scenario} })`,
    },
    Mutation: {
      cancelJob: id('job'),
      deleteProject: id('project'),
      deleteScenario: id('scenario'),
      revokeToken: `(id: "${viewer.id}")`,
      createProject: input('name: "a"'),
      createScenario: input(`${project}, name: "a"`),
      createToken: input('name: "a", role: PLANNER'),
      updateProject: input(`${project}, name: "a"`),
      editInventory: input(`${project}, expectedRevision: 1`),
      editScenario: input(`${scenario}, expectedVersion: 1, name: "a"`),
      forkScenario: input(`${scenario}, name: "a"`),
      importFiles: input(`${project}, uploadIds: ["${ids.upload}"]`),
      importScenario: '(file: { format: 1, crs: "local", model: "PON", sites: [] })',
      markBuilt: input(`planId: "${ids.plan}", expectedVersion: 1`),
      solve: input(scenario),
      sweep: input(`${scenario}, growthRatios: [1]`),
      costCurve: input(`${scenario}, toGrowthRatio: 2`),
      rollout: input(
        `${scenario}, discountRate: 0, phases: [{ year: 0, growthRatio: 1 }, { year: 1, growthRatio: 2 }]`,
      ),
    },
  };
}

/** The code of the refusal, or ALLOWED. */
async function outcome(secret, root, field) {
  const selection = root === 'Mutation' ? '... on Failure { code }' : '';
  const { data, errors } = await clientOf(server.url, bearer(secret)).send(
    `${root.toLowerCase()} { ${field} { __typename ${selection} } }`,
  );
  const [answer] = Object.values(data ?? {});
  return errors?.[0].extensions.code ?? (answer === null ? 'NOT_FOUND' : (answer.code ?? 'ALLOWED'));
}

test('every root field is guarded', async () => {
  const schema = buildClientSchema((await owner.send(getIntrospectionQuery())).data);
  const testedBelow = ['me', 'projects', 'jobProgress'];
  for (const root of ['Query', 'Mutation', 'Subscription']) {
    for (const name of Object.keys(schema.getType(root).getFields()).filter(
      (one) => !testedBelow.includes(one),
    )) {
      const field = name + rootArguments()[root][name];
      expect([field, await outcome(null, root, field)]).toEqual([field, 'UNAUTHENTICATED']);
      expect([field, await outcome(outsider.secret, root, field)]).toEqual([
        field,
        expect.stringMatching(/NOT_FOUND|FORBIDDEN/),
      ]);
      expect([field, await outcome(viewer.secret, root, field)]).toEqual([
        field,
        root === 'Mutation' || name === 'tokens'
          ? 'FORBIDDEN'
          : expect.stringMatching(/ALLOWED|INVALID|MISSING/),
      ]);
    }
  }
  const limited = clientOf(server.url, bearer(outsider.secret));
  expect(await limited.ask('{ projects { totalCount } }')).toEqual({ totalCount: 1 });
  expect(await limited.ask('{ me { name } }')).toEqual({ name: 'outsider' });
});

test('subscriptions are guarded', async () => {
  const follow = async (secret) => {
    const client = createClient({
      url: `${server.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: bearer(secret),
      retryAttempts: 0,
    });
    const first = await client
      .iterate({ query: `subscription { jobProgress(id: "${ids.job}") { status } }` })
      .next()
      .catch(() => null);
    await client.dispose().catch(() => {});
    return first?.value?.data?.jobProgress.status;
  };
  expect([await follow(null), await follow(outsider.secret), await follow(viewer.secret)]).toEqual([
    undefined,
    undefined,
    'SUCCEEDED',
  ]);
});

test('every route is guarded, by bearer and by basic', async () => {
  const datasets = [
    ...['project', 'scenario', 'plan', 'version'].map((kind) => `${kind}s/${ids[kind]}`),
    `differences/${ids.plan}~${ids.plan}`,
  ];
  const paths = [
    ...datasets.flatMap((dataset) => [
      `/ogc/${dataset}`,
      `/ogc/${dataset}/collections`,
      `/tiles/${dataset}`,
      `/tiles/${dataset}/14/8192/8191.pbf`,
    ]),
    `/ogc/plans/${ids.plan}/collections/stations/items/1`,
    `/exports/plans/${ids.plan}.csv`,
    `/exports/scenarios/${ids.scenario}.csv`,
  ];
  const callers = [
    {},
    bearer('wrong'),
    bearer(outsider.secret),
    bearer(viewer.secret),
    { authorization: `Basic ${btoa(`any:${viewer.secret}`)}` },
  ];
  const statuses = (path, init) =>
    Promise.all(
      callers.map(async (headers) => (await fetch(server.url + path, { headers, ...init })).status),
    );
  for (const path of paths)
    expect([path, ...(await statuses(path))]).toEqual([path, 401, 401, 404, 200, 200]);
  expect(await statuses('/uploads', { method: 'POST', body: 'a' })).toEqual([401, 401, 201, 403, 403]);
  // The sign-in stands before the router, so a route added later is behind it too.
  expect(await statuses('/anything')).toEqual([401, 401, 404, 404, 404]);
  for (const path of ['/ogc/collections', '/tiles']) {
    const [hidden, shown] = await Promise.all(
      [outsider, viewer].map(async ({ secret }) =>
        (await fetch(server.url + path, { headers: bearer(secret) })).text(),
      ),
    );
    expect([hidden.includes(ids.project), shown.includes(ids.project)]).toEqual([false, true]);
  }
});

test('a version records its author, and a revoked token stops at once', async () => {
  expect(await owner.ask(`{ scenario(id: "${ids.scenario}") { latestVersion { author } } }`)).toEqual({
    latestVersion: { author: 'owner' },
  });
  const fiwi = (...args) => runFiwi(['token', ...args, '--url', server.url], { FIWI_TOKEN: ownerSecret });
  const secret = (await fiwi('create', 'guest')).stdout.trim();
  const listed = (await fiwi('list')).stdout;
  expect(listed).not.toContain(secret);
  expect(await outcome(secret, 'Query', 'me')).toBe('ALLOWED');
  await fiwi('revoke', /(\S+)\t.*guest/.exec(listed)[1]);
  expect(await outcome(secret, 'Query', 'me')).toBe('UNAUTHENTICATED');
});

testWith(CHROMIUM)('the map and the playground sign in', async () => {
  const faults = await withPage(server.url, async (page) => {
    await page.goto(server.url);
    await page.getByLabel('Access token').fill(viewer.secret);
    await page.keyboard.press('Enter');
    await page.getByRole('option', { name: 'Growing' }).first().waitFor({ state: 'attached' });
    await page.goto(`${server.url}/graphql`);
    // The button is there before the editor has its query.
    await page.getByText('stationSites').first().waitFor();
    await page
      .getByRole('button', { name: /^(Run|Execute)/ })
      .first()
      .click();
    await page.getByText('Growing').first().waitFor();
  });
  expect(faults).toEqual([]);
});
