import { Router } from 'express';
import { LRUCache } from 'lru-cache';
import { geoJsonFeature } from '../../formats/writers/geojson.js';
import { xmlEscaped } from '../../formats/writers/kml.js';
import type { Box } from '../../planning/geometry/display.js';
import { LAYERS } from '../../planning/gis/layers.js';
import { ANSWERS } from '../../store/latest-plan.js';
import { contextOf } from '../graphql/context.js';
import { datasetAt, type Dataset, type Layer } from './datasets.js';
import { boxOfTile, encodeTile, MOST_DETAILED_ZOOM, sendTile, tileAddress } from './vector-tile.js';

const MOST_FEATURES_IN_LAYER = 5000;
const MOST_CACHED_BYTES = 32_000_000;

/** A crowded layer is thinned evenly. Zooming in shows the rest. */
async function featuresIn(layer: Layer, box: Box): ReturnType<Layer['page']> {
  const count = await layer.count({ box });
  return count === 0
    ? []
    : layer.page({ box, stride: Math.ceil(count / MOST_FEATURES_IN_LAYER) }, 0, 2 * MOST_FEATURES_IN_LAYER);
}

async function tileOf({ layers }: Dataset, address: number[]): Promise<Buffer> {
  const filled = layers.map(async (layer) => {
    const features = (await featuresIn(layer, boxOfTile(address))).map(({ id, vertices, properties }) => {
      const scalars = Object.entries(properties).filter(
        ([name, value]) => value !== null && name !== 'attributes',
      );
      return geoJsonFeature({ vertices, properties: Object.fromEntries(scalars) }, id);
    });
    return [layer.name, features] as const;
  });
  return encodeTile(await Promise.all(filled), address);
}

async function tileJson({ title, attribution, layers }: Dataset, address: string): Promise<object> {
  const boxes = (await Promise.all(layers.map((layer) => layer.extent()))).filter((box) => box !== null);
  const vectorLayers = layers.map(({ name }) => {
    const { attributes, ...fields } = LAYERS[name].fields;
    const types = Object.entries(fields).map(
      ([field, type]) => [field, type === 'Integer' ? 'Number' : type] as const,
    );
    return { id: name, description: LAYERS[name].description, fields: Object.fromEntries(types) };
  });
  return {
    tilejson: '3.0.0',
    name: title,
    // Clients show it as HTML.
    attribution: attribution ? xmlEscaped(attribution) : undefined,
    tiles: [`${address}/{z}/{x}/{y}.pbf`],
    minzoom: 0,
    maxzoom: MOST_DETAILED_ZOOM,
    // A little wider than the features, so that a symbol on the edge gets its neighbouring tile.
    bounds:
      boxes.length > 0
        ? [0, 1, 2, 3].map((side) =>
            side < 2
              ? Math.min(...boxes.map((box) => box[side])) - 0.001
              : Math.max(...boxes.map((box) => box[side])) + 0.001,
          )
        : undefined,
    vector_layers: vectorLayers,
  };
}

/** TileJSON at /tiles/KIND/ID, and its tiles below that. /tiles lists the inventories and latest plans. */
export function tileRoutes(): Router {
  const cache = new LRUCache<string, Buffer>({
    maxSize: MOST_CACHED_BYTES,
    sizeCalculation: ({ length }) => length + 200,
  });
  return Router()
    .get('/', async (_, response) => {
      const { prisma, caller, origin } = contextOf(response);
      const where = caller.projectIds ? { id: { in: [...caller.projectIds] } } : {};
      const projects = await prisma.project.findMany({
        where,
        include: { scenarios: { where: { plans: { some: ANSWERS } } } },
        orderBy: { seq: 'asc' },
      });
      const entry = (kind: string, { id, name }: { id: string; name: string }): object => ({
        name,
        tileJson: `${origin}/tiles/${kind}/${id}`,
      });
      response.json({
        tilesets: projects.flatMap((project) => [
          entry('projects', project),
          ...project.scenarios.map((scenario) => entry('scenarios', scenario)),
        ]),
      });
    })
    .get('/:kind/:id', async ({ params: { kind, id } }, response) => {
      const context = contextOf(response);
      response.json(
        await tileJson(await datasetAt(context, kind, id), `${context.origin}/tiles/${kind}/${id}`),
      );
    })
    .get('/:kind/:id/:zoom/:x/:y.pbf', async ({ params }, response) => {
      const dataset = await datasetAt(contextOf(response), params.kind, params.id);
      const address = tileAddress(params);
      const key = `${dataset.key} ${address.join()}`;
      const tile = cache.get(key) ?? (await tileOf(dataset, address));
      cache.set(key, tile);
      sendTile(response, tile);
    });
}
