import { EventEmitter, once } from 'node:events';
import type { Server } from 'node:http';

/** Counts the requests that a server is answering. The function that it returns waits until there are none. */
export function trackRequests(server: Server): () => Promise<unknown> {
  const events = new EventEmitter();
  let count = 0;
  server.on('request', (_, response) => {
    count++;
    response.once('close', () => --count === 0 && events.emit('idle'));
  });
  return () => (count === 0 ? Promise.resolve() : once(events, 'idle'));
}
