import { Router } from 'express';
import type { Feature } from 'geojson';
import { xmlEscaped } from '../../formats/writers/kml.js';
import { groupBy } from '../../planning/collections.js';
import { parallelLengthM } from '../../planning/gis/tile-grid.js';
import { found } from '../../store/failures.js';
import type { Project } from '../../store/generated/client.js';
import { landmarksIn } from '../../store/landmarks.js';
import { contextOf, type Context } from '../graphql/context.js';
import { boxOfTile, encodeTile, MOST_DETAILED_ZOOM, sendTile, tileAddress } from './vector-tile.js';

/** What is narrower than this share of a tile, about two pixels, is left out. */
const LEAST_SHARE_OF_TILE = 1 / 256;
const MOST_LANDMARKS_IN_TILE = 8000;

async function projectAt({ lookup }: Context, id: string): Promise<Project> {
  return found(id.includes('\0') ? null : await lookup.project(id), 'project', id, 'id');
}

/** The buildings and water of a project's extracts: TileJSON at /tiles/projects/ID/landmarks, and its tiles below that. */
export function landmarkRoutes(): Router {
  return Router()
    .get('/projects/:id/landmarks', async ({ params: { id } }, response) => {
      const context = contextOf(response);
      const { name, attribution } = await projectAt(context, id);
      response.json({
        tilejson: '3.0.0',
        name: `Landmarks of ${name}`,
        attribution: attribution ? xmlEscaped(attribution) : undefined,
        tiles: [`${context.origin}/tiles/projects/${id}/landmarks/{z}/{x}/{y}.pbf`],
        minzoom: 0,
        maxzoom: MOST_DETAILED_ZOOM,
        vector_layers: ['water', 'buildings'].map((layer) => ({ id: layer, fields: {} })),
      });
    })
    .get('/projects/:id/landmarks/:zoom/:x/:y.pbf', async ({ params }, response) => {
      const context = contextOf(response);
      const { id } = await projectAt(context, params.id);
      const address = tileAddress(params);
      const box = boxOfTile(address);
      const tileM = parallelLengthM(box[1]) / 2 ** address[0];
      const landmarks = await landmarksIn(context.prisma, id, box, {
        leastM: tileM * LEAST_SHARE_OF_TILE,
        count: MOST_LANDMARKS_IN_TILE,
      });
      const layers = [...groupBy(landmarks, ({ kind }) => kind)].map(
        ([kind, own]) =>
          [
            kind,
            own.map(({ geometry }): Feature => ({ type: 'Feature', geometry, properties: {} })),
          ] as const,
      );
      sendTile(response, encodeTile(layers, address));
    });
}
