import type { ErrorRequestHandler } from 'express';
import type { Logger } from 'pino';
import { InputError } from '../planning/input-error.js';
import { hiddenError } from './graphql/format-error.js';

const STATUS_BY_CODE: Record<string, number> = {
  NOT_FOUND: 404,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  CONFLICT: 409,
  UNAVAILABLE: 503,
  DISK_FULL: 507,
};

export class HttpError extends InputError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
  ) {
    super({ code, message });
  }
}

/** What Express and its body parsers throw for a bad request. */
interface RequestFault {
  status?: number;
  type?: string;
  limit?: number;
  message: string;
}

function answerTo(error: unknown, log: Logger): { status: number; code: string; message: string } {
  if (error instanceof InputError) {
    return {
      status: error instanceof HttpError ? error.status : (STATUS_BY_CODE[error.code] ?? 400),
      code: error.code,
      message: error.message,
    };
  }
  const { status = 500, type, limit, message } = error as RequestFault;
  if (type === 'entity.too.large')
    return {
      status,
      code: 'LIMIT_EXCEEDED',
      message: `The request's body is above the limit of ${limit} bytes.`,
    };
  if (status < 500)
    return {
      status,
      code: 'BAD_REQUEST',
      message:
        status === 404 ? 'There is nothing at this address.' : `The request cannot be read: ${message}`,
    };
  const hidden = hiddenError(error, log);
  return { status: STATUS_BY_CODE[hidden.code] ?? status, ...hidden };
}

/** The body suits both GraphQL clients, which read `errors`, and OGC clients, which read `code` and `description`. */
export function errorHandler(log: Logger): ErrorRequestHandler {
  return (error, _request, response, next) => {
    if (response.headersSent) return next(error);
    const { status, code, message } = answerTo(error, log);
    response.removeHeader('Content-Type');
    response.removeHeader('Content-Disposition');
    response.status(status).json({ code, description: message, errors: [{ message, extensions: { code } }] });
  };
}
