import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { SolveHooks } from '../../planning/plan/progress.js';
import type { SectionOutcome } from '../../planning/plan/section-task.js';
import { outputOf, type Reply, type TaskContext } from './protocol.js';

const MOST_SECTION_THREADS = 8;

/** Gives a solver its hooks. Threads for sections start only if it asks for them, and end with it. */
export async function withSolverHooks<Output>(
  context: TaskContext<Output>,
  work: (hooks: SolveHooks) => Promise<Output>,
): Promise<Output> {
  const { cancelFlag, isCancelled, report } = context;
  const threads = Math.min(MOST_SECTION_THREADS, availableParallelism());
  let pool: Piscina | undefined;
  try {
    return await work({
      isCancelled,
      onProgress: (progress) => report({ progress }),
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
    await pool?.destroy();
  }
}
