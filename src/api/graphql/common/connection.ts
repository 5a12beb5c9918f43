import { ArgsType, Float, ObjectType, type ClassType } from 'type-graphql';
import type { Box } from '../../../planning/geometry/display.js';
import { InputError } from '../../../planning/input-error.js';
import { Flag, NULLABLE, Text, Typed, Whole, type TypeThunk } from './fields.js';

export const DEFAULT_PAGE_SIZE = 100;
export const MOST_PAGE_SIZE = 1000;
const LARGEST_KEY = 2 ** 31 - 1;

@ArgsType()
export class PageArgs {
  @Whole(`How many items, up to ${MOST_PAGE_SIZE}.`, { defaultValue: DEFAULT_PAGE_SIZE }) first!: number;
  @Text('The endCursor of the page before.', NULLABLE) after?: string | null;
}

@ArgsType()
export class AreaArgs extends PageArgs {
  @Typed(
    () => [Float],
    'Only what touches [west, south, east, north], in the coordinates of GeoJSON.',
    NULLABLE,
  )
  bbox?: number[] | null;
}

@ObjectType({ description: 'Where a page ends.' })
class PageInfo {
  @Flag('Whether more items follow.') hasNextPage!: boolean;
  @Text('Pass it as `after` for the next page.', NULLABLE) endCursor!: string | null;
}

export interface Connection<Node> {
  nodes: Node[];
  edges: { cursor: string; node: Node }[];
  pageInfo: PageInfo;
  count: () => number | Promise<number>;
}

export function connectionOf(name: string, node: TypeThunk): ClassType {
  @ObjectType(`${name}Edge`, { description: `A ${name} in a list.` })
  class Edge {
    @Text('Its place in the list.') cursor!: string;
    @Typed(node, 'The item.') node!: unknown;
  }

  @ObjectType(`${name}Connection`, { description: `One page of a list of ${name}.` })
  class Page {
    @Typed(() => [node()], 'The items.') nodes!: unknown[];
    @Typed(() => [Edge], 'The items, each with its cursor.') edges!: Edge[];
    @Typed(() => PageInfo, 'Where the page ends.') pageInfo!: PageInfo;
    count!: Connection<unknown>['count'];

    @Whole('The number of items on all pages.')
    totalCount(): number | Promise<number> {
      return this.count();
    }
  }
  return Page;
}

function invalid(field: string, complaint: string, code = 'INVALID_VALUE'): InputError {
  return new InputError({ code, field, message: `${field} ${complaint}.` });
}

export function boxOf({ bbox }: AreaArgs): Box | undefined {
  if (!bbox) return undefined;
  if (bbox.length !== 4 || bbox[1] > bbox[3])
    throw invalid('bbox', 'must be [west, south, east, north], with south below north');
  return bbox as Box;
}

/** `load` gets the key after which the page starts, or -1, and how many rows to return at most. */
export async function pageOf<Row, Node>(
  { first, after }: PageArgs,
  list: {
    load(afterKey: number, count: number): Row[] | Promise<Row[] | null>;
    keyOf(row: Row): number;
    nodeOf(row: Row): Node;
    count: Connection<Node>['count'];
  },
): Promise<Connection<Node>> {
  if (first < 0) throw invalid('first', 'must not be negative');
  if (first > MOST_PAGE_SIZE)
    throw invalid('first', `is ${first}, above the limit of ${MOST_PAGE_SIZE}`, 'LIMIT_EXCEEDED');
  const afterKey = after ? Number(/^at:(\d+)$/.exec(Buffer.from(after, 'base64url').toString())?.[1]) : -1;
  if (!(afterKey <= LARGEST_KEY)) throw invalid('after', 'is not a cursor from this list');
  const rows = (await list.load(afterKey, first + 1)) ?? [];
  const edges = rows.slice(0, first).map((row) => ({
    cursor: Buffer.from(`at:${list.keyOf(row)}`).toString('base64url'),
    node: list.nodeOf(row),
  }));
  const pageInfo = { hasNextPage: rows.length > first, endCursor: edges.at(-1)?.cursor ?? null };
  return { edges, nodes: edges.map(({ node }) => node), pageInfo, count: list.count };
}

/** For a list that never changes. */
export function pageOfItems<Item, Node>(
  args: PageArgs,
  items: readonly Item[],
  nodeOf: (item: Item) => Node,
): Promise<Connection<Node>> {
  return pageOf(args, {
    load: (afterKey, count) =>
      items.slice(afterKey + 1, afterKey + 1 + count).map((_, offset) => afterKey + 1 + offset),
    keyOf: (index) => index,
    nodeOf: (index) => nodeOf(items[index]),
    count: () => items.length,
  });
}

/** For Prisma rows, oldest first. */
export function pageOfRows<Row extends { seq: number }, Node>(
  args: PageArgs,
  find: (query: {
    where: { seq: { gt: number } };
    orderBy: { seq: 'asc' };
    take: number;
  }) => Promise<Row[] | null>,
  count: () => Promise<number>,
  nodeOf: (row: Row) => Node,
): Promise<Connection<Node>> {
  const load = (gt: number, take: number): Promise<Row[] | null> =>
    find({ where: { seq: { gt } }, orderBy: { seq: 'asc' }, take });
  return pageOf(args, { load, keyOf: ({ seq }) => seq, nodeOf, count });
}
