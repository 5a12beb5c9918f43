import { createRequire } from 'node:module';
import proj4 from 'proj4';
import { InputError } from '../input-error.js';

/** [x, y]: easting or longitude first. */
export type Point = [number, number];

interface EpsgEntry {
  kind: string;
  proj4: string | null;
}

const require = createRequire(import.meta.url);

function unknownCrs(crs: string, reason: string): InputError {
  return new InputError({ code: 'UNKNOWN_CRS', field: 'crs', message: `crs "${crs}" ${reason}.` });
}

function definitionOf(crs: string): string {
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
  return entry.proj4.replace(/\+nadgrids=[^@]\S*/, '');
}

/** Converts points of `crs` to WGS 84 longitude and latitude. Null for `local`, which is nowhere on earth. */
export function lonLatConverter(crs: string): ((point: Point) => Point) | null {
  if (crs === 'local') return null;
  if (crs === 'EPSG:4326') return (point) => point;
  const definition = definitionOf(crs);
  try {
    const converter = proj4(definition, 'EPSG:4326');
    return (point) => converter.forward<Point>([point[0], point[1]]);
  } catch {
    throw unknownCrs(crs, 'uses a projection that is not supported; convert the data to EPSG:4326');
  }
}
