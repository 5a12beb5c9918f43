import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { environmentFor } from './database.js';
import { ROOT } from './files.js';

/** Starts the built command as a process of its own, maybe through a `wrapper` that execs it. */
export function spawnFiwi(args, env = {}, wrapper = []) {
  const [program, ...rest] = [...wrapper, process.execPath, join(ROOT, 'dist/cli/main.js'), ...args];
  const child = spawn(program, rest, {
    env: { ...process.env, DATABASE_URL: '', HOST: '', PORT: '0', FIWI_TOKEN: '', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  const printed = (pattern) =>
    until(() => {
      if (child.exitCode !== null && !pattern.test(output.stdout))
        throw new Error(`fiwi ended: ${output.stderr}`);
      return pattern.exec(output.stdout);
    });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { child, output, ended, printed, stop };
}

export const runFiwi = (args, env) => spawnFiwi(args, env).ended;

/** Waits for a truthy value. The test's own timeout ends the wait. */
export async function until(probe) {
  for (;;) {
    const value = await probe();
    if (value) return value;
    await sleep(50);
  }
}

export async function lastOf(events) {
  let last;
  for await (last of events);
  return last;
}

export const FAILURE = '... on Failure { code message problems { code field featureId location } }';

export function clientOf(url, headers = {}) {
  const send = async (query, variables) => {
    const request = {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    };
    return (await fetch(`${url}/graphql`, request)).json();
  };
  /** The data of the one root field. */
  const ask = async (query, variables) => {
    const { data, errors } = await send(query, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return Object.values(data)[0];
  };
  const mutate = (name, input, selection, more = '') => {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    return ask(`mutation ($input: ${type}!) { ${name}(input: $input ${more}) { ${selection} ${FAILURE} } }`, {
      input,
    });
  };
  return {
    url,
    send,
    ask,
    mutate,
    /** The jobProgress events of a job, over a connection that does not come back. */
    async *follow(id, selection = 'status') {
      const client = createClient({
        url: `${url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        connectionParams: headers,
        retryAttempts: 0,
      });
      try {
        const query = `subscription { jobProgress(id: "${id}") { ${selection} } }`;
        for await (const { data, errors } of client.iterate({ query })) {
          if (errors) throw new Error(JSON.stringify(errors));
          yield data.jobProgress;
        }
      } finally {
        await client.dispose().catch(() => {});
      }
    },
    upload: async (name, body) =>
      (await fetch(`${url}/uploads?name=${name}`, { method: 'POST', headers, body })).json(),
    importScenario: (file) =>
      ask(
        `mutation ($file: JSON!) { importScenario(file: $file) { ... on Scenario { id project { id } } ${FAILURE} } }`,
        { file },
      ),
    solve: (input, plan = 'id status objective', wait = 100) =>
      mutate(
        'solve',
        input,
        `... on Job { id status plan { ${plan} } failure { code message } }`,
        `waitSeconds: ${wait}`,
      ),
    job: (id, wait = 0) =>
      ask(
        `{ job(id: "${id}", waitSeconds: ${wait}) { status attempt progress { objective } failure { code message } plan { id status stopReason file } } }`,
      ),
    exported: async (id, number) =>
      (await ask(`{ scenario(id: "${id}") { version(number: ${number}) { file } } }`)).version.file,
  };
}

export async function startServer(location, { args = [], env = {}, wrapper } = {}) {
  const server = spawnFiwi(['serve', ...args], { ...environmentFor(location), ...env }, wrapper);
  const [, url] = await server.printed(/Playground: (\S+)\/graphql/);
  return { ...server, ...clientOf(url) };
}
