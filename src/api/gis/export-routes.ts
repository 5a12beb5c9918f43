import { Router } from 'express';
import { EXPORT_FORMATS, type ExportEnding } from '../../formats/writers/exports.js';
import type { Plan } from '../../store/generated/client.js';
import { contextOf, type Context } from '../graphql/context.js';
import { HttpError } from '../http-errors.js';
import { planAt, planDataset, type Dataset } from './datasets.js';

const ENDINGS = [...Object.keys(EXPORT_FORMATS), 'tif'];

async function networkFile(
  { snapshots, backend }: Context,
  row: Plan,
  { title, attribution }: Dataset,
  ending: ExportEnding,
): Promise<string | Uint8Array> {
  const [layers, bill] = [await snapshots.planLayers(row), (await snapshots.plan(row.id)).billOfMaterials];
  return backend.quickPool.answer('export', {
    plan: { id: row.id, title, attribution, layers, bill },
    ending,
  });
}

async function signalFile(
  { snapshots, backend }: Context,
  row: Plan,
  { attribution }: Dataset,
  writtenM: unknown,
): Promise<Uint8Array> {
  const cellM = writtenM === undefined ? undefined : Number(writtenM);
  if (cellM !== undefined && !(cellM > 0 && cellM <= 10_000))
    throw new HttpError(400, 'INVALID_VALUE', 'cellM must be a number of metres, up to 10,000.');
  const [map, { crs }] = [await backend.maps.signalMap(row, cellM), await snapshots.versionOf(row)];
  return backend.quickPool.answer('geoTiff', { map, crs, attribution });
}

/** /exports/plans/ID.ENDING, and /exports/scenarios/ID.ENDING for a scenario's latest plan. */
export function exportRoutes(): Router {
  return Router().get('/:kind/:file', async ({ params: { kind, file }, query }, response) => {
    const context = contextOf(response);
    const [, id = '', ending = ''] = /^([\w-]+)\.(.+)$/.exec(file) ?? [];
    if (!['plans', 'scenarios'].includes(kind) || !ENDINGS.includes(ending))
      throw new HttpError(
        404,
        'NOT_FOUND',
        `An export is /exports/plans/ID with one of the endings ${ENDINGS.join(', ')}.`,
      );
    const row = await planAt(context, kind, id);
    if (row.objective === null)
      throw new HttpError(404, 'NO_PLAN', `The plan is ${row.status}, so it has nothing to export.`);
    const dataset = await planDataset(context, row);
    const [mediaType, content] =
      ending === 'tif'
        ? ['image/tiff; application=geotiff', await signalFile(context, row, dataset, query.cellM)]
        : [
            EXPORT_FORMATS[ending as ExportEnding].mediaType,
            await networkFile(context, row, dataset, ending as ExportEnding),
          ];
    response.attachment(
      `${dataset.title
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .slice(-100)
        .toWellFormed()}.${ending}`,
    );
    response.type(mediaType).send(Buffer.from(content));
  });
}
