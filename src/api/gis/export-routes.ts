import { Router } from 'express';
import { EXPORT_FORMATS, type ExportEnding } from '../../formats/writers/exports.js';
import { contextOf } from '../graphql/context.js';
import { HttpError } from '../http-errors.js';
import { planAt, planDataset } from './datasets.js';

/** /exports/plans/ID.ENDING, and /exports/scenarios/ID.ENDING for a scenario's latest plan. */
export function exportRoutes(): Router {
  return Router().get('/:kind/:file', async ({ params: { kind, file } }, response) => {
    const context = contextOf(response);
    const [, id = '', ending = ''] = /^([\w-]+)\.(.+)$/.exec(file) ?? [];
    if (!['plans', 'scenarios'].includes(kind) || !Object.hasOwn(EXPORT_FORMATS, ending)) {
      throw new HttpError(
        404,
        'NOT_FOUND',
        `An export is /exports/plans/ID with one of the endings ${Object.keys(EXPORT_FORMATS).join(', ')}.`,
      );
    }
    const row = await planAt(context, kind, id);
    if (row.objective === null)
      throw new HttpError(404, 'NO_PLAN', `The plan is ${row.status}, so it has nothing to export.`);
    const { title, attribution } = await planDataset(context, row);
    const plan = {
      id: row.id,
      title,
      attribution,
      layers: await context.snapshots.planLayers(row),
      bill: (await context.snapshots.plan(row.id)).billOfMaterials,
    };
    const content = await context.backend.quickPool.answer('export', {
      plan,
      ending: ending as ExportEnding,
    });
    response.attachment(
      `${title
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .slice(-100)
        .toWellFormed()}.${ending}`,
    );
    response.type(EXPORT_FORMATS[ending as ExportEnding].mediaType).send(Buffer.from(content));
  });
}
