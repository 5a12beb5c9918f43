import { fileURLToPath } from 'node:url';
import express, { Router } from 'express';

const PAGES = fileURLToPath(new URL('../../dist/web/', import.meta.url));

export interface BaseMap {
  /** Raster tiles, with {z}, {x} and {y}. */
  tilesUrl: string;
  attribution: string;
}

/** The map and the playground. They hold no data, and sign in for themselves. */
export function pageRoutes(baseMap: BaseMap | undefined): Router {
  return Router()
    .use('/assets', express.static(`${PAGES}assets`, { immutable: true, maxAge: '1y' }))
    .get('/', (_, response) => response.sendFile('index.html', { root: PAGES }))
    .get('/base-map.json', (_, response) => void response.json(baseMap ?? null))
    .get('/graphql', (request, response, next) => {
      if (request.accepts(['json', 'html']) === 'html') response.sendFile('playground.html', { root: PAGES });
      else next();
    });
}
