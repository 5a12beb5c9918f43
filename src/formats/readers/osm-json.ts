import { OsmData, type Vertex } from '../osm/osm-data.js';
import { coordinateOf, unreadable } from '../source.js';

type Position = { lon: unknown; lat: unknown } | null;

interface Element {
  type: string;
  id: number | string;
  ref: number | string;
  role?: string;
  lon: unknown;
  lat: unknown;
  tags?: Record<string, string | number | null>;
  nodes?: (number | string)[];
  /** From `out geom`. */
  geometry?: Position[];
  members?: Element[];
}

export function isOverpassJson(document: unknown): document is { elements: Element[]; remark?: unknown } {
  return Array.isArray((document as { elements?: unknown } | null)?.elements);
}

function verticesOf({ nodes = [], geometry }: Element): Vertex[] {
  return (
    geometry?.map((position): Vertex =>
      position ? [coordinateOf(position.lon), coordinateOf(position.lat)] : NaN,
    ) ?? nodes.map(Number)
  );
}

export function readOverpassJson(
  { elements, remark }: { elements: Element[]; remark?: unknown },
  fileName: string,
): OsmData {
  const data = new OsmData(fileName);
  if (typeof remark === 'string') data.heedRemark(remark);
  try {
    for (const element of elements) {
      const { type, members = [] } = element;
      const id = Number(element.id);
      const tags = Object.fromEntries(
        Object.entries(element.tags ?? {}).flatMap(([key, value]) =>
          value === null ? [] : [[key, String(value)]],
        ),
      );
      if (type === 'node') data.addNode(id, coordinateOf(element.lon), coordinateOf(element.lat), tags);
      else if (type === 'way') data.addWay(id, verticesOf(element), tags);
      else if (type === 'relation') {
        const ways = members.filter((member) => member.type === 'way');
        data.addRelation(
          id,
          ways.map((way) => ({
            wayId: Number(way.ref),
            isInner: way.role === 'inner',
            vertices: verticesOf(way),
          })),
          tags,
        );
      }
    }
  } catch (error) {
    throw error instanceof TypeError
      ? unreadable(fileName, 'has an element that is not as Overpass writes them.')
      : error;
  }
  return data;
}
