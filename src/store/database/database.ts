import type { Prisma, PrismaClient } from '../generated/client.js';

/** A client, or a transaction. */
export type Queries = Prisma.TransactionClient;

/** Plain SQL, for migrations and pg-boss. Without `values`, the text may hold several statements. */
export type RunSql = (text: string, values?: unknown[]) => Promise<{ rows: unknown[] }>;

export interface Database {
  kind: 'embedded' | 'postgresql';
  prisma: PrismaClient;
  runSql: RunSql;
  /** Inside `work`, use only the transaction: on the embedded database, the outer client would wait for it. */
  transaction<T>(work: (queries: Queries) => Promise<T>): Promise<T>;
  /** Known beforehand only for the embedded database. */
  isDiskFull?(): boolean;
  close(): Promise<void>;
}

// Transactions queue on the embedded database, and an import of a city is one transaction.
export const TRANSACTION_LIMITS = { maxWait: 600_000, timeout: 1_800_000 };

/** A fault in how the server is set up. Its message is meant for the person who starts it. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export class FolderInUseError extends SetupError {}
