// Real servers and workers for bench/server.mjs.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';

const inRoot = (path) => join(import.meta.dirname, '..', path);

export async function withFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'fiwi-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `work` gets the address and the log of a throwaway PostgreSQL. */
export function withPostgres(work) {
  return withFolder(async (folder) => {
    const cluster = (action) =>
      execFileSync(inRoot('scripts/test-postgres.sh'), [action, folder]).toString().trim();
    try {
      return await work(cluster('start'), () => readFileSync(join(folder, 'log'), 'utf8'));
    } finally {
      cluster('stop');
    }
  });
}

function clientOf(url) {
  const agent = new Agent({ keepAlive: true, timeout: 300_000 });
  const ask = async (query, variables) => {
    // The clients share the server's cores, and fetch would take more of them than this does.
    const sent = request(`${url}/graphql`, {
      method: 'POST',
      agent,
      headers: { 'content-type': 'application/json' },
    });
    const [response] = await once(sent.end(JSON.stringify({ query, variables })), 'response');
    const { data, errors } = await json(response);
    if (errors) throw new Error(JSON.stringify(errors));
    return Object.values(data)[0];
  };
  const runJob = (name, input, selection, waitSeconds = 280) =>
    ask(
      `mutation ($input: ${name[0].toUpperCase()}${name.slice(1)}Input!) { ${name}(input: $input, waitSeconds: ${waitSeconds}) { ${selection} ... on Failure { message } } }`,
      { input },
    );
  return {
    url,
    ask,
    runJob,
    async importFile(name, body) {
      const { id } = await (await fetch(`${url}/uploads?name=${name}`, { method: 'POST', body })).json();
      const job = await runJob(
        'importFiles',
        { uploadIds: [id] },
        '... on Job { failure { message } importResult { project { id bbox } scenario { id } } }',
      );
      if (!job.importResult) throw new Error(JSON.stringify(job));
      return job.importResult;
    },
  };
}

export const withFiwi = (args, env, work) =>
  withCommand([process.execPath, 'dist/cli/main.js', ...args], env, work);

/** Runs `work` once the command is ready. It gets a process group, since npm does not pass a signal on through its shell. */
export async function withCommand([command, ...args], env, work) {
  const child = spawn(command, args, {
    cwd: inRoot('.'),
    detached: true,
    env: { ...process.env, DATABASE_URL: '', PORT: '0', FIWI_LOG_LEVEL: 'warn', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const stop = () => child.exitCode === null && process.kill(-child.pid);
  process.once('SIGINT', stop);
  try {
    const url = await new Promise((resolve, reject) => {
      closed.then(() => reject(new Error(`${args.join(' ')} ended.`)));
      child.stdout.on('data', (text) => {
        const match = /Playground: (\S+)\/graphql|Worker ready/.exec(text);
        if (match) resolve(match[1]);
      });
    });
    const residentMb = () => Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', child.pid])) / 1024);
    return await work({ ...clientOf(url), residentMb });
  } finally {
    stop();
    await closed;
    process.off('SIGINT', stop);
  }
}
