import type { QueryOptions, Results } from '@electric-sql/pglite';
import { Piscina } from 'piscina';
import { diskFullError } from './disk-space.js';
import type { Answer, Call } from './pglite-thread.js';

/** By way of the package's root, so that it is also found when this file runs from source. */
const THREAD_FILE = new URL('../../../dist/store/database/pglite-thread.js', import.meta.url).href;

/** PGlite blocks the thread that it runs on, for seconds at its start and for as long as each query takes. */
export class ThreadedPglite {
  /** After a fault that was not an SQL error, such as a crash of the engine, it cannot be trusted. */
  isUnsound = false;
  hasFilledDisk = false;
  private readonly thread: Piscina;

  /** The database starts opening at once. If it cannot, every call fails with the cause. */
  constructor(private readonly dataDir: string) {
    this.thread = new Piscina({
      filename: THREAD_FILE,
      workerData: dataDir,
      minThreads: 1,
      maxThreads: 1,
      execArgv: [],
      // By default an idle thread sleeps outside its event loop, which would hold up the opening.
      atomics: 'disabled',
    });
    this.thread.on('error', () => (this.isUnsound = true));
    this.thread.on('message', () => {
      this.isUnsound = this.hasFilledDisk = true;
      void this.thread.destroy();
    });
  }

  async query(text: string, values?: unknown[], options: QueryOptions = {}): Promise<Results<unknown>> {
    // Functions cannot be sent, so the types that have the caller's own parsers come back as text.
    const { rowMode, parsers = {} } = options;
    const [result] = await this.call({
      kind: 'query',
      text,
      values,
      rowMode,
      rawTypes: Object.keys(parsers),
    });
    result.fields.forEach(({ name, dataTypeID }, index) => {
      if (!(dataTypeID in parsers)) return;
      const key = rowMode === 'array' ? index : name;
      for (const row of result.rows as Record<string | number, unknown>[]) {
        if (row[key] !== null) row[key] = parsers[dataTypeID](row[key] as string);
      }
    });
    return result;
  }

  exec(text: string): Promise<Results<unknown>[]> {
    return this.call({ kind: 'exec', text });
  }

  close(): Promise<unknown> {
    if (this.hasFilledDisk) return this.thread.destroy();
    return this.call({ kind: 'close' }).finally(() => this.thread.destroy());
  }

  private async call(call: Call): Promise<Results<unknown>[]> {
    const answer = (await this.thread.run(call).catch((error: unknown) => {
      this.isUnsound = true;
      throw this.hasFilledDisk ? diskFullError(this.dataDir) : error;
    })) as Answer;
    if ('results' in answer) return answer.results;
    const { DatabaseError } = (await import('@electric-sql/pglite')).messages;
    throw Object.assign(new DatabaseError(answer.sqlError.message, 0, 'error'), answer.sqlError);
  }
}
