import type { Logger } from 'pino';
import type { Database } from '../store/database/database.js';
import { Snapshots } from '../store/snapshots.js';
import { Documents } from './documents.js';
import { JobQueue } from './job-queue.js';
import { JobWorker } from './job-worker.js';
import { Maps } from './maps.js';
import type { SolveTools } from './solve-jobs.js';
import { ThreadPool } from './threads/thread-pool.js';

export interface BackendSettings {
  /** Jobs that this process runs at a time. With 0, it leaves them to other processes. */
  jobSlots: number;
  threadMemoryMb: number;
  mostWaitingJobs: number;
  mostSolveSeconds: number;
}

/** All that lies behind the API. A worker process is this alone. */
export interface Backend extends SolveTools {
  database: Database;
  log: Logger;
  /** For checks and exports, which must not wait behind solves. */
  quickPool: ThreadPool;
  maps: Maps;
  documents: Documents;
  close(): Promise<void>;
}

/** Closing the backend closes `database` too. */
export async function openBackend(
  database: Database,
  settings: BackendSettings,
  log: Logger,
): Promise<Backend> {
  const queue = await JobQueue.open(database, log, settings.mostWaitingJobs);
  const snapshots = new Snapshots(database.prisma);
  const pool = new ThreadPool({
    threads: Math.max(1, settings.jobSlots),
    memoryMb: settings.threadMemoryMb,
  });
  const quickPool = new ThreadPool({ threads: 1, memoryMb: settings.threadMemoryMb });
  // The hills are shaded while the signal is worked out.
  const mapPool = new ThreadPool({ threads: 2, memoryMb: settings.threadMemoryMb });
  const worker = new JobWorker({ database, snapshots, pool, queue, log });
  await worker.start(settings.jobSlots);
  return {
    database,
    queue,
    snapshots,
    log,
    quickPool,
    maps: new Maps(snapshots, mapPool),
    documents: new Documents(database.prisma, snapshots, quickPool),
    mostSolveSeconds: settings.mostSolveSeconds,
    async close() {
      await worker.stop();
      await Promise.all([pool.close(), quickPool.close(), mapPool.close()]);
      await queue.close();
      await database.close();
    },
  };
}
