import type { MessagePort } from 'node:worker_threads';
import { InputError, type InputProblem } from '../../planning/input-error.js';
import type { Progress } from '../../planning/plan/progress.js';

/** What every task in a thread gets besides its input. */
export interface Envelope<Input = unknown> {
  task: string;
  input: Input;
  port: MessagePort;
  /** Shared memory, since a busy thread reads no messages. Its one element is 1 once the task is cancelled. */
  cancelFlag: Int32Array;
}

/** `interim` is the best result so far, in case the thread has to be ended. */
export type Report<Output> = { progress: Progress } | { interim: Output };

/** An error's class does not survive the trip between threads, so expected failures travel as data. */
export type Reply<Output> = { output: Output } | { problems: readonly InputProblem[] };

export interface TaskContext<Output> {
  cancelFlag: Int32Array;
  isCancelled: () => boolean;
  report: (report: Report<Output>) => void;
}

export function isRaised(flag: Int32Array): boolean {
  return Atomics.load(flag, 0) === 1;
}

export async function replyOf<Output>(work: () => Promise<Output>): Promise<Reply<Output>> {
  try {
    return { output: await work() };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

export function outputOf<Output>(reply: Reply<Output>): Output {
  if ('problems' in reply) throw new InputError(reply.problems);
  return reply.output;
}
