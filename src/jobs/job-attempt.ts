import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { InputError, type InputProblem } from '../planning/input-error.js';
import type { Progress } from '../planning/plan/progress.js';
import type { Queries } from '../store/database/database.js';
import { DISK_FULL, isDiskFull, isOutage } from '../store/database/outage.js';
import type { Job, Prisma } from '../store/generated/client.js';
import type { JobContext, JobHandler, JobStatus } from './job.js';
import type { JobQueue } from './job-queue.js';
import { requeue } from './recovery.js';

const HEARTBEAT_MS = 300;
/** A finished result waits this many seconds for a database that is restarting. */
const STORE_TRIES = 15;
const MOST_STORED_PROBLEMS = 200;

export interface WorkerTools extends Pick<JobContext, 'database' | 'snapshots' | 'pool'> {
  queue: JobQueue;
  log: Logger;
}

/** One run of a claimed job: it keeps the claim alive, and ends the job if the claim still holds. */
export class JobAttempt {
  private readonly stopper = new AbortController();
  private progress: Progress | null = null;
  private readonly finisher = new AbortController();
  private isHandedBack = false;

  constructor(
    private readonly job: Job,
    private readonly tools: WorkerTools,
  ) {}

  /** Stops the work and leaves the job to another worker. */
  handBack(): void {
    this.isHandedBack = true;
    this.stopper.abort();
  }

  async run(handler: JobHandler): Promise<void> {
    const { job, tools } = this;
    const heartbeat = this.beat();
    try {
      const onProgress = (progress: Progress): void => void (this.progress = progress);
      const outcome = await handler(job, { ...tools, signal: this.stopper.signal, onProgress });
      if (this.isHandedBack && outcome.wasCancelled)
        await this.retrying((queries) => requeue(queries, tools.queue, job));
      else
        await this.end(outcome.wasCancelled ? 'CANCELLED' : 'SUCCEEDED', async (queries) => ({
          result: (await outcome.store(queries)) ?? undefined,
        }));
    } catch (error) {
      await this.fail(error);
    } finally {
      this.finisher.abort();
      await heartbeat;
      tools.queue.watcher.notify(job.id);
    }
  }

  private async fail(error: unknown): Promise<void> {
    const { job, tools } = this;
    // The job is not at fault, and its silence will have it run again.
    if (isOutage(error)) return tools.log.warn({ err: error, jobId: job.id }, 'A job lost the database');
    let problems: readonly InputProblem[] = [
      {
        code: 'INTERNAL_ERROR',
        message: `The job failed. The server's log has the cause, under the id ${job.id}.`,
      },
    ];
    if (error instanceof InputError) problems = error.problems.slice(0, MOST_STORED_PROBLEMS);
    else tools.log.error({ err: error, jobId: job.id }, 'A job failed');
    if (isDiskFull(error)) problems = [DISK_FULL];
    const failure = problems as unknown as Prisma.InputJsonArray;
    for (;;) {
      try {
        return await this.end('FAILED', () => Promise.resolve({ failure }));
      } catch (cause) {
        // With not a byte left, even the failure is stored only once there is room.
        if (!isDiskFull(cause) || this.isHandedBack) throw cause;
        await sleep(1000);
      }
    }
  }

  private end(status: JobStatus, store: (queries: Queries) => Promise<Prisma.JobUpdateInput>): Promise<void> {
    const { id, attempt } = this.job;
    return this.retrying(async (queries) => {
      const data = {
        status,
        progress: (this.progress as Prisma.InputJsonObject | null) ?? undefined,
        ...(status !== 'SUCCEEDED' && { reuseKey: null }),
      };
      const { count } = await queries.job.updateMany({ where: { id, attempt, status: 'RUNNING' }, data });
      if (count > 0)
        await queries.job.update({
          where: { id },
          data: { ...(await store(queries)), endedAt: new Date() },
          select: { id: true },
        });
    });
  }

  private async retrying(work: (queries: Queries) => Promise<void>): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.tools.database.transaction(work);
      } catch (error) {
        if (error instanceof InputError || isDiskFull(error) || tries === STORE_TRIES || this.isHandedBack)
          throw error;
        await sleep(1000);
      }
    }
  }

  /** Writes progress, and stops the work if the job was cancelled, deleted or given to another worker. */
  private async beat(): Promise<void> {
    const { job, tools } = this;
    const { signal } = this.finisher;
    while (!signal.aborted) {
      try {
        const rows = await tools.database.prisma.$queryRaw<{ isCancelRequested: boolean }[]>`
          UPDATE job SET heartbeat_at = now(), progress = ${JSON.stringify(this.progress)}::text::json
          WHERE id = ${job.id} AND attempt = ${job.attempt}::int AND status = 'RUNNING'
          RETURNING is_cancel_requested AS "isCancelRequested"`;
        if (rows.at(0)?.isCancelRequested ?? true) this.stopper.abort();
      } catch (error) {
        if (!isDiskFull(error)) tools.log.warn({ err: error, jobId: job.id }, 'A heartbeat failed');
      }
      await sleep(HEARTBEAT_MS, null, { signal }).catch(() => {});
    }
  }
}
