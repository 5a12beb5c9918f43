// A whole geometry in one cell: WKT, hex WKB as PostGIS writes it, or GeoJSON.
import wkt from '@terraformer/wkt';
import type { Geometry } from 'geojson';
import wkx from 'wkx';
import type { Cell } from '../source.js';

const WKT = /^\s*(SRID=\d+;\s*)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)[\sZM]*(\(|EMPTY)/i;
const HEX_WKB = /^\s*(?:\\x|0x)?(0[01](?:[\da-f]{2}){8,})\s*$/i;
const GEOJSON = /^\s*\{.*"coordinates"/s;

export const looksLikeGeometry = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' &&
  (WKT.test(cell) ||
    GEOJSON.test(cell) ||
    /^(\\x|0x)?(010[1-7]0000|01[\da-f]{2}0[37b]00|00[\da-f]{2}000)/i.test(cell));

/** WKT in capitals with two numbers to a vertex, as tools write Z and M in ways that the parser does not all take. */
function flattened(text: string): string {
  return text
    .toUpperCase()
    .replace(/\s*(?<=POINT|STRING|POLYGON|COLLECTION)\s*(ZM|Z|M)?\s*\(/g, ' (')
    .replace(/([(,]\s*[-+\d.E]+\s+[-+\d.E]+)(?:\s+(?:[-+\d.E]+|NAN|NULL)){1,2}/g, '$1');
}

/** Throws if the text is none of the three. */
export function geometryIn(cell: string): { geometry: Geometry | null; srid?: number } {
  const hex = HEX_WKB.exec(cell)?.[1];
  if (hex) {
    const parsed = wkx.Geometry.parse(Buffer.from(hex, 'hex'));
    return { geometry: parsed.toGeoJSON() as Geometry, srid: parsed.srid };
  }
  if (GEOJSON.test(cell)) return { geometry: JSON.parse(cell) as Geometry };
  const [, srid, text] = /^(?:SRID=(\d+);\s*)?(.*)$/is.exec(cell.trim()) ?? [];
  return { geometry: /EMPTY$/i.test(text) ? null : wkt.wktToGeoJSON(flattened(text)), srid: Number(srid) };
}
