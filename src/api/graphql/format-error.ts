import { randomUUID } from 'node:crypto';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { InputError } from '../../planning/input-error.js';
import { DISK_FULL, isDiskFull, isOutage } from '../../store/database/outage.js';
import { Failure } from './common/failure.js';
import { limitBehind } from './query-limits.js';

const KEPT_END_CHARACTERS = 300;

/** A bad variable is quoted whole, and may be a whole town. The cause stands at the end. */
function shortened(message: string): string {
  if (message.length <= 3 * KEPT_END_CHARACTERS) return message;
  return `${message.slice(0, KEPT_END_CHARACTERS)} ... ${message.slice(-KEPT_END_CHARACTERS)}`.toWellFormed();
}

/** Logs an error that no client may see, and returns what to tell them. */
export function hiddenError(error: unknown, log: Logger): { code: string; message: string } {
  if (isDiskFull(error)) {
    log.error("The database's disk is full");
    return DISK_FULL;
  }
  if (isOutage(error)) {
    log.warn({ err: error }, 'A request lost the database');
    return { code: 'UNAVAILABLE', message: 'The server cannot reach its database. Try again shortly.' };
  }
  const errorId = randomUUID();
  log.error({ err: error, errorId }, 'A request failed');
  return {
    code: 'INTERNAL_ERROR',
    message: `The server could not answer. Its log has the cause, under the id ${errorId}.`,
  };
}

/** Faults in the request keep their words. Anything else could hold SQL, paths or addresses, and is hidden. */
export function formatError(
  formatted: GraphQLFormattedError,
  error: unknown,
  log: Logger,
): GraphQLFormattedError {
  const { path, locations } = formatted;
  const original = error instanceof GraphQLError && error.originalError ? error.originalError : error;
  const cause = (path ? null : limitBehind(formatted.message)) ?? original;
  if (cause instanceof InputError) {
    const { code, message, problems } = new Failure(cause);
    return { message, path, locations, extensions: { code, problems } };
  }
  const isRequestFault =
    error instanceof GraphQLError && !path && formatted.extensions?.code !== 'INTERNAL_SERVER_ERROR';
  if (isRequestFault)
    return {
      message: shortened(formatted.message),
      locations,
      extensions: { code: formatted.extensions?.code ?? 'BAD_REQUEST' },
    };
  const { code, message } = hiddenError(cause, log);
  return { message, path, locations, extensions: { code } };
}
