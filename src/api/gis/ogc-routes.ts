import { Router, type Request, type Response } from 'express';
import { z } from 'zod';
import { geoJsonFeature } from '../../formats/writers/geojson.js';
import type { Box } from '../../planning/geometry/display.js';
import { LAYERS } from '../../planning/gis/layers.js';
import { found } from '../../store/failures.js';
import { ANSWERS } from '../../store/latest-plan.js';
import { contextOf, type Context } from '../graphql/context.js';
import { HttpError } from '../http-errors.js';
import { datasetAt, type Dataset, type Layer } from './datasets.js';
import {
  collectionDocument,
  CONFORMANCE,
  featureSchema,
  landingPage,
  link,
  MEDIA,
  openApiDocument,
  PAGE_SIZE,
} from './ogc-documents.js';

const LARGEST_ID = 2 ** 31 - 1;
const DATASET_PATH = /^\/(projects|versions|plans|scenarios|differences|construction)\/([^/]+)/;

interface Collection {
  id: string;
  dataset: Dataset;
  layer: Layer;
}

/** The API of one dataset, or of all that the caller can see. */
interface Scope {
  root: string;
  title: string;
  all(): Promise<Collection[]>;
  find(id: string): Promise<Collection | undefined>;
}

const collectionsOf = (dataset: Dataset, prefix = ''): Collection[] =>
  dataset.layers.map((layer) => ({ id: prefix + layer.name, dataset, layer }));

/** Each project's inventory and each scenario's latest plan, with ids such as "scenarios.ID.stations". */
function wholeScope(context: Context): Scope {
  const { prisma, caller, origin } = context;
  const named = async (kind: string, id: string): Promise<Collection[]> =>
    collectionsOf(await datasetAt(context, kind, id), `${kind}.${id}.`);
  return {
    root: `${origin}/ogc`,
    title: 'Fiwi Planner',
    async all() {
      const where = caller.projectIds ? { id: { in: [...caller.projectIds] } } : {};
      const scenarios = {
        select: { id: true },
        where: { plans: { some: ANSWERS } },
        orderBy: { seq: 'asc' },
      } as const;
      const collections: Collection[] = [];
      for (const project of await prisma.project.findMany({
        where,
        select: { id: true, scenarios },
        orderBy: { seq: 'asc' },
      })) {
        collections.push(...(await named('projects', project.id)));
        for (const { id } of project.scenarios) collections.push(...(await named('scenarios', id)));
      }
      return collections;
    },
    async find(id) {
      const [kind, datasetId = ''] = id.split('.');
      return (await named(kind, datasetId)).find((collection) => collection.id === id);
    },
  };
}

function invalid(name: string, rule: string): HttpError {
  return new HttpError(400, 'INVALID_VALUE', `The parameter ${name} ${rule}.`);
}

function queryOf(request: Request, known: readonly string[] = []): Record<string, string | undefined> {
  for (const [name, value] of Object.entries(request.query)) {
    if (name === 'f' && (value === 'json' || value === 'geojson')) continue;
    if (!known.includes(name) || typeof value !== 'string')
      throw invalid(name, 'is not known here, or is given twice');
  }
  return request.query as Record<string, string>;
}

function wholeNumber(
  name: string,
  text: string | undefined,
  fallback: number,
  least: number,
  most: number,
): number {
  if (text !== undefined && !(/^\d+$/.test(text) && Number(text) >= least))
    throw invalid(name, `must be a whole number from ${least}`);
  return Math.min(most, Number(text ?? fallback));
}

function boxIn(text: string | undefined): Box | undefined {
  if (text === undefined) return undefined;
  const numbers = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  const box = (numbers.length === 6 ? [0, 1, 3, 4].map((index) => numbers[index]) : numbers) as Box;
  if (box.length !== 4 || !numbers.every(Number.isFinite) || box[1] > box[3])
    throw invalid('bbox', 'must be west,south,east,north, or six numbers with heights');
  return box;
}

const instant = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

function isDatetime(text: string): boolean {
  const ends = text.toUpperCase().split('/');
  const closed = ends.length === 2 ? ends.filter((end) => end !== '' && end !== '..') : ends;
  const isReversed = Date.parse(closed[0]) > Date.parse(closed[1]);
  return (
    ends.length <= 2 &&
    closed.length > 0 &&
    closed.every((end) => instant.safeParse(end).success) &&
    !isReversed
  );
}

async function describe({ root }: Scope, { id, dataset, layer }: Collection): Promise<object> {
  const { description } = LAYERS[layer.name];
  return collectionDocument(
    root,
    id,
    { title: `${dataset.title}: ${description}`, description, attribution: dataset.attribution },
    await layer.extent(),
  );
}

async function items(request: Request, own: string, { layer }: Collection): Promise<object> {
  const query = queryOf(request, ['limit', 'bbox', 'datetime', 'after']);
  // Features have no time, so every valid datetime matches them all.
  if (query.datetime !== undefined && !isDatetime(query.datetime))
    throw invalid(
      'datetime',
      'must be an instant such as 2030-01-31T12:00:00Z, or two in order with "/" between, of which one may be ".."',
    );
  const [selection, limit] = [
    { box: boxIn(query.bbox) },
    wholeNumber('limit', query.limit, PAGE_SIZE.usual, 1, PAGE_SIZE.most),
  ];
  const [rows, numberMatched] = await Promise.all([
    layer.page(selection, wholeNumber('after', query.after, 0, 0, LARGEST_ID), limit + 1),
    layer.count(selection),
  ]);
  const features = rows.slice(0, limit).map((feature) => geoJsonFeature(feature, feature.id));
  const address = (more: object): string =>
    `${own}/items?${new URLSearchParams({ ...(query as Record<string, string>), ...more }).toString()}`.replace(
      /\?$/,
      '',
    );
  const next =
    rows.length > limit ? [link('next', address({ after: rows[limit - 1].id }), MEDIA.geoJson)] : [];
  return {
    type: 'FeatureCollection',
    numberMatched,
    numberReturned: features.length,
    links: [link('self', address({}), MEDIA.geoJson), ...next, link('collection', own)],
    features,
  };
}

function featureRoutes(): Router {
  const router = Router();
  const get = (
    path: string,
    type: string,
    answer: (scope: Scope, request: Request) => object | Promise<object>,
  ): void => {
    router.get(path, async (request: Request, response: Response) => {
      if (!path.endsWith('/items')) queryOf(request);
      const body = JSON.stringify(await answer(response.locals.scope as Scope, request));
      // As bytes, so that Express adds no charset to a media type that clients compare letter by letter.
      response.setHeader('Content-Type', type).send(Buffer.from(body));
    });
  };
  const collectionIn = async (scope: Scope, { params }: Request): Promise<Collection> =>
    found((await scope.find(String(params.id))) ?? null, 'collection', String(params.id), 'id');
  get('/', MEDIA.json, ({ root, title }) => landingPage(root, title));
  get('/api', MEDIA.openApi, ({ root }) => openApiDocument(root));
  get('/conformance', MEDIA.json, () => CONFORMANCE);
  get('/collections', MEDIA.json, async (scope) => ({
    links: [link('self', `${scope.root}/collections`)],
    collections: await Promise.all((await scope.all()).map((collection) => describe(scope, collection))),
  }));
  get('/collections/:id', MEDIA.json, async (scope, request) =>
    describe(scope, await collectionIn(scope, request)),
  );
  get('/collections/:id/schema', MEDIA.schema, async (scope, request) =>
    featureSchema(LAYERS[(await collectionIn(scope, request)).layer.name]),
  );
  get('/collections/:id/items', MEDIA.geoJson, async (scope, request) => {
    const collection = await collectionIn(scope, request);
    return items(request, `${scope.root}/collections/${collection.id}`, collection);
  });
  get('/collections/:id/items/:featureId', MEDIA.geoJson, async (scope, request) => {
    const [{ id, layer }, featureId] = [await collectionIn(scope, request), String(request.params.featureId)];
    const rows = /^[1-9]\d{0,8}$/.test(featureId) ? await layer.page({ id: Number(featureId) }, 0, 1) : [];
    const [feature, own] = [
      found(rows.at(0) ?? null, 'feature', featureId, 'id'),
      `${scope.root}/collections/${id}`,
    ];
    return {
      ...geoJsonFeature(feature, feature.id),
      links: [link('self', `${own}/items/${featureId}`, MEDIA.geoJson), link('collection', own)],
    };
  });
  return router;
}

/** OGC API - Features, Part 1: at /ogc for everything, and at /ogc/KIND/ID for one dataset. */
export function ogcRoutes(): Router {
  return Router().use(async (request, response, next) => {
    const context = contextOf(response);
    const [prefix, kind, id] = DATASET_PATH.exec(request.path) ?? [];
    response.locals.scope = wholeScope(context);
    if (prefix) {
      const dataset = await datasetAt(context, kind, id.replace(/%7e/i, '~'));
      const all = collectionsOf(dataset);
      const scope: Scope = {
        root: `${context.origin}/ogc${prefix}`,
        title: dataset.title,
        all: () => Promise.resolve(all),
        find: (name) => Promise.resolve(all.find((one) => one.id === name)),
      };
      response.locals.scope = scope;
      request.url = request.url.slice(prefix.length).replace(/^\/?/, '/');
    }
    next();
  }, featureRoutes());
}
