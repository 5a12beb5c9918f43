import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import PgBoss from 'pg-boss';
import type { Logger } from 'pino';
import { InputError } from '../planning/input-error.js';
import type { Database, Queries } from '../store/database/database.js';
import { found } from '../store/failures.js';
import type { Job, Prisma } from '../store/generated/client.js';
import type { JobKind } from './job.js';
import { JobWatcher } from './job-watcher.js';

export const QUEUE_NAME = 'jobs';
const QUEUE_LOCK_ID = 0x6a6f6273;
/** In a full queue, a sweep gets one point for each so many later submissions. */
const TURNS_PER_POINT = 3;

export interface NewJob {
  kind: JobKind;
  projectId?: string;
  versionId?: string;
  request: object;
  /** A job with the same key that is waiting, running or done is used in its place. */
  reuseKey?: string;
}

async function nextTurn(queries: Queries): Promise<number> {
  return (await queries.$queryRaw<{ turn: number }[]>`SELECT nextval('job_turn')::int AS turn`)[0].turn;
}

/** Jobs are rows of our own table. pg-boss delivers their ids to the workers. */
export class JobQueue {
  /** Wakes this process's workers. */
  readonly events = new EventEmitter<{ queued: []; stopping: [] }>().setMaxListeners(0);
  readonly watcher: JobWatcher;

  private constructor(
    private readonly database: Database,
    readonly boss: PgBoss,
    private readonly mostWaiting: number,
  ) {
    this.watcher = new JobWatcher(database.prisma);
  }

  static async open(database: Database, log: Logger, mostWaiting: number): Promise<JobQueue> {
    const boss = new PgBoss({ db: { executeSql: database.runSql }, schedule: false, deleteAfterDays: 1 });
    boss.on('error', (error) => log.warn({ err: error }, 'The queue reported an error'));
    const install = async (): Promise<void> => {
      await boss.start();
      if (await boss.getQueue(QUEUE_NAME)) return;
      // Retries and expiry are ours, by heartbeat, since pg-boss cannot tell a long job from a dead worker.
      await boss.createQueue(QUEUE_NAME, { name: QUEUE_NAME, retryLimit: 0, expireInHours: 23 });
    };
    if (database.kind === 'embedded') await install();
    else {
      // Two processes that start at once would both create pg-boss's schema.
      await database.transaction(async (queries) => {
        await queries.$executeRaw`SELECT pg_advisory_xact_lock(${QUEUE_LOCK_ID + 1}::bigint)`;
        await install();
      });
    }
    return new JobQueue(database, boss, mostWaiting);
  }

  /**
   * Adds the jobs, and whatever `alongside` stores, in one transaction. Each is due some submissions after the one
   * before it. So sweeps run in order and take turns, a single job passes the rest of a sweep, and nothing waits for ever.
   */
  async add<T>(
    jobs: readonly NewJob[],
    alongside: (queries: Queries, added: Job[]) => Promise<T>,
  ): Promise<T> {
    const result = await this.database.transaction(async (queries) => {
      await queries.$executeRaw`SELECT pg_advisory_xact_lock(${QUEUE_LOCK_ID}::bigint)`;
      const added: Job[] = [];
      let dueTurn: number | undefined;
      let room = this.mostWaiting - (await queries.job.count({ where: { status: 'QUEUED' } }));
      for (const { reuseKey, request, ...fields } of jobs) {
        const same = reuseKey ? await queries.job.findUnique({ where: { reuseKey } }) : null;
        if (same) {
          added.push(same);
          continue;
        }
        if (room-- <= 0) {
          const message = `At most ${this.mostWaiting} jobs may wait. Try again when some have run, or cancel some.`;
          throw new InputError({ code: 'LIMIT_EXCEEDED', message });
        }
        const id = randomUUID();
        const data = {
          ...fields,
          id,
          reuseKey,
          status: 'QUEUED',
          request: request as Prisma.InputJsonObject,
        };
        dueTurn = dueTurn === undefined ? await nextTurn(queries) : dueTurn + TURNS_PER_POINT;
        const deliveryId = await this.deliver(queries, id, -dueTurn);
        added.push(await queries.job.create({ data: { ...data, deliveryId } }));
      }
      return alongside(queries, added);
    });
    this.events.emit('queued');
    return result;
  }

  addOne(job: NewJob): Promise<Job> {
    return this.add([job], (_, [added]) => Promise.resolve(added));
  }

  /** Sends a job's id to the workers when the transaction commits. Returns the id of the delivery. */
  async deliver(queries: Queries, jobId: string, priority: number): Promise<string> {
    const id = randomUUID();
    const executeSql = async (text: string, values: unknown[]): Promise<{ rows: unknown[] }> => ({
      rows: await queries.$queryRawUnsafe<unknown[]>(text, ...values.map((value) => value ?? null)),
    });
    await this.boss.send(QUEUE_NAME, { jobId }, { id, priority, db: { executeSql } });
    return id;
  }

  /** A waiting job ends at once. A running one ends soon, and keeps the best result that it has. */
  async cancel(id: string): Promise<Job> {
    const { job } = this.database.prisma;
    const request = { isCancelRequested: true, reuseKey: null };
    await job.updateMany({
      where: { id, status: 'QUEUED' },
      data: { ...request, status: 'CANCELLED', endedAt: new Date() },
    });
    await job.updateMany({ where: { id, status: { in: ['QUEUED', 'RUNNING'] } }, data: request });
    this.watcher.notify(id);
    return found(await job.findUnique({ where: { id } }), 'job', id, 'id');
  }

  close(): Promise<void> {
    this.watcher.close();
    return this.boss.stop({ graceful: false });
  }
}
