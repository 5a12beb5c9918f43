import { expect, test } from '@jest/globals';
import { environmentFor, newDatabase, POSTGRES_URL } from '../support/database.js';
import { reference } from '../support/files.js';
import { runFiwi, startServer, until } from '../support/fiwi.js';

test('plans survive a restart, a second process is refused, and SIGTERM answers open requests and has its job run again', async () => {
  const location = await newDatabase();
  let server = await startServer(location);
  try {
    const { id: scenarioId } = await server.importScenario(reference('pon-small'));
    const { plan } = await server.solve({ scenarioId }, 'id file');
    if (!POSTGRES_URL) {
      expect(await runFiwi(['serve'], environmentFor(location))).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`in use by process ${server.child.pid}`),
      });
    }
    const long = await server.solve(
      { scenarioId: (await server.importScenario(reference('pon-wcn-3'))).id, timeLimitSeconds: 5 },
      'id',
      0,
    );
    await until(async () => (await server.job(long.id)).progress);
    const waiting = server.job(long.id, 200);
    // Requests are read in order, so by this answer the one above is waiting.
    await server.job(long.id, 0.3);
    expect((await server.stop()).status).toBe(0);
    expect((await waiting).status).toBe('RUNNING');

    server = await startServer(location, { args: ['--example'] });
    expect((await server.ask(`{ plan(id: "${plan.id}") { file } }`)).file).toEqual(plan.file);
    expect(await server.job(long.id, 60)).toMatchObject({
      status: 'SUCCEEDED',
      attempt: 2,
      plan: { stopReason: 'TIME_LIMIT' },
    });
    expect(await server.ask('{ project(id: "example") { id } }')).toBeNull();
  } finally {
    await server.stop();
  }
}, 240_000);
