import { Router } from 'express';
import { parallelLengthM, TILE_PX } from '../../planning/gis/tile-grid.js';
import type { RasterLayer } from '../../jobs/maps.js';
import { mapLayerOf, SIGNAL_LAYERS, type SignalLayerName } from '../../planning/gis/map-layers.js';
import { contextOf, type Context } from '../graphql/context.js';
import { HttpError } from '../http-errors.js';
import { planAt, versionAt } from './datasets.js';
import { tileAddress } from './vector-tile.js';

/** At the deepest zoom a cell is about this many pixels wide. Clients magnify that one. */
const PIXELS_PER_CELL = 8;
const PLAN_LAYER_NAMES = [...Object.keys(SIGNAL_LAYERS), 'hills'];

type LayerAddress = Record<'kind' | 'id' | 'layer', string>;

async function layerAt(context: Context, { kind, id, layer }: LayerAddress): Promise<RasterLayer> {
  const { maps } = context.backend;
  if (kind === 'versions' && layer === 'hills') return maps.hillLayer(await versionAt(context, id));
  if (!['plans', 'scenarios'].includes(kind) || !PLAN_LAYER_NAMES.includes(layer))
    throw new HttpError(
      404,
      'NOT_FOUND',
      `A plan has the layers ${PLAN_LAYER_NAMES.join(', ')}, and a version has hills.`,
    );
  const plan = await planAt(context, kind, id);
  return layer === 'hills'
    ? maps.hillLayer(await context.snapshots.versionOf(plan))
    : maps.signalLayer(plan, layer as SignalLayerName);
}

function tileJson(raster: RasterLayer, address: string): object {
  const { box, cellM } = raster.grid;
  const { title, legend } = mapLayerOf(raster);
  const parallelM = parallelLengthM(box[1]);
  return {
    tilejson: '3.0.0',
    name: title,
    ...(raster.name !== 'hills' && { description: raster.basis.meanings[SIGNAL_LAYERS[raster.name]] }),
    tiles: [`${address}/{z}/{x}/{y}.png`],
    minzoom: 0,
    maxzoom: Math.max(
      0,
      Math.min(22, Math.round(Math.log2((parallelM * PIXELS_PER_CELL) / (TILE_PX * cellM)))),
    ),
    bounds: box[0] < -180 || box[2] > 180 ? [-180, box[1], 180, box[3]] : box,
    cellM,
    legend,
  };
}

/** TileJSON at /tiles/KIND/ID/LAYER, and its PNG tiles below that. */
export function rasterRoutes(): Router {
  return Router()
    .get('/:kind/:id/:layer', async ({ params }, response) => {
      const context = contextOf(response);
      response.json(
        tileJson(
          await layerAt(context, params),
          `${context.origin}/tiles/${params.kind}/${params.id}/${params.layer}`,
        ),
      );
    })
    .get('/:kind/:id/:layer/:zoom/:x/:y.png', async ({ params }, response) => {
      const context = contextOf(response);
      const address = tileAddress(params);
      const tile = await context.backend.maps.tile(await layerAt(context, params), address);
      if (tile) response.type('png').send(Buffer.from(tile));
      else response.status(204).end();
    });
}
