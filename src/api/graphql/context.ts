import type { Response } from 'express';
import type { Backend } from '../../jobs/backend.js';
import type { Queries } from '../../store/database/database.js';
import type { Snapshots } from '../../store/snapshots.js';
import type { Caller } from '../caller.js';
import { Lookup } from '../lookup.js';
import { QUERY_LIMITS } from './query-limits.js';

export interface Context {
  backend: Backend;
  /** Prisma batches the `findUnique` calls of one tick, so nested lists cost one statement for each level. */
  prisma: Queries;
  snapshots: Snapshots;
  caller: Caller;
  lookup: Lookup;
  /** The server's address as the client sees it, with no slash at the end. */
  origin: string;
  /** What is left of the request's limit on objects. */
  objectsLeft: number;
}

export function contextFor(backend: Backend, caller: Caller, origin: string): Context {
  const { prisma } = backend.database;
  return {
    backend,
    prisma,
    snapshots: backend.snapshots,
    caller,
    lookup: new Lookup(prisma, caller),
    origin,
    objectsLeft: QUERY_LIMITS.objects,
  };
}

/** The context that the sign-in gave this request. */
export function contextOf(response: Response): Context {
  return response.locals.context as Context;
}
