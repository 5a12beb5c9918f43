// Work that a solver may hand to other threads. A task is a pure function of plain data, so its result is the same
// wherever it runs.
import { Deadline } from '../search/deadline.js';

export interface Task<Input, Output> {
  /** Unique among those of thread-tasks.ts. */
  name: string;
  /** How long past its deadline its result is still waited for. Without it, until the solve is overdue. */
  graceSeconds?: number;
  run(input: Input, deadline: Deadline): Output | Promise<Output>;
}

/** Times are by `Date.now()`, which all threads share. */
export interface TaskOrder {
  name: string;
  input: unknown;
  /** From when the task starts, which may be after a wait for a free thread. */
  mostSeconds: number;
  endsAtMs: number;
  overdueAtMs: number;
}

export interface TaskReply {
  /** Undefined if the task was overdue. */
  output: unknown;
  wasCutShort: boolean;
}

export interface Threads {
  count: number;
  /** Tasks start in the order given. After `stop`, the reply is of no interest. */
  start(order: TaskOrder): { reply: Promise<TaskReply>; stop(): void };
}

export interface RunningTask<Output> {
  /** Undefined if the task was overdue. Ask once. */
  result(): Promise<Output | undefined>;
  stop(): void;
}

/** What a thread does with an order. */
export async function performOrder(
  task: Task<unknown, unknown>,
  order: TaskOrder,
  isCancelled: () => boolean,
): Promise<TaskReply> {
  const seconds = Math.min(order.mostSeconds, (order.endsAtMs - Date.now()) / 1000);
  const deadline = Deadline.after(seconds, isCancelled);
  const output = await deadline.strictly((order.overdueAtMs - Date.now()) / 1000, () => {
    deadline.endIfOverdue();
    return task.run(order.input, deadline);
  });
  return { output, wasCutShort: deadline.interruption !== null };
}

/** Starts the task in another thread. With no `threads`, it runs in this one when its result is asked for. */
export function startTask<Input, Output>(
  threads: Threads | undefined,
  task: Task<Input, Output>,
  input: Input,
  deadline: Deadline,
  mostSeconds = Infinity,
): RunningTask<Output> {
  if (!threads) return { result: async () => task.run(input, deadline.atMost(mostSeconds)), stop() {} };
  const { secondsLeft, secondsUntilOverdue } = deadline;
  const running = threads.start({
    name: task.name,
    input,
    mostSeconds,
    endsAtMs: Date.now() + 1000 * secondsLeft,
    overdueAtMs:
      Date.now() + 1000 * Math.min(secondsUntilOverdue, secondsLeft + (task.graceSeconds ?? Infinity)),
  });
  return {
    async result() {
      const { output, wasCutShort } = await running.reply;
      if (wasCutShort && !deadline.hasPassed()) deadline.noteTimeout();
      return output as Output | undefined;
    },
    stop: () => running.stop(),
  };
}

/** Runs the task on each input, with an even share of the time for each. */
export async function runTasks<Input, Output>(
  threads: Threads | undefined,
  task: Task<Input, Output>,
  inputs: readonly Input[],
  deadline: Deadline,
): Promise<(Output | undefined)[]> {
  const seconds = deadline.secondsLeft / Math.ceil(inputs.length / (threads?.count ?? 1));
  const running = inputs.map((input) => startTask(threads, task, input, deadline, seconds));
  const outputs: (Output | undefined)[] = [];
  for (const one of running) outputs.push(await one.result());
  return outputs;
}
