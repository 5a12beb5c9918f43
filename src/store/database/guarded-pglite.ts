import { PGlite, type QueryOptions, type Results, type Transaction } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';

export function startPglite(dataDir: string): Promise<PGlite> {
  return PGlite.create({ dataDir, extensions: { postgis } });
}

/**
 * Embedded PostGIS swallows exceptions from GEOS and PROJ: the query returns nothing, with no command tag, and the
 * database is unsound from then on. This turns that into an error, rolls back, and opens the database again.
 */
export class GuardedPglite {
  /** Prisma's adapter hides a failed COMMIT, so callers compare this before and after. */
  failedCommits = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private isUnsound = false;

  constructor(
    private pglite: PGlite,
    private readonly dataDir: string,
  ) {}

  query<Row>(text: string, values?: unknown[], options?: QueryOptions): Promise<Results<Row>> {
    return this.inTurn(async () => this.verified(await this.pglite.query<Row>(text, values, options)));
  }

  exec(text: string): Promise<Results[]> {
    return this.inTurn(async () => {
      const results = await this.pglite.exec(text);
      this.verified(results.at(-1));
      return results;
    });
  }

  transaction<T>(work: (transaction: Pick<Transaction, 'query' | 'rollback'>) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const { pglite } = this;
      let isRolledBack = false;
      await pglite.exec('BEGIN');
      try {
        const result = await work({
          query: async <Row>(text: string, values?: unknown[], options?: QueryOptions) => {
            if (this.isUnsound || isRolledBack) throw new Error('The transaction has ended.');
            return this.verified(await pglite.query<Row>(text, values, options));
          },
          rollback: () => Promise.resolve(void (isRolledBack = true)),
        });
        if (!isRolledBack) await this.commit();
        return result;
      } finally {
        if (!this.isUnsound && pglite.isInTransaction()) await pglite.exec('ROLLBACK');
      }
    });
  }

  close(): Promise<void> {
    return this.inTurn(() => this.pglite.close());
  }

  private async commit(): Promise<void> {
    const result = this.isUnsound ? null : await this.pglite.query('COMMIT').catch(() => null);
    if (result?.command !== 'COMMIT') this.failedCommits++;
  }

  private verified<T extends { command?: string }>(result: T | undefined): T {
    if (result?.command !== undefined) return result;
    this.isUnsound = true;
    throw new Error('Embedded PostGIS failed inside a geometry function. Nothing was stored.');
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(async () => {
      // Queries resolve without ever yielding, so a long run of them would starve timers and sockets.
      await new Promise(setImmediate);
      if (this.isUnsound) {
        await this.pglite.close().catch(() => {});
        this.pglite = await startPglite(this.dataDir);
        this.isUnsound = false;
      }
      return work();
    });
    this.queue = turn.catch(() => {});
    return turn;
  }
}
