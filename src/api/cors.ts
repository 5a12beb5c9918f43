import type { RequestHandler } from 'express';
import type { Access } from './access.js';

const PREFLIGHT_KEPT_SECONDS = 600;

/** Lets the pages of the allowed origins read our answers. They send a token, and never a cookie. */
export function crossOrigin(access: Access): RequestHandler {
  return (request, response, next) => {
    const { origin } = request.headers;
    response.vary('Origin');
    if (!access.isGuest(origin)) return next();
    response.set({
      'Access-Control-Allow-Origin': origin,
      'Access-Control-Expose-Headers': 'Content-Disposition',
    });
    if (request.method !== 'OPTIONS') return next();
    response.set({
      'Access-Control-Allow-Methods': 'GET, POST',
      'Access-Control-Allow-Headers': request.get('access-control-request-headers') ?? 'authorization',
      'Access-Control-Max-Age': String(PREFLIGHT_KEPT_SECONDS),
    });
    response.status(204).end();
  };
}
