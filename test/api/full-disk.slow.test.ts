import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { newEmbeddedDatabase, POSTGRES_URL } from '../support/database.js';
import { scratchFolder } from '../support/files.js';
import { startServer, until } from '../support/fiwi.js';
import { growingTown, NEAR_COST } from '../support/growing-town.js';

/** Runs a command with a small disk of its own over the folder $1, which starts as a copy of $2. */
const ON_SMALL_DISK = [
  'unshare',
  '-rm',
  'sh',
  '-c',
  'mount -t tmpfs -o size=220m tmpfs "$1" && cp -r "$2"/. "$1" && shift 2 && exec "$@"',
  'sh',
];
const canMount =
  spawnSync('unshare', [...ON_SMALL_DISK.slice(1), scratchFolder(), scratchFolder(), 'true']).status === 0;

(canMount && !POSTGRES_URL ? test : test.skip)(
  'a full disk is named, fails what is pending, loses nothing, and is got over',
  async () => {
    const dataDir = scratchFolder();
    const api = await startServer(
      { dataDir },
      { wrapper: [...ON_SMALL_DISK, dataDir, (await newEmbeddedDatabase()).dataDir] },
    );
    const disk = `/proc/${api.child.pid}/root${dataDir}`;
    const leave = (freeMb) => {
      rmSync(`${disk}/filler`, { force: true });
      const { bavail, bsize } = statfsSync(disk);
      writeFileSync(`${disk}/filler`, Buffer.alloc(Math.max(0, bavail * bsize - freeMb * 2 ** 20)));
    };
    const ready = async () => (await (await fetch(`${api.url}/ready`)).json()).status;
    const codeOf = async (query) => (await api.send(query)).errors?.[0].extensions.code;
    try {
      const { id, project } = await api.importScenario(growingTown());
      const features = Array.from({ length: 20_000 }, (_, row) => `m${row},${10 + row / 1e5},50,STATION`);
      const upload = await api.upload('masts.csv', ['id,lon,lat,role', ...features].join('\n'));
      const job = await api.mutate('importFiles', { uploadIds: [upload.id] }, '... on Job { id }');
      leave(14);
      expect(await api.job(job.id, 100)).toMatchObject({ status: 'FAILED', failure: { code: 'DISK_FULL' } });
      expect([await ready(), (await api.upload('a.csv', 'a')).code]).toEqual(['disk full', 'DISK_FULL']);
      expect((await api.ask('{ projects { totalCount } }')).totalCount).toBe(1);

      leave(0);
      let acknowledged = null;
      await until(async () => {
        const description = randomBytes(4000).toString('hex');
        const code = await codeOf(
          `mutation { updateProject(input: { projectId: "${project.id}", description: "${description}" }) { __typename } }`,
        );
        if (!code) acknowledged = description;
        else expect(code).toBe('DISK_FULL');
        return code;
      });
      leave(1000);
      await until(async () => (await ready()) === 'ready');
      expect((await api.ask(`{ project(id: "${project.id}") { description } }`)).description).toBe(
        acknowledged,
      );
      expect((await api.solve({ scenarioId: id })).plan.objective).toBe(NEAR_COST);
      leave(0);
    } finally {
      await api.stop();
    }
    expect(await api.ended).toMatchObject({ status: 0 });
  },
  240_000,
);
