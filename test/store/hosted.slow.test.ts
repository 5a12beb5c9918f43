// PostgreSQL as hosts set it up.
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { openDatabase } from '../../src/store/database/open.js';
import { POSTGRES_URL, querySql, testOnPostgres } from '../support/database.js';
import { startServer, until } from '../support/fiwi.js';
import { growingTown, NEAR_COST } from '../support/growing-town.js';

const IN_EXTENSIONS =
  'CREATE SCHEMA extensions; GRANT USAGE ON SCHEMA extensions TO ROLE; CREATE EXTENSION postgis SCHEMA extensions';
const PLAIN = 'CREATE EXTENSION postgis';
const OTHER_APPLICATION = `${PLAIN}; CREATE TABLE project (id int); CREATE TABLE _prisma_migrations (migration_name text, finished_at timestamptz);
  INSERT INTO _prisma_migrations VALUES ('theirs', now()); GRANT ALL ON _prisma_migrations TO ROLE`;

/** A database that a role with no other rights owns, after an administrator has run `setUp` in it. */
async function hosted(setUp) {
  const name = `fiwi_${randomUUID().slice(0, 8)}`;
  await querySql(POSTGRES_URL, `CREATE ROLE ${name} LOGIN PASSWORD '${name}'`);
  await querySql(POSTGRES_URL, `CREATE DATABASE ${name} OWNER ${name}`);
  const url = Object.assign(new URL(POSTGRES_URL), { pathname: name });
  const admin = (sql) => querySql(url.href, sql.replace(/(?<!ALTER )ROLE/g, name));
  await admin(setUp);
  const tablesIn = async () =>
    (await admin("SELECT schemaname FROM pg_tables WHERE tablename = 'plan'")).rows.map(({ schemaname }) =>
      schemaname.replace(name, 'ROLE'),
    );
  return { name, admin, tablesIn, url: Object.assign(new URL(url), { username: name, password: name }).href };
}

const opened = async (databaseUrl) => (await openDatabase({ databaseUrl })).close();

async function expectToPlan(databaseUrl) {
  const api = await startServer({ databaseUrl, dataDir: '' });
  try {
    const { id } = await api.importScenario(growingTown());
    const solves = await Promise.all(
      [1, 2, 3].map((seed) => api.solve({ scenarioId: id, seed }, 'objective createdAt')),
    );
    for (const { plan } of solves) {
      expect(plan.objective).toBe(NEAR_COST);
      expect(Math.abs(Date.parse(plan.createdAt) - Date.now())).toBeLessThan(600_000);
    }
    const { startedAt, endedAt } = await api.ask(`{ job(id: "${solves[0].id}") { startedAt endedAt } }`);
    expect(Math.abs(Date.parse(endedAt) - Date.parse(startedAt))).toBeLessThan(600_000);
    const { project } = await api.ask(
      `{ scenario(id: "${id}") { project { sites(bbox: [90, -1, 110, 1]) { totalCount } } } }`,
    );
    expect(project.sites.totalCount).toBe(1);
  } finally {
    await api.stop();
  }
}

testOnPostgres.each([
  ['a role with its own schema', `${PLAIN}; CREATE SCHEMA AUTHORIZATION ROLE`, '', 'ROLE'],
  ['PostGIS in extensions', IN_EXTENSIONS, '', 'public'],
  ["?schema= beside another application's tables", OTHER_APPLICATION, '?schema=My-plans', 'My-plans'],
])('%s works', async (_, setUp, query, schema) => {
  const { url, tablesIn } = await hosted(setUp);
  await expectToPlan(url + query);
  expect(await tablesIn()).toEqual([schema]);
});

testOnPostgres('tables stay where they are, whatever the address or the search path says later', async () => {
  const [first, second] = [await hosted(PLAIN), await hosted(PLAIN)];
  await opened(first.url);
  await first.admin('CREATE SCHEMA AUTHORIZATION ROLE');
  for (const query of ['', '?schema=other']) await opened(first.url + query);
  expect(await first.tablesIn()).toEqual(['public']);
  await opened(`${second.url}?schema=one`);
  await expect(opened(`${second.url}?schema=two`)).rejects.toThrow('Use ?schema=one');
});

testOnPostgres.each([
  [OTHER_APPLICATION, 'Add ?schema=fiwi'],
  [
    'CREATE SCHEMA extensions; CREATE EXTENSION postgis SCHEMA extensions',
    'GRANT USAGE ON SCHEMA "extensions"',
  ],
  ['SELECT 1', 'CREATE EXTENSION postgis'],
])('a database that cannot work is refused with the cure (case %#)', async (setUp, cure) => {
  await expect(opened((await hosted(setUp)).url)).rejects.toThrow(cure);
});

/** PgBouncer in transaction mode, which takes only TLS, with a certificate of its own making. */
async function withPooler({ name, url }, work) {
  const folder = mkdtempSync(join(tmpdir(), 'fiwi-pooler-'));
  const [key, certificate, users, settings] = ['key', 'certificate', 'users', 'settings'].map((file) =>
    join(folder, file),
  );
  execFileSync(
    'openssl',
    [
      ...'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1'.split(
        ' ',
      ),
      '-keyout',
      key,
      '-out',
      certificate,
    ],
    { stdio: 'ignore' },
  );
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const [{ port }, behind] = [probe.address(), new URL(url)];
  await once(probe.close(), 'close');
  writeFileSync(users, `"${name}" "${name}"\n`);
  const lines = [
    '[databases]',
    `${name} = host=${behind.hostname} port=${behind.port || 5432}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'pool_mode = transaction',
    'server_round_robin = 1',
    `auth_file = ${users}`,
    'client_tls_sslmode = require',
    `client_tls_key_file = ${key}`,
    `client_tls_cert_file = ${certificate}`,
  ];
  writeFileSync(settings, lines.join('\n'));
  // It refuses to run as root.
  for (const path of [folder, key]) chmodSync(path, 0o755);
  const pooler = spawn('/usr/sbin/pgbouncer', [
    ...(process.getuid() === 0 ? ['-u', 'nobody'] : []),
    settings,
  ]);
  let log = '';
  pooler.stderr.on('data', (text) => (log += text));
  const closed = once(pooler, 'close');
  try {
    await until(() => log.includes('process up') || pooler.exitCode !== null);
    await work(Object.assign(new URL(url), { hostname: '127.0.0.1', port }).href, certificate);
  } finally {
    pooler.kill('SIGQUIT');
    await closed;
    rmSync(folder, { recursive: true });
  }
}

testOnPostgres(
  'a private certificate and PgBouncer each work once the cure that is named is applied',
  async () => {
    const database = await hosted(IN_EXTENSIONS);
    await withPooler(database, async (url, certificate) => {
      await expect(opened(url)).rejects.toThrow('sslmode=require');
      await expect(opened(`${url}?sslmode=require`)).rejects.toThrow('sslrootcert=FILE');
      const { message } = await opened(`${url}?sslmode=require&sslrootcert=${certificate}`).catch(
        (error) => error,
      );
      await database.admin(/ALTER ROLE.*/.exec(message)[0]);
    });
    await withPooler(database, async (url, certificate) => {
      await opened(`${url}?sslmode=no-verify`);
      await expectToPlan(`${url}?sslmode=require&sslrootcert=${certificate}`);
    });
  },
);
