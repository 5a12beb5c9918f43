import type { Point } from '../../planning/geometry/crs.js';
import type { Landmark } from '../../planning/gis/landmark.js';
import { isWaterArea, type OsmData, type Tags } from './osm-data.js';
import { polygonsOfRelations } from './places.js';

const isWaterLine = ({ waterway = '', natural }: Tags): boolean =>
  natural === 'coastline' || /^(river|canal|stream)$/.test(waterway);

const closed = (ring: Point[]): Point[] =>
  String(ring[0]) === String(ring.at(-1)) ? ring : [...ring, ring[0]];

/** The buildings for which `isNear` holds, and all water. */
export function landmarksOf(data: OsmData, isNear: (point: Point) => boolean): Landmark[] {
  const areaOf = (id: string, tags: Tags, rings: Point[][]): Landmark[] => {
    const isWanted = rings[0].length > 2 && (isWaterArea(tags) || isNear(rings[0][0]));
    const kind = isWaterArea(tags) ? 'water' : 'buildings';
    return isWanted ? [{ id, kind, geometry: { type: 'Polygon', coordinates: rings.map(closed) } }] : [];
  };
  const ways = data.ways.flatMap(({ id, tags, vertices }): Landmark[] => {
    if (isWaterArea(tags) || (tags.building && tags.building !== 'no'))
      return areaOf(`w${id}`, tags, [data.runsOf(vertices).flat()]);
    return (isWaterLine(tags) ? data.runsOf(vertices) : []).map((coordinates, run) => ({
      id: `w${id}#${run}`,
      kind: 'water',
      geometry: { type: 'LineString', coordinates },
    }));
  });
  const relations = polygonsOfRelations(data, [...data.outlines, ...data.waters]).flatMap(
    ({ id, tags, polygons }) => polygons.flatMap((rings, part) => areaOf(`${id}#${part}`, tags, rings)),
  );
  return [...new Map([...ways, ...relations].map((landmark) => [landmark.id, landmark])).values()];
}
