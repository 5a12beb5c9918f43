// The thread that holds the embedded database. Only ThreadedPglite calls it.
import { dirname, join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { messages, PGlite, type QueryOptions, type Results } from '@electric-sql/pglite';
import { workerData } from 'piscina';
import { DurableFiles, START_PARAMETERS } from './durable-files.js';
import { trimmedPostgis } from './postgis-bundle.js';

export type Call =
  | { kind: 'query'; text: string; values?: unknown[]; rowMode: QueryOptions['rowMode']; rawTypes: string[] }
  | { kind: 'exec'; text: string }
  | { kind: 'close' };

/** An error's fields do not survive the trip between threads, so those of an SQL error travel as data. */
export type Answer = { results: Results<unknown>[] } | { sqlError: { message: string } };

const dataDir = workerData as string;
const postgis = trimmedPostgis(join(dirname(dataDir), 'postgis-cache'));

/** Says so, and stands still until the thread is ended. To the database that is a crash, from which its log recovers. */
function haltAtFullDisk(): void {
  parentPort?.postMessage('disk full');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

const opening = PGlite.create({
  fs: new DurableFiles(dataDir, haltAtFullDisk),
  startParams: START_PARAMETERS,
  extensions: { postgis },
});
// Each call reports a failure to open.
opening.catch(() => {});

async function resultsOf(call: Call): Promise<Results<unknown>[]> {
  const pglite = await opening;
  switch (call.kind) {
    case 'query': {
      const parsers = Object.fromEntries(call.rawTypes.map((type) => [type, String]));
      return [await pglite.query(call.text, call.values, { rowMode: call.rowMode, parsers })];
    }
    case 'exec':
      return pglite.exec(call.text);
    case 'close':
      await pglite.close();
      return [];
  }
}

export default async function answer(call: Call): Promise<Answer> {
  try {
    return { results: await resultsOf(call) };
  } catch (error) {
    if (!(error instanceof messages.DatabaseError)) throw error;
    const { message, code, severity, detail, hint, table, column, constraint } = error;
    const sqlError = { message, code, severity, detail, hint, table, column, constraint };
    return { sqlError };
  }
}
