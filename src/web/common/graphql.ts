// Queries are typed from schema.graphql. The build writes schema.d.ts, and the lint checks each query.
import type { LineString, Point } from 'geojson';
import { initGraphQLTada, type ResultOf } from 'gql.tada';
import type { introspection } from './schema';

export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: {
    GeoJSON: Point | LineString;
    JSON: unknown;
    JSONObject: Record<string, unknown>;
    DateTimeISO: string;
  };
}>();

/** What a document's one root field holds, when it is not null. */
export type DataOf<Document> = NonNullable<ResultOf<Document>[keyof ResultOf<Document>]>;
