import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { SolveHooks } from '../../planning/models/solve-hooks.js';
import type { TaskOrder, TaskReply, Threads } from '../../planning/models/threads.js';
import { outputOf, type Reply, type TaskContext } from './protocol.js';
import type { SolverEnvelope } from './solver-thread.js';

/** Each takes about 100 MB, and a search gains little from more. */
const MOST_SOLVER_THREADS = 8;
const MOST_TIMER_MS = 2 ** 31 - 1;
/** New threads spend a second on compiling. After work shorter than this, such as a curve's point, they are kept. */
const SHORT_WORK_MS = 10_000;
/** How long tasks that are told to stop have for it, if their threads are to be kept. */
const STOPPING_MS = 100;

let keptPool: Piscina | undefined;

/** Threads that start with the pool take a task at once, while the solver is still busy. */
function takePool(count: number): Piscina {
  const pool = keptPool;
  keptPool = undefined;
  if (pool) return pool;
  const filename = new URL('solver-thread.js', import.meta.url).href;
  // A thread that dies rejects its own task. A reply that crosses the pool's end is reported here, and harms nothing.
  return new Piscina({ filename, minThreads: count, maxThreads: count }).on('error', () => {});
}

const newFlag = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

/** The helping threads of one solve. They start when it first asks for them. */
class SolverThreads implements Threads {
  readonly count = Math.min(MOST_SOLVER_THREADS, availableParallelism());
  private pool: Piscina | undefined;
  private readonly startedMs = performance.now();
  private readonly endFlag = newFlag();
  private readonly timers = new Set<NodeJS.Timeout>();
  private readonly unanswered = new Set<Promise<unknown>>();

  constructor(private readonly cancelFlag: Int32Array) {}

  start(order: TaskOrder): ReturnType<Threads['start']> {
    const stopFlag = newFlag();
    const envelope: SolverEnvelope = { order, cancelFlags: [this.cancelFlag, this.endFlag, stopFlag] };
    this.pool ??= takePool(this.count);
    const answered = this.pool.run(envelope).then((reply: Reply<TaskReply>) => outputOf(reply));
    const overdue = new Promise<TaskReply>((resolve) => {
      const giveUp = (): void => resolve({ output: undefined, wasCutShort: true });
      // A reply that came while the solver was busy is read before the immediate.
      const delayMs = Math.min(MOST_TIMER_MS, order.overdueAtMs - Date.now());
      const timer = setTimeout(() => setImmediate(giveUp), delayMs);
      this.timers.add(timer);
      // A timer holds on to its order, which may be a whole town's signals.
      void Promise.allSettled([answered]).then(() => {
        clearTimeout(timer);
        this.timers.delete(timer);
      });
    });
    const reply = Promise.race([answered, overdue]);
    // The solver meets a failure when it asks for the reply.
    reply.catch(() => {});
    const ended: Promise<unknown> = Promise.allSettled([answered]).then(() => this.unanswered.delete(ended));
    this.unanswered.add(ended);
    return { reply, stop: () => void Atomics.store(stopFlag, 0, 1) };
  }

  async close(): Promise<void> {
    const { pool, unanswered } = this;
    this.timers.forEach(clearTimeout);
    Atomics.store(this.endFlag, 0, 1);
    const isShort = performance.now() - this.startedMs < SHORT_WORK_MS;
    if (isShort && unanswered.size > 0) await Promise.race([Promise.all(unanswered), sleep(STOPPING_MS)]);
    if (isShort && unanswered.size === 0 && !keptPool) keptPool = pool;
    else await pool?.destroy();
  }
}

/** Gives a solver its hooks. */
export async function withSolverHooks<Output>(
  { cancelFlag, isCancelled, report }: TaskContext<Output>,
  work: (hooks: SolveHooks) => Promise<Output>,
): Promise<Output> {
  const threads = new SolverThreads(cancelFlag);
  try {
    const onProgress: SolveHooks['onProgress'] = (progress) => report({ progress });
    return await work({ isCancelled, onProgress, threads: threads.count > 1 ? threads : undefined });
  } finally {
    await threads.close();
  }
}
