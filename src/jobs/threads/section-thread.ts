import { solveSection } from '../../planning/models/pon-wcn/section-job.js';
import type { SectionOutcome, SectionTask } from '../../planning/plan/section-task.js';
import { isRaised, replyOf, type Reply } from './protocol.js';

export default function run({
  task,
  cancelFlag,
}: {
  task: SectionTask;
  cancelFlag: Int32Array;
}): Promise<Reply<SectionOutcome>> {
  return replyOf(() => solveSection(task, () => isRaised(cancelFlag)));
}
