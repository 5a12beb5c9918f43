// The ways in which a table's rows may give their geometry.
import type { Geometry } from 'geojson';
import type { Point } from '../../planning/geometry/crs.js';
import {
  coordinateOf,
  degreesOf,
  hemisphereOf,
  pairOf,
  type Axis,
  type Coordinate,
} from '../import/angles.js';
import { findColumn, findNamed, type ColumnChoices } from '../import/columns.js';
import { isEmpty } from '../import/values.js';
import { isBlank, type Cell } from '../source.js';
import { AxisFinder, axisOfWord, wordsOf, type AxisColumns, type PlaceColumns } from './axis-columns.js';
import { geometryIn, looksLikeGeometry } from './cell-geometry.js';

const POSITION_WORD =
  /^(coord\w*|koordinate\w*|position|pos|location|loc|point|gps|geo\w*|latlo?ng?|lo?ng?lat|wgs|xy)$/;
const GERMAN_LONGITUDE = /l(ä|ae?)nge/i;

/** A cell that is not what its column should hold. */
export interface Misfit {
  column: number;
  expected: string;
}

export interface RowGeometry {
  /** The positions of the columns that it reads, by what they hold. */
  columns: Record<string, number>;
  /** Null for a row that leaves them empty. */
  read: (cells: readonly Cell[]) => Geometry | Misfit | null;
  /** What the rows that were read have shown. */
  found: { srid?: number; doubts: Set<string> };
}

const isMisfit = (result: object): result is Misfit => 'expected' in result;

function axisValue(
  cells: readonly Cell[],
  { degrees, minutes, seconds, side }: AxisColumns,
  doubts: Set<string>,
): Coordinate | Misfit {
  const whole = coordinateOf(cells[degrees]);
  if (!whole) return { column: degrees, expected: 'a coordinate' };
  if (minutes === undefined && side === undefined) return whole;
  let hemisphere = side === undefined || isEmpty(cells[side]) ? whole.hemisphere : hemisphereOf(cells[side]);
  if (side !== undefined && !hemisphere && !(whole.value < 0))
    return { column: side, expected: 'a hemisphere' };
  const sizes = [Math.abs(whole.value)];
  // Only the text can say that 0 degrees are south or west.
  let isNegative = whole.value < 0 || /^\s*[-−]/.test(String(cells[degrees]));

  for (const column of [minutes, seconds].filter((one) => one !== undefined)) {
    if (isBlank(cells[column])) doubts.add('Some of its minutes or seconds are empty, and were read as 0.');
    const part = isBlank(cells[column]) ? { value: 0 } : coordinateOf(cells[column]);
    if (!part || degreesOf([...sizes, Math.abs(part.value)]) === undefined)
      return { column, expected: 'minutes or seconds of a whole degree' };
    sizes.push(Math.abs(part.value));
    isNegative ||= part.value < 0;
    hemisphere ??= part.hemisphere;
  }
  return { value: (isNegative ? -1 : (hemisphere?.sign ?? 1)) * (degreesOf(sizes) as number), hemisphere };
}

/** Hemispheres win over headings, where both say that the two are swapped. */
function pointOf(
  [x, y]: readonly Coordinate[],
  longitudeName: string,
  doubts: Set<string>,
): Point | undefined {
  if (x.hemisphere?.axis === 'y' && y.hemisphere?.axis === 'x') return pointOf([y, x], longitudeName, doubts);
  if (x.hemisphere?.axis === 'y' || y.hemisphere?.axis === 'x') return undefined;
  const point: Point =
    x.packedValue !== undefined && y.packedValue !== undefined
      ? [x.packedValue, y.packedValue]
      : [x.value, y.value];
  if (!x.hemisphere?.isDoubtful) return point;
  const isEast = GERMAN_LONGITUDE.test(longitudeName);
  doubts.add(
    `The O of its longitudes was read as ${isEast ? 'east' : 'west'}. Write E or W if that is wrong.`,
  );
  return [isEast ? -point[0] : point[0], point[1]];
}

function fromPlaces(places: readonly PlaceColumns[], names: readonly string[]): RowGeometry {
  const found = { doubts: new Set<string>() };
  const labels = places.length > 1 ? ['start ', 'end '] : [''];
  const columns = places.flatMap((place, index) =>
    (['x', 'y'] as const).flatMap((axis) =>
      Object.entries(place[axis]).map(
        ([part, column]) =>
          [`${labels[index]}${axis}${part === 'degrees' ? '' : ` ${part}`}`, column] as const,
      ),
    ),
  );
  const read: RowGeometry['read'] = (cells) => {
    if (places.every(({ x, y }) => isEmpty(cells[x.degrees]) && isEmpty(cells[y.degrees]))) return null;
    const points: Point[] = [];
    for (const place of places) {
      const [x, y] = [axisValue(cells, place.x, found.doubts), axisValue(cells, place.y, found.doubts)];
      if (isMisfit(x) || isMisfit(y)) return isMisfit(x) ? x : (y as Misfit);
      const point = pointOf([x, y], names[place.x.degrees], found.doubts);
      if (!point)
        return {
          column: place[x.hemisphere?.axis === 'y' ? 'x' : 'y'].degrees,
          expected: 'in a hemisphere of its axis',
        };
      points.push(point);
    }
    return points.length > 1
      ? { type: 'LineString', coordinates: points }
      : { type: 'Point', coordinates: points[0] };
  };
  return { columns: Object.fromEntries(columns), read, found };
}

function fromGeometryColumn(column: number): RowGeometry {
  const found: RowGeometry['found'] = { doubts: new Set() };
  const read: RowGeometry['read'] = (cells) => {
    if (isEmpty(cells[column])) return null;
    try {
      const { geometry, srid } = geometryIn(String(cells[column]));
      if (srid && (found.srid ??= srid) !== srid)
        return { column, expected: `in EPSG:${found.srid}, as the rows above it are` };
      return geometry;
    } catch {
      return { column, expected: 'WKT, hex WKB or GeoJSON' };
    }
  };
  return { columns: { wkt: column }, read, found };
}

/** Latitude comes first, as web maps copy it, unless the cell, the heading or the sizes say otherwise. */
function fromPositionColumn(column: number, name: string, sample: readonly Cell[][]): RowGeometry {
  const found = { doubts: new Set<string>() };
  const spelled = wordsOf(name.replace(/(lat|lon|lng|x)(?=lat|lon|lng|y$)/i, '$1 ')).flatMap(
    (word) => axisOfWord(word) ?? [],
  );
  const isBeyondPole = (index: number): boolean =>
    sample.some((cells) => Math.abs(pairOf(cells[column])?.pair[index].value ?? 0) > 90);
  const stated: Axis | undefined =
    new Set(spelled).size === 2 ? spelled[0] : isBeyondPole(0) ? 'x' : isBeyondPole(1) ? 'y' : undefined;
  const read: RowGeometry['read'] = (cells) => {
    if (isEmpty(cells[column])) return null;
    const { pair, axes } = pairOf(cells[column]) ?? {};
    // A list in square brackets is GeoJSON's.
    const first = axes?.[0] ?? stated ?? (String(cells[column]).trim().startsWith('[') ? 'x' : 'y');
    if (pair && !axes && !stated)
      found.doubts.add(
        `The column "${name}" was read with the ${first === 'y' ? 'latitude' : 'longitude'} first. Call it "lat, lon" or "lon, lat" to be sure.`,
      );
    const coordinates = pair && pointOf(first === 'x' ? pair : pair.toReversed(), name, found.doubts);
    return coordinates ? { type: 'Point', coordinates } : { column, expected: 'a position' };
  };
  return { columns: { position: column }, read, found };
}

/** Every way that these headings allow, likeliest first. An unnamed column has an empty name. */
export function rowGeometries(
  names: readonly string[],
  sample: readonly Cell[][],
  choices: ColumnChoices,
): RowGeometry[] {
  const finder = new AxisFinder(names, sample);
  const isChosen = (field: 'x' | 'y' | 'wkt'): boolean =>
    Boolean(choices[field] && findNamed(names, [], choices[field]));
  const places = finder.places(choices).map((place) => fromPlaces([place], names));
  if (isChosen('x') && isChosen('y') && places.length > 0) return places;
  const some = (column: number, fits: (cell: Cell) => boolean): boolean =>
    sample.some((cells) => fits(cells[column]));
  const named = names.indexOf(findColumn(names, 'wkt', choices) ?? '\0');
  const columns =
    choices.wkt === ''
      ? []
      : [...names.keys()].filter((column) => names[column] && !looksLikeGeometry(names[column]));
  const wholes = columns.filter((column) => some(column, looksLikeGeometry));
  const isPosition = (column: number): boolean => {
    const words = wordsOf(names[column]);
    const isNamed =
      column === named ||
      words.some((word) => POSITION_WORD.test(word)) ||
      new Set(words.flatMap((word) => axisOfWord(word) ?? [])).size === 2;
    return (
      !pairOf(names[column]) &&
      some(column, (cell) => (isNamed ? pairOf(cell) !== undefined : pairOf(cell)?.isExplicit === true))
    );
  };
  const inOneCell = (column: number): RowGeometry[] =>
    wholes.includes(column)
      ? [fromGeometryColumn(column)]
      : isPosition(column)
        ? [fromPositionColumn(column, names[column], sample)]
        : [];
  const ends = finder.ends();
  return [
    ...(wholes.includes(named) || (isChosen('wkt') && named >= 0) ? inOneCell(named) : []),
    ...(ends ? [fromPlaces(ends, names)] : []),
    ...places,
    ...columns.flatMap(inOneCell),
  ];
}
