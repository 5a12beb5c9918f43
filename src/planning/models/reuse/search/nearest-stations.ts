import Flatbush from 'flatbush';
import { dot, flatAxes, groundOf } from '../../../geometry/ground.js';
import type { Site } from '../../../scenario/features.js';

/** Where candidates are dense, this reaches about as far as the next built station. */
const NEIGHBOURS = 24;

/** For each station, the others that are likeliest to take its place, nearest first. */
export function nearestStations(stations: readonly Site[], crs: string): number[][] {
  if (stations.length === 0) return [];
  const ground = groundOf(crs);
  const positions = stations.map(({ x, y }) => ground.position([x, y]));
  const [east, north] = flatAxes(positions[0]);
  const index = new Flatbush(stations.length);
  for (const position of positions) index.add(dot(position, east), dot(position, north));
  index.finish();
  return positions.map((position, station) =>
    index
      .neighbors(dot(position, east), dot(position, north), NEIGHBOURS + 1)
      .filter((other) => other !== station),
  );
}
