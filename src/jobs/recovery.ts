import type { Database, Queries } from '../store/database/database.js';
import { Prisma, type Job } from '../store/generated/client.js';
import { QUEUE_NAME, type JobQueue } from './job-queue.js';

export const SILENCE_SECONDS = 20;
/** A job that kills its worker must not go on to kill them all. */
const MOST_LOST_ATTEMPTS = 4;
/** Above every new job, since this one has had its wait. */
const RESUMED_PRIORITY = 1;

/** Puts a job back in the queue, if `job` still describes it. */
export async function requeue(
  queries: Queries,
  queue: JobQueue,
  job: Pick<Job, 'id' | 'attempt' | 'status'>,
): Promise<void> {
  const { id, attempt, status } = job;
  const { count } = await queries.job.updateMany({
    where: { id, attempt, status },
    data: { status: 'QUEUED', progress: Prisma.DbNull },
  });
  if (count === 0) return;
  await queries.$executeRaw`UPDATE job SET heartbeat_at = now(), delivery_id = ${await queue.deliver(queries, id, RESUMED_PRIORITY)} WHERE id = ${id}`;
}

/** Finds the jobs whose worker has fallen silent, or whose delivery was taken and never acted on, and runs them again. */
export function recoverJobs(database: Database, queue: JobQueue, silenceSeconds: number): Promise<number> {
  return database.transaction(async (queries) => {
    const lost = await queries.$queryRaw<
      Pick<Job, 'id' | 'attempt' | 'lostAttempts' | 'status' | 'isCancelRequested'>[]
    >`
      SELECT id, attempt, lost_attempts AS "lostAttempts", status, is_cancel_requested AS "isCancelRequested" FROM job
      WHERE status IN ('QUEUED', 'RUNNING') AND heartbeat_at <= now() - make_interval(secs => ${silenceSeconds}::float8)
        AND NOT (status = 'QUEUED' AND EXISTS (
          SELECT FROM pgboss.job AS delivery
          WHERE delivery.name = ${QUEUE_NAME} AND delivery.id::text = job.delivery_id AND delivery.state = 'created'))
      FOR UPDATE SKIP LOCKED`;
    for (const job of lost) {
      const where = { id: job.id };
      const ended = { reuseKey: null, endedAt: new Date() };
      const lostAttempts = job.lostAttempts + Number(job.status === 'RUNNING');
      await queries.job.update({ where, data: { lostAttempts }, select: { id: true } });
      if (job.isCancelRequested) await queries.job.update({ where, data: { ...ended, status: 'CANCELLED' } });
      else if (lostAttempts < MOST_LOST_ATTEMPTS) await requeue(queries, queue, job);
      else {
        const failure = [
          {
            code: 'WORKER_LOST',
            message: `The job's worker was lost ${lostAttempts} times while it ran.`,
          },
        ];
        await queries.job.update({ where, data: { ...ended, status: 'FAILED', failure } });
      }
    }
    return lost.length;
  });
}
