import express, { type Express, type RequestHandler } from 'express';
import type { Backend } from '../jobs/backend.js';
import type { Access } from './access.js';
import { crossOrigin } from './cors.js';
import { exportRoutes } from './gis/export-routes.js';
import { landmarkRoutes } from './gis/landmark-routes.js';
import { ogcRoutes } from './gis/ogc-routes.js';
import { rasterRoutes } from './gis/raster-routes.js';
import { tileRoutes } from './gis/tile-routes.js';
import { contextFor } from './graphql/context.js';
import { healthRoutes } from './health-routes.js';
import { errorHandler, HttpError } from './http-errors.js';
import { inStep } from './in-step.js';
import { pageRoutes, type BaseMap } from './page-routes.js';
import { uploadRoute } from './upload-route.js';

const MOST_BODY_BYTES = 32 * 2 ** 20;

function signIn(backend: Backend, access: Access): RequestHandler {
  return async (request, response, next) => {
    await inStep();
    const caller = await access.callerOf(request.headers).catch((error: unknown) => {
      if (!(error instanceof HttpError)) throw error;
      // Basic makes GIS clients ask for a password. On our own pages it would only bring up the browser's dialog.
      response.set(
        'WWW-Authenticate',
        `${request.path === '/graphql' || request.get('sec-fetch-site') === 'same-origin' ? 'Bearer' : 'Basic'} realm="Fiwi Planner"`,
      );
      throw error;
    });
    response.locals.context = contextFor(backend, caller, access.originOf(request.headers));
    response.set('Cache-Control', 'private, no-cache');
    next();
  };
}

/** Every HTTP route, in the order that decides which are behind the sign-in. */
export function createApp(
  backend: Backend,
  access: Access,
  graphql: RequestHandler,
  baseMap?: BaseMap,
): Express {
  const { log } = backend;
  const app = express().disable('x-powered-by');
  app.use((request, response, next) => {
    const [{ method, path }, startedMs] = [request, performance.now()];
    response.on('finish', () =>
      log.debug(
        { method, path, status: response.statusCode, ms: Math.round(performance.now() - startedMs) },
        'Request',
      ),
    );
    response.set({
      'X-Content-Type-Options': 'nosniff',
      'X-Frame-Options': 'SAMEORIGIN',
      'Referrer-Policy': 'strict-origin',
    });
    access.originOf(request.headers);
    next();
  });
  app.use(crossOrigin(access), healthRoutes(backend), pageRoutes(baseMap));
  // All that follows holds data, and is behind the sign-in.
  app.use(signIn(backend, access));
  app.use('/graphql', express.json({ limit: MOST_BODY_BYTES }), graphql);
  app.post('/uploads', uploadRoute);
  app.use('/ogc', ogcRoutes());
  app.use('/tiles', tileRoutes(), landmarkRoutes(), rasterRoutes());
  app.use('/exports', exportRoutes());
  app.use(() => {
    throw new HttpError(404, 'NOT_FOUND', 'There is nothing at this address.');
  });
  app.use(errorHandler(log));
  return app;
}
