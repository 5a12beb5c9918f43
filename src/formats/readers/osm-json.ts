import { OsmData, type Tags, type Vertex } from '../osm/osm-data.js';
import { unreadable } from '../source.js';

type Position = { lon: number; lat: number } | null;

interface Element {
  type: string;
  id: number;
  ref: number;
  role?: string;
  lon: number;
  lat: number;
  tags?: Tags;
  nodes?: number[];
  /** From `out geom`. */
  geometry?: Position[];
  members?: Element[];
}

export function isOverpassJson(document: unknown): document is { elements: Element[]; remark?: unknown } {
  return Array.isArray((document as { elements?: unknown } | null)?.elements);
}

function verticesOf({ nodes = [], geometry }: Element): Vertex[] {
  return geometry?.map((position): Vertex => (position ? [position.lon, position.lat] : NaN)) ?? nodes;
}

export function readOverpassJson(
  { elements, remark }: { elements: Element[]; remark?: unknown },
  fileName: string,
): OsmData {
  const data = new OsmData(fileName);
  if (typeof remark === 'string') data.heedRemark(remark);
  try {
    for (const element of elements) {
      const { type, id, members = [] } = element;
      const tags = Object.fromEntries(
        Object.entries(element.tags ?? {}).map(([key, value]) => [key, String(value)]),
      );
      if (type === 'node') data.addNode(id, element.lon, element.lat, tags);
      else if (type === 'way') data.addWay(id, verticesOf(element), tags);
      else if (type === 'relation') {
        const ways = members.filter((member) => member.type === 'way');
        data.addRelation(
          id,
          ways.map((way) => ({ wayId: way.ref, isInner: way.role === 'inner', vertices: verticesOf(way) })),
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
