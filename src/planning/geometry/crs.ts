import { createRequire } from 'node:module';
import proj4 from 'proj4';
import { getOrAdd } from '../collections.js';
import { InputError } from '../input-error.js';

/** [x, y]: easting or longitude first. */
export type Point = [number, number];

interface EpsgEntry {
  unit: string | null;
  proj4: string | null;
}

// Datum grids are downloads, so each is replaced by its datum's Helmert shift. That moves positions by metres
// and leaves lengths true.
const SHIFT_FOR_GRID: [RegExp, string][] = [
  [/^OSTN/, '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489'],
  [/^BETA/, '598.1,73.7,418.2,0.202,0.045,-2.455,6.7'],
  [/^nzgd/, '59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993'],
  [/^"National/, '-134,-48,149'],
  [/^NTv2_0/, '-10,158,187'],
];
const DEGREES_PER_GRAD = 0.9;

const require = createRequire(import.meta.url);

function unknownCrs(crs: string, reason: string): InputError {
  return new InputError({ code: 'UNKNOWN_CRS', field: 'crs', message: `crs "${crs}" ${reason}.` });
}

/**
 * epsg-index has the most systems, but gives some datum shifts in the wrong convention, which moves the Dutch grid
 * by 170 m. proj4-list is older and has them right, so its shift wins where it has one.
 */
function withDatumShift(crs: string, definition: string): string {
  const older = (require('proj4-list') as Record<string, [string, string] | undefined>)[crs]?.[1];
  const grid = /\+nadgrids=("[^"]*"|[^@]\S*)/.exec(definition);
  const byGrid = grid && SHIFT_FOR_GRID.find(([pattern]) => pattern.test(grid[1]))?.[1];
  const shift = /\+towgs84=(\S+)/.exec(older ?? '')?.[1] ?? byGrid;
  const gridless = definition.replace(grid?.[0] ?? '', '');
  return shift ? `${gridless.replace(/\+towgs84=\S+/, '')} +towgs84=${shift}` : gridless;
}

function definitionOf(crs: string): { definition: string; scale: number } {
  const code = /^EPSG:(\d{4,6})$/.exec(crs)?.[1];
  if (!code) throw unknownCrs(crs, 'must be "local" or an EPSG code such as "EPSG:4326"');
  let entry: EpsgEntry;
  try {
    entry = require(`epsg-index/s/${code}.json`) as EpsgEntry;
  } catch {
    throw unknownCrs(crs, 'is not in the EPSG registry');
  }
  if (!entry.proj4?.includes('+proj=') || entry.proj4.includes('+proj=geocent')) {
    throw unknownCrs(crs, 'has no horizontal coordinates');
  }
  return {
    definition: withDatumShift(crs, entry.proj4),
    scale: entry.unit === 'grad' ? DEGREES_PER_GRAD : 1,
  };
}

type Converter = (point: Point) => Point;

function projectionOf(crs: string): [toLonLat: Converter, fromLonLat: Converter] {
  const { definition, scale } = definitionOf(crs);
  let converter: proj4.Converter;
  try {
    converter = proj4(definition, 'EPSG:4326');
  } catch {
    throw unknownCrs(crs, 'uses a projection that is not supported; convert the data to EPSG:4326');
  }
  // Krovak and the South African grids count west and south, which proj4 heeds only when asked.
  const heedAxes = definition.includes('+axis=');
  return [
    ([x, y]) => converter.forward<Point>([x * scale, y * scale], heedAxes),
    (point) => converter.inverse<Point>([...point], heedAxes).map((value) => value / scale) as Point,
  ];
}

const projections = new Map<string, [Converter, Converter]>([
  ['EPSG:4326', [(point) => point, (point) => point]],
]);

/** Converts points of `crs` to WGS 84 longitude and latitude. Null for `local`, which is nowhere on earth. */
export function lonLatConverter(crs: string): Converter | null {
  return crs === 'local' ? null : getOrAdd(projections, crs, () => projectionOf(crs))[0];
}

export function converterBetween(from: string, to: string): Converter {
  const [source, target] = [lonLatConverter(from), lonLatConverter(to)];
  if (from === to) return (point) => point;
  if (!source || !target)
    throw unknownCrs(from, `cannot be converted to "${to}", since "local" is nowhere on earth`);
  const [, fromLonLat] = getOrAdd(projections, to, () => projectionOf(to));
  return (point) => fromLonLat(source(point));
}
