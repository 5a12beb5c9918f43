import type { Geometry } from 'geojson';
import { assertWithin } from '../limits.js';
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

/** Older GeoJSON, as QGIS still writes it, may name its coordinate system. */
export function readGeoJson(document: unknown, fileName: string): SourceLayer {
  const features = geoJsonFeatures(document, fileName);
  const { name, crs } = document as Loose;
  const crsName = crs?.properties?.name;
  const code = typeof crsName === 'string' ? /EPSG\D.*?(\d{4,6})$/i.exec(crsName)?.[1] : undefined;
  return {
    name: typeof name === 'string' ? name : stemOf(fileName),
    crs: code ? `EPSG:${code}` : null,
    features,
  };
}
