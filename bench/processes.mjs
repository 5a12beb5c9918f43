// Real servers and workers for bench/server.mjs.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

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
  const ask = async (query, variables) => {
    const request = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    };
    const { data, errors } = await (await fetch(`${url}/graphql`, request)).json();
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

export async function withFiwi(args, env, work) {
  const child = spawn(process.execPath, [inRoot('dist/cli/main.js'), ...args], {
    env: { ...process.env, DATABASE_URL: '', PORT: '0', FIWI_LOG_LEVEL: 'warn', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const url = await new Promise((resolve, reject) => {
      closed.then(() => reject(new Error(`fiwi ${args[0]} ended.`)));
      child.stdout.on('data', (text) => {
        const match = /Playground: (\S+)\/graphql|Worker ready/.exec(text);
        if (match) resolve(match[1]);
      });
    });
    const residentMb = () => Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', child.pid])) / 1024);
    return await work({ ...clientOf(url), residentMb });
  } finally {
    child.kill();
    await closed;
  }
}
