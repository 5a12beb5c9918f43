import { performTask } from '../../src/planning/models/thread-tasks.js';

/** Runs each task at once on a copy of its order, as `count` threads would get it. Keeps the orders, and counts stops. */
export function threadsInTurn(count) {
  const threads = {
    count,
    orders: [],
    stopCount: 0,
    start(order) {
      threads.orders.push(order);
      return {
        reply: performTask(structuredClone(order), () => false),
        stop: () => void threads.stopCount++,
      };
    },
  };
  return threads;
}
