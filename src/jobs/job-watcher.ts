import { EventEmitter } from 'node:events';
import { InputError } from '../planning/input-error.js';
import type { Queries } from '../store/database/database.js';
import { isOutage } from '../store/database/outage.js';
import type { Job } from '../store/generated/client.js';
import { hasEnded } from './job.js';

/** Changes made by other processes are seen this soon. */
const INTERVAL_MS = 250;

/** Follows jobs through the database, so that it does not matter which process runs them. */
export class JobWatcher {
  private readonly changes = new EventEmitter().setMaxListeners(0);
  /** All watchers wake in one tick, in which Prisma makes one statement of their reads. */
  private readonly timer = setInterval(() => {
    for (const id of this.changes.eventNames()) this.changes.emit(id);
  }, INTERVAL_MS).unref();
  private areWaitsOver = false;

  constructor(private readonly queries: Queries) {}

  /** Wakes the watchers of a job that this process has changed. */
  notify(id: string): void {
    this.changes.emit(id);
  }

  /** The job as it is, and again at each change, until it ends or `isOver` says so. It outlasts an outage, and throws if the job is deleted. */
  async *watch(id: string, isOver: () => boolean): AsyncGenerator<Job> {
    for (let seen = ''; ;) {
      const job = await this.queries.job.findUnique({ where: { id } }).catch((error: unknown) => {
        if (!isOutage(error)) throw error;
      });
      if (job === null)
        throw new InputError({
          code: 'NOT_FOUND',
          field: 'id',
          message: 'The job was deleted, with its scenario or project.',
        });
      if (job) {
        const state = JSON.stringify([job.status, job.progress]);
        if (state !== seen) yield job;
        seen = state;
        if (hasEnded(job)) return;
      }
      if (isOver()) return;
      await new Promise((wake) => this.changes.once(id, wake));
    }
  }

  /** The jobs once they have ended, or as they are after `seconds`. */
  async settled(jobs: readonly Job[], seconds: number): Promise<Job[]> {
    const latest = [...jobs];
    const endMs = performance.now() + 1000 * seconds;
    const isOver = (): boolean => this.areWaitsOver || performance.now() >= endMs;
    for (const [index, { id }] of seconds > 0 ? jobs.entries() : []) {
      for await (const job of this.watch(id, isOver)) latest[index] = job;
    }
    return latest;
  }

  /** Makes `settled` answer from now on with the jobs as they are. */
  endWaits(): void {
    this.areWaitsOver = true;
  }

  close(): void {
    clearInterval(this.timer);
  }
}
