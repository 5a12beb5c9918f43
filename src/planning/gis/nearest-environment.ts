import Flatbush from 'flatbush';
import type { Point } from '../geometry/crs.js';
import { displayConverter, longitudeNear, type Box } from '../geometry/display.js';
import type { Instance } from '../instance.js';
import type { Site } from '../scenario/features.js';

/** For a place in display coordinates within the box: what its nearest demand or test point has in place of the scenario's. */
export function nearestEnvironment(
  { demands, testPoints, crs }: Instance,
  [west, south, , north]: Box,
): (place: Point) => Site['environment'] {
  const sites = [...demands, ...testPoints];
  if (sites.every(({ environment }) => environment === undefined)) return () => undefined;
  const toDisplay = displayConverter(crs);
  const eastScale = Math.cos(((south + north) * Math.PI) / 360);
  const flat = ([longitude, latitude]: Point): Point => [
    eastScale * longitudeNear(longitude, west),
    latitude,
  ];
  const index = new Flatbush(sites.length);
  for (const { x, y } of sites) index.add(...flat(toDisplay([x, y])));
  index.finish();
  return (place) => sites[index.neighbors(...flat(place), 1)[0]].environment;
}
