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

/** By EPSG code. scripts/coordinate-systems.mjs writes them, from a comparison with PROJ. */
interface Corrections {
  /** For deprecated codes. */
  replacements: Record<string, number | undefined>;
  /** Helmert shifts to WGS 84, where that of epsg-index is wrong, or is a grid that would be a download. */
  shifts: Record<string, string | undefined>;
  /** The largest distance from PROJ's answer, where it is over 2 m: by this file's way, and by an import's. */
  scenarioOffM: Record<string, number | undefined>;
  importOffM: Record<string, number | undefined>;
}

const DEGREES_PER_GRAD = 0.9;

const require = createRequire(import.meta.url);

function unknownCrs(crs: string, reason: string): InputError {
  return new InputError({ code: 'UNKNOWN_CRS', field: 'crs', message: `crs "${crs}" ${reason}.` });
}

const corrections = (): Corrections => require('./datum-shifts.json') as Corrections;

/** A sentence, if positions in this system are known to be more than 2 m off. */
export function inexactness(crs: string, route: 'scenarioOffM' | 'importOffM'): string | null {
  const offM =
    crs.startsWith('EPSG:') && crs !== 'EPSG:4326'
      ? corrections()[route][crs.slice('EPSG:'.length)]
      : undefined;
  return offM
    ? `Positions in ${crs} can be ${offM} m from where PROJ puts them. If that matters, convert the data to EPSG:4326 in a GIS first.`
    : null;
}

function definitionOf(code: number, shift?: string): { definition: string; scale: number } {
  let entry: EpsgEntry;
  try {
    entry = require(`epsg-index/s/${code}.json`) as EpsgEntry;
  } catch {
    throw unknownCrs(`EPSG:${code}`, 'is not in the EPSG registry');
  }
  if (!entry.proj4?.includes('+proj=') || entry.proj4.includes('+proj=geocent'))
    throw unknownCrs(`EPSG:${code}`, 'has no horizontal coordinates');
  const gridless = entry.proj4.replace(/\+nadgrids=("[^"]*"|[^@]\S*)/, '');
  // A named datum would bring its own shift, or its own grid.
  const bare = gridless
    .replace(/\+towgs84=\S+/, '')
    .replace('+datum=NAD27', '+ellps=clrk66')
    .replace('+datum=NAD83', '+ellps=GRS80');
  return {
    definition: shift ? `${bare} +towgs84=${shift}` : gridless,
    scale: entry.unit === 'grad' ? DEGREES_PER_GRAD : 1,
  };
}

type Converter = (point: Point) => Point;

/** With `shift` in place of the registry's own. */
export function projectionWith(code: number, shift?: string): [toLonLat: Converter, fromLonLat: Converter] {
  const { definition, scale } = definitionOf(code, shift);
  let converter: proj4.Converter;
  try {
    converter = proj4(definition, 'EPSG:4326');
  } catch {
    throw unknownCrs(
      `EPSG:${code}`,
      'uses a projection that is not supported; convert the data to EPSG:4326',
    );
  }
  // Krovak and the South African grids count west and south, which proj4 heeds only when asked.
  const heedAxes = definition.includes('+axis=');
  return [
    ([x, y]) => converter.forward<Point>([x * scale, y * scale], heedAxes),
    (point) => converter.inverse<Point>([...point], heedAxes).map((value) => value / scale) as Point,
  ];
}

export function assertCrsName(crs: string): void {
  if (!/^(local|EPSG:\d{4,6})$/.test(crs))
    throw unknownCrs(crs, 'must be "local" or an EPSG code such as "EPSG:4326"');
}

/**
 * A scenario's own system is converted here, and not by GDAL, which takes a second and 130 MB to start in each
 * thread, and cannot start within a synchronous call such as `checkPlan`.
 */
function projectionOf(crs: string): [toLonLat: Converter, fromLonLat: Converter] {
  assertCrsName(crs);
  const code = Number(crs.slice('EPSG:'.length));
  return projectionWith(corrections().replacements[code] ?? code, corrections().shifts[code]);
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
