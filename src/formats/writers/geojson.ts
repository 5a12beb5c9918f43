import type { Feature, FeatureCollection } from 'geojson';
import type { MapFeature } from '../../planning/gis/layers.js';
import type { LayerFeatures } from '../../planning/gis/plan-layers.js';

/** A plan as the writers take it. */
export interface Drawn {
  id: string;
  title: string;
  attribution: string | null;
  layers: LayerFeatures;
}

export function geoJsonFeature({ vertices, properties }: MapFeature, id: number): Feature {
  const geometry =
    vertices.length === 1
      ? { type: 'Point' as const, coordinates: vertices[0] }
      : { type: 'LineString' as const, coordinates: vertices };
  return { type: 'Feature', id, geometry, properties };
}

export function featureCollection(features: readonly MapFeature[]): FeatureCollection {
  return {
    type: 'FeatureCollection',
    features: features.map((feature, index) => geoJsonFeature(feature, index + 1)),
  };
}

/** One collection, in which the property `layer` tells the kinds apart. */
export function writeGeoJson({ title, attribution, layers }: Drawn): string {
  const features = Object.entries(layers).flatMap(([layer, own]) =>
    own.map((feature) => ({ ...feature, properties: { layer, ...feature.properties } })),
  );
  return JSON.stringify({
    name: title,
    attribution: attribution ?? undefined,
    ...featureCollection(features),
  });
}
