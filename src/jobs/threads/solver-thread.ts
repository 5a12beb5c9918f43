import { performTask } from '../../planning/models/thread-tasks.js';
import type { TaskOrder, TaskReply } from '../../planning/models/threads.js';
import { isRaised, replyOf, type Reply } from './protocol.js';

export interface SolverEnvelope {
  order: TaskOrder;
  /** Of the whole solve, and of this task. */
  cancelFlags: Int32Array[];
}

export default function run({ order, cancelFlags }: SolverEnvelope): Promise<Reply<TaskReply>> {
  return replyOf(() => performTask(order, () => cancelFlags.some(isRaised)));
}
