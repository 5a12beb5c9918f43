import { once } from 'node:events';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import express from 'express';
import { workbenchSuite } from '../api/suites/workbench.js';
import { CHROMIUM, testWith, withPage } from '../support/browser.js';
import { newDatabase } from '../support/database.js';
import { ROOT } from '../support/files.js';
import { clientOf, runFiwi, startServer } from '../support/fiwi.js';
import { growingTown } from '../support/growing-town.js';

const api = {};
let dashboards, guest, stranger;

beforeAll(async () => {
  const site = express()
    .use('/maplibre', express.static(join(ROOT, 'node_modules/maplibre-gl/dist')))
    .use(express.static(join(ROOT, 'examples')));
  dashboards = [site.listen(0, '127.0.0.1'), site.listen(0, '127.0.0.1')];
  await Promise.all(dashboards.map((server) => once(server, 'listening')));
  [guest, stranger] = dashboards.map((server) => `http://127.0.0.1:${server.address().port}`);
  Object.assign(
    api,
    await startServer(await newDatabase(), { env: { FIWI_ALLOWED_ORIGINS: `https://fiwi.test, ${guest}/` } }),
  );
}, 240_000);
afterAll(async () => {
  for (const server of dashboards) server.close();
  await api.stop();
});

describe('the workbench', () => workbenchSuite(api));

describe('pages of other origins', () => {
  testWith(CHROMIUM)(
    "the docs' dashboard draws a plan from an allowed origin, and from no other",
    async () => {
      const { id } = await api.importScenario(growingTown());
      await api.solve({ scenarioId: id });
      const { secret } = await api.mutate(
        'createToken',
        { name: 'dashboard', role: 'VIEWER' },
        '... on Token { secret }',
      );
      const address = `dashboard.html#${new URLSearchParams({ server: api.url, scenario: id, token: secret })}`;
      const faults = await withPage([api.url, guest, stranger], async (page) => {
        await page.goto(`${guest}/${address}`);
        await page.getByText('Stations in view: 1').waitFor();
        await page.goto(`${stranger}/${address}`);
        await page.getByText('FIWI_ALLOWED_ORIGINS').waitFor();
      });
      expect(faults).toEqual([]);
    },
  );

  test('with no token such a page may only read, and a wrong token is a 401 that it can see', async () => {
    expect(await clientOf(api.url, { origin: guest }).ask('{ me { canPlan } }')).toEqual({ canPlan: false });
    const answers = await Promise.all(
      [guest, stranger].map((origin) =>
        fetch(`${api.url}/tiles`, { headers: { origin, authorization: 'Bearer wrong' } }),
      ),
    );
    expect(
      answers.map(({ status, headers }) => [status, headers.get('access-control-allow-origin')]),
    ).toEqual([
      [401, guest],
      [403, null],
    ]);
    expect((await runFiwi(['serve'], { FIWI_ALLOWED_ORIGINS: '*' })).stderr).toContain(
      'FIWI_ALLOWED_ORIGINS must be like',
    );
  });
});
