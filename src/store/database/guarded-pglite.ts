import type { QueryOptions, Results } from '@electric-sql/pglite';
import { diskFullError, isShortOfSpace } from './disk-space.js';
import { ThreadedPglite } from './threaded-pglite.js';

interface Transaction {
  query: ThreadedPglite['query'];
  rollback(): Promise<void>;
}

/**
 * Embedded PostGIS swallows exceptions from GEOS and PROJ: the query returns nothing, with no command tag, and the
 * database is unsound from then on. This turns that into an error, rolls back, and opens the database again.
 * It also adds no rows to a disk that is nearly full.
 */
export class GuardedPglite {
  /** Prisma's adapter hides a failed COMMIT, so callers compare this before and after. */
  failedCommits = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private pglite: ThreadedPglite;

  constructor(private readonly dataDir: string) {
    this.pglite = new ThreadedPglite(dataDir);
  }

  query(text: string, values?: unknown[], options?: QueryOptions): Promise<Results<unknown>> {
    return this.inTurn(async () =>
      this.verified(await this.pglite.query(this.withRoom(text), values, options)),
    );
  }

  exec(text: string): Promise<Results<unknown>[]> {
    return this.inTurn(async () => {
      const results = await this.pglite.exec(text);
      this.verified(results.at(-1));
      return results;
    });
  }

  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const { pglite } = this;
      let [isRolledBack, isCommitted] = [false, false];
      await pglite.exec('BEGIN');
      try {
        const result = await work({
          query: async (text, values, options) => {
            if (pglite.isUnsound || isRolledBack) throw new Error('The transaction has ended.');
            return this.verified(await pglite.query(this.withRoom(text), values, options));
          },
          rollback: () => Promise.resolve(void (isRolledBack = true)),
        });
        if (!isRolledBack) isCommitted = await this.commit();
        return result;
      } finally {
        if (!isCommitted && !pglite.isUnsound) await pglite.exec('ROLLBACK');
      }
    });
  }

  async close(): Promise<void> {
    await (this.queue = this.queue.then(() => this.pglite.close().catch(() => {})));
  }

  get isDiskFull(): boolean {
    return isShortOfSpace(this.dataDir);
  }

  private withRoom(statement: string): string {
    if (/^\s*INSERT\b/i.test(statement) && this.isDiskFull) throw diskFullError(this.dataDir);
    return statement;
  }

  private async commit(): Promise<boolean> {
    const result = this.pglite.isUnsound ? null : await this.pglite.query('COMMIT').catch(() => null);
    if (result?.command !== 'COMMIT') this.failedCommits++;
    return result?.command === 'COMMIT';
  }

  private verified<T extends { command?: string }>(result: T | undefined): T {
    if (result?.command !== undefined) return result;
    this.pglite.isUnsound = true;
    throw new Error('Embedded PostGIS failed inside a geometry function. Nothing was stored.');
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(async () => {
      if (this.pglite.isUnsound) {
        if (this.pglite.hasFilledDisk && this.isDiskFull) throw diskFullError(this.dataDir);
        await this.pglite.close().catch(() => {});
        this.pglite = new ThreadedPglite(this.dataDir);
      }
      return work();
    });
    this.queue = turn.catch(() => {});
    return turn;
  }
}
