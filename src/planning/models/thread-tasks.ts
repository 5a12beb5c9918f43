import { PLACE_SECTION } from './band/sections/place-section.js';
import { BOUND_ON_STREETS } from './pon-wcn/bounds/streets/street-bound.js';
import { ANNEAL_AREA } from './pon-wcn/search/anneal-area.js';
import { performOrder, type Task, type TaskOrder, type TaskReply } from './threads.js';

const TASKS: Task<unknown, unknown>[] = [PLACE_SECTION, ANNEAL_AREA, BOUND_ON_STREETS];

/** What a solver's helping thread runs. */
export function performTask(order: TaskOrder, isCancelled: () => boolean): Promise<TaskReply> {
  const task = TASKS.find(({ name }) => name === order.name);
  if (!task) throw new Error(`There is no task named ${order.name}.`);
  return performOrder(task, order, isCancelled);
}
