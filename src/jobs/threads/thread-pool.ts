import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '../../planning/input-error.js';
import type { Progress } from '../../planning/plan/progress.js';
import { outputOf, type Envelope, type Reply, type Report } from './protocol.js';
import type { TaskInput, TaskName, TaskOutput } from './tasks.js';

/** How long a cancelled task has to wind up before its thread is ended. */
const GRACE_MS = 2000;
const MOST_ANSWER_SECONDS = 120;
/** A new thread spends seconds compiling the solvers again, so one is kept between a planner's solves. */
const IDLE_THREAD_MS = 600_000;

export interface ThreadLimits {
  threads: number;
  /** For each thread's JavaScript heap. */
  memoryMb: number;
}

export interface TaskControl {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** The thread is ended after this long, whatever it is doing. */
  hardLimitSeconds?: number;
}

/** A thread that was ended leaves only its last interim result. */
export type TaskEnd<Output> = { wasEnded: false; output: Output } | { wasEnded: true; output: Output | null };

export class ThreadPool {
  private readonly piscina: Piscina;

  constructor(private readonly limits: ThreadLimits) {
    this.piscina = new Piscina({
      filename: new URL('task-thread.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: limits.threads,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxOldGenerationSizeMb: limits.memoryMb },
    });
    // A thread that dies rejects its own task. One that dies while idle is replaced, and harms nothing.
    this.piscina.on('error', () => {});
  }

  async run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    control: TaskControl = {},
  ): Promise<TaskEnd<TaskOutput<Name>>> {
    type Output = TaskOutput<Name>;
    const { port1, port2 } = new MessageChannel();
    const envelope: Envelope = {
      task,
      input,
      port: port2,
      cancelFlag: new Int32Array(new SharedArrayBuffer(4)),
    };
    let interim: Output | null = null;
    const hear = (report: Report<Output>): void => {
      if ('interim' in report) interim = report.interim;
      else control.onProgress?.(report.progress);
    };
    port1.on('message', hear);

    const ender = new AbortController();
    const timers: NodeJS.Timeout[] = [];
    const endAfter = (delayMs: number): number =>
      timers.push(setTimeout(() => ender.abort(), Math.min(delayMs, 2 ** 31 - 1)));
    const cancel = (): void => {
      Atomics.store(envelope.cancelFlag, 0, 1);
      endAfter(GRACE_MS);
    };
    if (control.hardLimitSeconds) endAfter(1000 * control.hardLimitSeconds);
    if (control.signal?.aborted) cancel();
    control.signal?.addEventListener('abort', cancel);

    try {
      const reply = (await this.piscina.run(envelope, {
        signal: ender.signal,
        transferList: [port2],
      })) as Reply<Output>;
      return { wasEnded: false, output: outputOf(reply) };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') {
        const message = `The job needed more than ${this.limits.memoryMb} MB. Raise FIWI_THREAD_MEMORY_MB, or make the input smaller.`;
        throw new InputError({ code: 'OUT_OF_MEMORY', message });
      }
      if (!ender.signal.aborted) throw error;
      for (let left = receiveMessageOnPort(port1); left; left = receiveMessageOnPort(port1))
        hear(left.message as Report<Output>);
      return { wasEnded: true, output: interim };
    } finally {
      timers.forEach(clearTimeout);
      control.signal?.removeEventListener('abort', cancel);
      port1.close();
    }
  }

  /** For a short task that has no interim result. */
  async answer<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const end = await this.run(task, input, { hardLimitSeconds: MOST_ANSWER_SECONDS });
    if (end.wasEnded)
      throw new InputError({
        code: 'LIMIT_EXCEEDED',
        message: `The answer took more than ${MOST_ANSWER_SECONDS} s.`,
      });
    return end.output;
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
