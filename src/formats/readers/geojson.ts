import type { Geometry } from 'geojson';
import { assertWithin } from '../limits.js';
import { parseJson } from '../text.js';
import { stemOf, unreadable, type SourceFeature, type SourceLayer } from '../source.js';

interface Loose {
  type?: unknown;
  id?: unknown;
  name?: unknown;
  features?: unknown;
  geometry?: Geometry | null;
  properties?: Record<string, unknown> | null;
  crs?: { properties?: { name?: unknown } } | null;
}

export function geoJsonFeatures(document: unknown, fileName: string): SourceFeature[] {
  const root = (document ?? {}) as Loose;
  if (typeof root.type !== 'string')
    throw unreadable(fileName, 'is JSON, but not GeoJSON, OFDS or a scenario file.');
  const items =
    root.type === 'FeatureCollection' ? root.features : [root.type === 'Feature' ? root : { geometry: root }];
  if (!Array.isArray(items)) throw unreadable(fileName, 'is a FeatureCollection with no list of features.');
  assertWithin('features', items.length, fileName);
  return (items as (Loose | null)[]).map((item, index) => ({
    row: index + 1,
    geometry: item?.geometry ?? null,
    properties: { ...(item?.id !== undefined && { id: item.id }), ...item?.properties },
  }));
}

/** RFC 8142 puts it before each record. */
const RECORD_MARK = '\x1e';

/** A whole JSON text on the first line, and another after it. */
export const isGeoJsonLines = (text: string): boolean =>
  text.trimStart().startsWith(RECORD_MARK) || /^\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{/.test(text);

export function readGeoJsonLines(text: string, fileName: string): SourceLayer {
  const records = text.trimStart().startsWith(RECORD_MARK)
    ? text.split(RECORD_MARK).slice(1)
    : text.split(/\r\n?|\n/);
  assertWithin('features', records.length, fileName);
  const features = records.flatMap((record, index) => {
    const label = `${fileName}, line ${index + 1},`;
    return record.trim()
      ? geoJsonFeatures(parseJson(Buffer.from(record), label), label).map((feature) => ({
          ...feature,
          row: index + 1,
        }))
      : [];
  });
  return { name: stemOf(fileName), crs: null, features };
}

/** Older GeoJSON, as QGIS still writes it, may name its coordinate system. */
export function readGeoJson(document: unknown, fileName: string): SourceLayer {
  const features = geoJsonFeatures(document, fileName);
  const { name, crs } = document as Loose;
  const crsName = crs?.properties?.name;
  const stated = typeof crsName === 'string' ? crsName.replace(/.*CRS:?84$/, 'EPSG:4326') : '';
  const code = /EPSG\D.*?(\d{4,6})$/i.exec(stated)?.[1];
  return {
    name: typeof name === 'string' ? name : stemOf(fileName),
    crs: code ? `EPSG:${code}` : null,
    features,
  };
}
