import type { Point } from '../../planning/geometry/crs.js';
import type { Duct } from '../../planning/scenario/features.js';
import { cleanText } from '../import/values.js';
import type { OsmData } from './osm-data.js';

/** The price of digging each class of road, against a residential street. Classes not listed are not dug. */
const PRICE_FACTORS: Record<string, number | undefined> = {
  trunk: 2.5,
  primary: 1.8,
  secondary: 1.5,
  tertiary: 1.25,
  pedestrian: 1.5,
  steps: 2,
  residential: 1,
  unclassified: 1,
  living_street: 1,
  road: 1,
  service: 0.85,
  footway: 0.75,
  cycleway: 0.75,
  path: 0.5,
  track: 0.5,
};
const BRIDGE_OR_TUNNEL_FACTOR = 2;

/** The stretches of street for which `isWanted` holds at either end, in WGS 84. */
export function streetsOf(data: OsmData, isWanted: (point: Point) => boolean): Duct[] {
  const seen = new Set<number>();
  return data.ways
    .toSorted((one, other) => one.id - other.id)
    .flatMap(({ id, vertices, tags }) => {
      const { highway = '', name, area } = tags;
      const classFactor =
        Object.hasOwn(PRICE_FACTORS, highway.replace(/_link$/, '')) &&
        PRICE_FACTORS[highway.replace(/_link$/, '')];
      if (!classFactor || area === 'yes' || seen.has(id)) return [];
      seen.add(id);
      const levels = Object.fromEntries(
        ['bridge', 'tunnel'].flatMap((key) => (tags[key] && tags[key] !== 'no' ? [[key, true]] : [])),
      );
      const factor = classFactor * (Object.keys(levels).length > 0 ? BRIDGE_OR_TUNNEL_FACTOR : 1);
      const stretches = data.runsOf(vertices).flatMap((run) => {
        const parts: Point[][] = [[]];
        const wanted = run.map(isWanted);
        run.forEach((point, index) =>
          wanted[index] || wanted[index - 1] || wanted[index + 1]
            ? parts[parts.length - 1].push(point)
            : parts.push([]),
        );
        return parts.filter((part) => part.length > 1);
      });
      return stretches.map((coordinates, part) => ({
        id: `w${id}${part > 0 ? `#${part + 1}` : ''}`,
        ...(name && { name: cleanText(name, 500) }),
        coordinates,
        ...(factor !== 1 && { trenchFactor: factor }),
        attributes: { highway, ...levels, estimated: 'trenchFactor, from the class of road' },
      }));
    });
}

/** Tells the vertices that lie on the ground from those of tunnels and bridges, with their ends. */
export function groundTest(streets: readonly Duct[]): (vertex: Point) => boolean {
  const offGround = new Set(
    streets.flatMap(({ attributes, coordinates }) =>
      attributes?.bridge || attributes?.tunnel ? coordinates.map(String) : [],
    ),
  );
  return (vertex) => !offGround.has(String(vertex));
}
