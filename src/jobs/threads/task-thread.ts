import { isRaised, replyOf, type Envelope, type Reply, type TaskContext } from './protocol.js';
import { TASKS } from './tasks.js';

type Task = (input: unknown, context: TaskContext<unknown>) => Promise<unknown>;

export default async function run({ task, input, port, cancelFlag }: Envelope): Promise<Reply<unknown>> {
  const context: TaskContext<unknown> = {
    cancelFlag,
    isCancelled: () => isRaised(cancelFlag),
    report: (report) => port.postMessage(report),
  };
  try {
    return await replyOf(() =>
      (TASKS as Record<string, unknown> as Record<string, Task>)[task](input, context),
    );
  } finally {
    port.close();
  }
}
