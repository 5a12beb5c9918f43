import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { SolveHooks } from '../../planning/models/solve-hooks.js';
import type { TaskOrder, TaskReply, Threads } from '../../planning/models/threads.js';
import { outputOf, type Reply, type TaskContext } from './protocol.js';
import type { SolverEnvelope } from './solver-thread.js';

/** Each takes about 100 MB, and a search gains little from more. */
const MOST_SOLVER_THREADS = 8;
const MOST_TIMER_MS = 2 ** 31 - 1;

/** The helping threads of one solve. They start when it first asks for them. */
class SolverThreads implements Threads {
  readonly count = Math.min(MOST_SOLVER_THREADS, availableParallelism());
  private pool: Piscina | undefined;
  private readonly timers = new Set<NodeJS.Timeout>();

  constructor(private readonly cancelFlag: Int32Array) {}

  start(order: TaskOrder): ReturnType<Threads['start']> {
    // Threads that start with the pool take a task at once, while the solver is still busy.
    const pool = (this.pool ??= new Piscina({
      filename: new URL('solver-thread.js', import.meta.url).href,
      minThreads: this.count,
      maxThreads: this.count,
    }));
    const stopFlag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const envelope: SolverEnvelope = { order, cancelFlags: [this.cancelFlag, stopFlag] };
    const overdue = new Promise<TaskReply>((resolve) => {
      const giveUp = (): void => resolve({ output: undefined, wasCutShort: true });
      // A reply that came while the solver was busy is read before the immediate.
      this.timers.add(
        setTimeout(() => setImmediate(giveUp), Math.min(MOST_TIMER_MS, order.overdueAtMs - Date.now())),
      );
    });
    const answered = pool.run(envelope).then((reply: Reply<TaskReply>) => outputOf(reply));
    const reply = Promise.race([answered, overdue]);
    // The solver meets a failure when it asks for the reply.
    reply.catch(() => {});
    return { reply, stop: () => void Atomics.store(stopFlag, 0, 1) };
  }

  async close(): Promise<void> {
    this.timers.forEach(clearTimeout);
    await this.pool?.destroy();
  }
}

/** Gives a solver its hooks. Its helping threads end with it. */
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
