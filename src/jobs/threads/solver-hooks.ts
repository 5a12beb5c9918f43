import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type {
  BoundOutcome,
  BoundTask,
  BoundThread,
} from '../../planning/models/pon-wcn/bounds/streets/bound-task.js';
import type { SolveHooks } from '../../planning/models/solve-hooks.js';
import type { SectionOutcome } from '../../planning/plan/section-task.js';
import { outputOf, type Reply, type TaskContext } from './protocol.js';

const MOST_SECTION_THREADS = 8;
/** A bound that is still setting up this long after its end is given up. */
const BOUND_GRACE_MS = 700;

/** A plain worker takes its task as it starts. A pool would hand it over only once the busy solver yields. */
function startBound(task: BoundTask, cancelFlag: Int32Array): ReturnType<BoundThread> {
  const worker = new Worker(new URL('bound-thread.js', import.meta.url), {
    workerData: { task, cancelFlag },
  });
  let timer: NodeJS.Timeout | undefined;
  const outcome = new Promise<BoundOutcome>((resolve, reject) => {
    worker.once('message', resolve).once('error', reject);
    const giveUp = (): void => resolve({ bound: 0, sets: [], wasCutShort: true });
    // An outcome that came while the solver was busy is read before the immediate.
    timer = setTimeout(() => setImmediate(giveUp), task.endsAtMs + BOUND_GRACE_MS - Date.now());
  });
  // The solver meets a failure when it asks for the outcome.
  outcome.catch(() => {});
  const stop = (): void => {
    clearTimeout(timer);
    void worker.terminate();
  };
  return { outcome, stop };
}

/** Gives a solver its hooks. Threads for sections and bounds start only if it asks for them, and end with it. */
export async function withSolverHooks<Output>(
  context: TaskContext<Output>,
  work: (hooks: SolveHooks) => Promise<Output>,
): Promise<Output> {
  const { cancelFlag, isCancelled, report } = context;
  const threads = Math.min(MOST_SECTION_THREADS, availableParallelism());
  let pool: Piscina | undefined;
  const bounds: ReturnType<BoundThread>[] = [];
  const boundThread: BoundThread = (task) => bounds[bounds.push(startBound(task, cancelFlag)) - 1];
  try {
    return await work({
      isCancelled,
      onProgress: (progress) => report({ progress }),
      boundThread: threads > 1 ? boundThread : undefined,
      sectionPool: {
        threads,
        async solve(task) {
          pool ??= new Piscina({
            filename: new URL('section-thread.js', import.meta.url).href,
            minThreads: threads,
            maxThreads: threads,
          });
          return outputOf((await pool.run({ task, cancelFlag })) as Reply<SectionOutcome>);
        },
      },
    });
  } finally {
    for (const bound of bounds) bound.stop();
    await pool?.destroy();
  }
}
