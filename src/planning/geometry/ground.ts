import { lonLatConverter, type Point } from './crs.js';

/** A position in metres: earth-centred for an EPSG system, and on the plane z = 0 for `local`. */
export type Position = [number, number, number];

/** Measures true lengths on the ground, whatever the map's units and distortion. */
export interface Ground {
  isLocal: boolean;
  position(point: Point): Position;
  distanceM(from: Position, to: Position): number;
  /** Length of a route along the map's two axes. */
  manhattanM(from: Point, to: Point): number;
}

const WGS84_RADIUS_M = 6_378_137;
const WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3;
const MEAN_DIAMETER_M = 2 * 6_371_008.8;
const RADIANS = Math.PI / 180;

function chordM(from: Position, to: Position): number {
  return Math.sqrt((from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2 + (from[2] - to[2]) ** 2);
}

// Within 1 mm of the geodesic up to 40 km, and much cheaper for the millions of pairs in a city.
function arcM(from: Position, to: Position): number {
  return MEAN_DIAMETER_M * Math.asin(Math.min(1, chordM(from, to) / MEAN_DIAMETER_M));
}

function earthCentred([longitude, latitude]: Point): Position {
  const sine = Math.sin(latitude * RADIANS);
  const normalM = WGS84_RADIUS_M / Math.sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sine * sine);
  const fromAxisM = normalM * Math.cos(latitude * RADIANS);
  return [
    fromAxisM * Math.cos(longitude * RADIANS),
    fromAxisM * Math.sin(longitude * RADIANS),
    normalM * (1 - WGS84_ECCENTRICITY_SQUARED) * sine,
  ];
}

export function groundOf(crs: string): Ground {
  const toLonLat = lonLatConverter(crs);
  const position = (point: Point): Position =>
    toLonLat ? earthCentred(toLonLat(point)) : [point[0], point[1], 0];
  const distanceM = toLonLat ? arcM : chordM;
  return {
    isLocal: !toLonLat,
    position,
    distanceM,
    manhattanM(from, to) {
      const [start, end] = [position(from), position(to)];
      const viaM = (corner: Position): number => distanceM(start, corner) + distanceM(corner, end);
      // The two corners differ slightly on the ellipsoid; their mean is the same both ways.
      return (viaM(position([to[0], from[1]])) + viaM(position([from[0], to[1]]))) / 2;
    },
  };
}

export function dot(one: Position, other: Position): number {
  return one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
}

export function minus(one: Position, other: Position): Position {
  return [one[0] - other[0], one[1] - other[1], one[2] - other[2]];
}

/** East and north at a position. Projected onto them, nearby distances are kept and none grows. */
export function flatAxes([x, y, z]: Position): [Position, Position] {
  const fromAxisM = Math.hypot(x, y);
  const radiusM = Math.hypot(fromAxisM, z);
  const isOnEarth = z !== 0 || Math.abs(radiusM - WGS84_RADIUS_M) < 1e-3;
  if (!isOnEarth || fromAxisM === 0)
    return [
      [1, 0, 0],
      [0, 1, 0],
    ];
  const [cosine, sine] = [x / fromAxisM, y / fromAxisM];
  return [
    [-sine, cosine, 0],
    [(-cosine * z) / radiusM, (-sine * z) / radiusM, fromAxisM / radiusM],
  ];
}

/** East and north along the ellipsoid, whose normal is not the line to the earth's centre that `flatAxes` takes. */
export function compassAxes([x, y, z]: Position): [Position, Position] {
  return flatAxes([x, y, z / (1 - WGS84_ECCENTRICITY_SQUARED)]);
}

/** Clockwise from north, from 0 to 360, and 0 between equal positions. `axes` are those at `from`. */
export function bearingDeg(from: Position, axes: [Position, Position], to: Position): number {
  const offset = minus(to, from);
  // Adding 0 turns -0 into 0, which atan2 would tell apart.
  const degrees = Math.atan2(dot(offset, axes[0]) + 0, dot(offset, axes[1]) + 0) / RADIANS;
  return degrees < 0 ? degrees + 360 : degrees;
}
