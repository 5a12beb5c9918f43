import type { Box } from '../../planning/geometry/display.js';
import type { LayerDefinition } from '../../planning/gis/layers.js';
import { SOFTWARE_VERSION } from '../../planning/version.js';

export const MEDIA = {
  json: 'application/json',
  geoJson: 'application/geo+json',
  schema: 'application/schema+json',
  openApi: 'application/vnd.oai.openapi+json;version=3.0',
};
export const PAGE_SIZE = { usual: 1000, most: 10_000 };
/** Not oas30, which also asks for the definition as a web page. */
export const CONFORMANCE = {
  conformsTo: ['core', 'geojson'].map(
    (part) => `http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/${part}`,
  ),
};

const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';

export const link = (rel: string, href: string, type = MEDIA.json): object => ({ rel, href, type });

export function landingPage(root: string, title: string): object {
  const links = [
    link('self', root),
    link('service-desc', `${root}/api`, MEDIA.openApi),
    link('conformance', `${root}/conformance`),
    link('data', `${root}/collections`),
  ];
  return { title, description: 'Fiwi Planner as OGC API - Features.', links };
}

export function collectionDocument(
  root: string,
  id: string,
  about: { title: string; description: string; attribution: string | null },
  box: Box | null,
): object {
  const own = `${root}/collections/${id}`;
  return {
    id,
    ...about,
    attribution: about.attribution ?? undefined,
    itemType: 'feature',
    crs: [CRS84],
    extent: { spatial: { bbox: [box ?? [-180, -90, 180, 90]], crs: CRS84 } },
    links: [
      link('self', own),
      link('items', `${own}/items`, MEDIA.geoJson),
      // GDAL 3.6 knows only the second spelling.
      ...['describedby', 'describedBy'].map((rel) => link(rel, `${own}/schema`, MEDIA.schema)),
    ],
  };
}

/** GDAL types a layer by this. It reads only a single `type`, so null is allowed in OpenAPI's way. */
export function featureSchema({ description, geometry, fields }: LayerDefinition): object {
  const properties = Object.entries(fields).map(
    ([name, type]) => [name, { type: type.toLowerCase(), nullable: true }] as const,
  );
  return {
    description,
    type: 'object',
    required: ['type', 'geometry', 'properties'],
    properties: {
      type: { type: 'string', enum: ['Feature'] },
      id: { type: 'integer' },
      geometry: { type: 'object', properties: { type: { type: 'string', enum: [geometry] } } },
      properties: { type: 'object', properties: Object.fromEntries(properties) },
    },
  };
}

export function openApiDocument(root: string): object {
  const inPath = (name: string): object => ({ name, in: 'path', required: true, schema: { type: 'string' } });
  const inQuery = (name: string, schema: object): object => ({
    name,
    in: 'query',
    style: 'form',
    explode: false,
    schema,
  });
  const get = (summary: string, type: string, parameters: object[] = []): object => ({
    get: { summary, parameters, responses: { 200: { description: summary, content: { [type]: {} } } } },
  });
  const limit = inQuery('limit', {
    type: 'integer',
    minimum: 1,
    maximum: PAGE_SIZE.most,
    default: PAGE_SIZE.usual,
  });
  const filters = [
    inQuery('bbox', { type: 'array', minItems: 4, maxItems: 6, items: { type: 'number' } }),
    inQuery('datetime', { type: 'string' }),
    inQuery('after', { type: 'integer', minimum: 0 }),
  ];
  return {
    openapi: '3.0.3',
    info: { title: 'Fiwi Planner', version: SOFTWARE_VERSION },
    servers: [{ url: root }],
    // GDAL and QGIS look here for the largest page.
    components: { parameters: { limit } },
    paths: {
      '/': get('The landing page', MEDIA.json),
      '/api': get('This document', MEDIA.openApi),
      '/conformance': get('The conformance classes', MEDIA.json),
      '/collections': get('The collections', MEDIA.json),
      '/collections/{collectionId}': get('One collection', MEDIA.json, [inPath('collectionId')]),
      '/collections/{collectionId}/schema': get('The types of its fields', MEDIA.schema, [
        inPath('collectionId'),
      ]),
      '/collections/{collectionId}/items': get('A page of features', MEDIA.geoJson, [
        inPath('collectionId'),
        limit,
        ...filters,
      ]),
      '/collections/{collectionId}/items/{featureId}': get('One feature', MEDIA.geoJson, [
        inPath('collectionId'),
        inPath('featureId'),
      ]),
    },
  };
}
