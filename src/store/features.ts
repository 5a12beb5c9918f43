// The only SQL on the tables of sites, ducts and links. Prisma's own queries cannot reach geometry.
import type { Point } from '../planning/geometry/crs.js';
import { displayConverter, simpleBoxes, type Box } from '../planning/geometry/display.js';
import type { Duct, Link, Site, SiteRole } from '../planning/scenario/features.js';
import { linkKey } from '../planning/validate.js';
import type { Queries } from './database/database.js';
import { Prisma } from './generated/client.js';

const BATCH_ROWS = 2000;

export interface FeatureOf {
  site: Site;
  duct: Duct;
  link: Link;
}
export type FeatureKind = keyof FeatureOf;

/** A project's inventory at one revision. */
export interface Inventory {
  projectId: string;
  revision: number;
  crs: string;
}

export interface Placed<Feature> {
  position: number;
  feature: Feature;
}

export interface FeatureFilter {
  keys?: readonly string[];
  /** Sites with any of these roles. */
  roles?: readonly SiteRole[];
  /** Links that name any of these sites. */
  siteIds?: readonly string[];
  /** In display coordinates. */
  box?: Box;
  /** Leaves out the rows that this other revision has too. */
  notInRevision?: number;
  position?: number;
  name?: string;
  /** Features whose id or name holds this, in any case. */
  search?: string;
  /** Features whose JSON holds this text. It is a quick first sieve. */
  mentions?: string;
  /** Only every so many, to thin a crowded tile. */
  stride?: number;
}

export function keyOf(feature: Site | Duct | Link): string {
  return 'id' in feature ? feature.id : linkKey(feature);
}

function liveIn(revision: number): Prisma.Sql {
  return Prisma.sql`(from_revision <= ${revision}::int AND (until_revision IS NULL OR until_revision > ${revision}::int))`;
}

function meetsBoxSql(box: Box): Prisma.Sql {
  const tests = simpleBoxes(box).map(([west, south, east, north]) => {
    const envelope = Prisma.sql`ST_MakeEnvelope(${west}::float8, ${south}::float8, ${east}::float8, ${north}::float8, 4326)`;
    // Distance is PostGIS's own code. ST_Intersects would call GEOS, which fails on a box with no area.
    return Prisma.sql`(geom && ${envelope} AND (geom @ ${envelope} OR ST_Distance(geom, ${envelope}) = 0))`;
  });
  return Prisma.sql`(${Prisma.join(tests, ' OR ')})`;
}

function rowsOf(kind: FeatureKind, { projectId, revision }: Inventory, filter: FeatureFilter): Prisma.Sql {
  const { keys, roles, siteIds, box, notInRevision, position, stride, name, search, mentions } = filter;
  const tests = [Prisma.sql`project_id = ${projectId}`, liveIn(revision)];
  if (keys) tests.push(Prisma.sql`key = ANY(${keys}::text[])`);
  if (roles) tests.push(Prisma.sql`roles && ${roles}::text[]`);
  if (siteIds) tests.push(Prisma.sql`site_ids && ${siteIds}::text[]`);
  if (position !== undefined) tests.push(Prisma.sql`position = ${position}::int`);
  if (mentions) tests.push(Prisma.sql`strpos(data::text, ${mentions}) > 0`);
  if (name !== undefined) tests.push(Prisma.sql`data ->> 'name' = ${name}`);
  if (search !== undefined)
    tests.push(
      Prisma.sql`(strpos(lower(key), lower(${search})) > 0 OR strpos(lower(data ->> 'name'), lower(${search})) > 0)`,
    );
  if (stride) tests.push(Prisma.sql`position % ${stride}::int = 0`);
  if (box) tests.push(meetsBoxSql(box));
  if (notInRevision !== undefined) tests.push(Prisma.sql`NOT ${liveIn(notInRevision)}`);
  return Prisma.sql`FROM ${Prisma.raw(kind)} WHERE ${Prisma.join(tests, ' AND ')}`;
}

/** In file order, from after `afterPosition`. */
export async function featurePage<Kind extends FeatureKind>(
  queries: Queries,
  kind: Kind,
  inventory: Inventory,
  filter: FeatureFilter,
  { afterPosition, count }: { afterPosition: number; count: number },
): Promise<Placed<FeatureOf[Kind]>[]> {
  // One JSON text for the whole page is several times quicker than a row each.
  const [{ page }] = await queries.$queryRaw<{ page: string | null }[]>`
    SELECT string_agg('{"position":' || position || ',"feature":' || data::text || '}', ',' ORDER BY position) AS page
    FROM (SELECT position, data ${rowsOf(kind, inventory, filter)} AND position > ${afterPosition}::int
          ORDER BY position LIMIT ${count}::int) AS rows`;
  return JSON.parse(`[${page ?? ''}]`) as Placed<FeatureOf[Kind]>[];
}

export async function placedFeatures<Kind extends FeatureKind>(
  queries: Queries,
  kind: Kind,
  inventory: Inventory,
  filter: FeatureFilter = {},
): Promise<Placed<FeatureOf[Kind]>[]> {
  const count = 10 * BATCH_ROWS;
  const pages: Placed<FeatureOf[Kind]>[][] = [];
  if (filter.keys && filter.keys.length > count) {
    for (let start = 0; start < filter.keys.length; start += count) {
      pages.push(
        await placedFeatures(queries, kind, inventory, {
          ...filter,
          keys: filter.keys.slice(start, start + count),
        }),
      );
    }
    return pages.flat();
  }
  for (let afterPosition = -1; filter.keys?.length !== 0;) {
    const page = await featurePage(queries, kind, inventory, filter, { afterPosition, count });
    pages.push(page);
    if (page.length < count) break;
    afterPosition = page[count - 1].position;
  }
  return pages.flat();
}

export async function readFeatures<Kind extends FeatureKind>(
  queries: Queries,
  kind: Kind,
  inventory: Inventory,
  filter?: FeatureFilter,
): Promise<FeatureOf[Kind][]> {
  return (await placedFeatures(queries, kind, inventory, filter)).map(({ feature }) => feature);
}

export async function countFeatures(
  queries: Queries,
  kind: FeatureKind,
  inventory: Inventory,
  filter: FeatureFilter = {},
): Promise<number> {
  const [{ count }] = await queries.$queryRaw<
    { count: number }[]
  >`SELECT count(*)::int AS count ${rowsOf(kind, inventory, filter)}`;
  return count;
}

/** In display coordinates; null if there are none. */
export async function featureExtent(
  queries: Queries,
  kind: 'site' | 'duct',
  inventory: Inventory,
): Promise<Box | null> {
  const [{ box }] = await queries.$queryRaw<{ box: Box | null }[]>`
    SELECT CASE WHEN extent IS NOT NULL THEN ARRAY[ST_XMin(extent), ST_YMin(extent), ST_XMax(extent), ST_YMax(extent)] END AS box
    FROM (SELECT ST_Extent(geom) AS extent ${rowsOf(kind, inventory, {})}) AS rows`;
  return box;
}

export function wktOf(vertices: readonly Point[]): string {
  return `${vertices.length === 1 ? 'POINT' : 'LINESTRING'}(${vertices.map((vertex) => vertex.join(' ')).join()})`;
}

const DERIVED_COLUMNS = {
  site: [
    'roles, geom',
    "ARRAY(SELECT json_array_elements_text(data::json -> 'roles')), ST_GeomFromText(wkt, 4326)",
  ],
  duct: ['geom', 'ST_GeomFromText(wkt, 4326)'],
  link: ['site_ids', "ARRAY[data::json ->> 'from', data::json ->> 'to']"],
};

/** Adds rows that begin at the inventory's revision. */
export async function insertFeatures<Kind extends FeatureKind>(
  queries: Queries,
  kind: Kind,
  { projectId, revision, crs }: Inventory,
  rows: readonly Placed<FeatureOf[Kind]>[],
): Promise<void> {
  const toDisplay = displayConverter(crs);
  const geometryOf = (feature: Site | Duct | Link): string => {
    if ('coordinates' in feature) return wktOf(feature.coordinates.map(toDisplay));
    return 'x' in feature ? wktOf([toDisplay([feature.x, feature.y])]) : '';
  };
  const [columns, values] = DERIVED_COLUMNS[kind].map((sql) => Prisma.raw(sql));
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    const batch = rows.slice(start, start + BATCH_ROWS);
    await queries.$executeRaw`
      INSERT INTO ${Prisma.raw(kind)} (project_id, from_revision, key, position, data, ${columns})
      SELECT ${projectId}, ${revision}::int, key, position, data::json, ${values}
      FROM unnest(
        ${batch.map(({ feature }) => keyOf(feature))}::text[], ${batch.map(({ position }) => position)}::int[],
        ${batch.map(({ feature }) => JSON.stringify(feature))}::text[], ${batch.map(({ feature }) => geometryOf(feature))}::text[]
      ) AS batch(key, position, data, wkt)`;
    await new Promise(setImmediate);
  }
}

/** Ends the current rows with these keys, as of the inventory's revision. Older revisions keep them. */
export async function retireFeatures(
  queries: Queries,
  kind: FeatureKind,
  inventory: Inventory,
  keys: readonly string[],
): Promise<void> {
  for (let start = 0; start < keys.length; start += BATCH_ROWS) {
    await queries.$executeRaw`
      UPDATE ${Prisma.raw(kind)} SET until_revision = ${inventory.revision}::int
      WHERE project_id = ${inventory.projectId} AND until_revision IS NULL AND key = ANY(${keys.slice(start, start + BATCH_ROWS)}::text[])`;
  }
}
