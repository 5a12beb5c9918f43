import type { FeatureCollection, Geometry, Position } from 'geojson';
import type { SourceSpecification, StyleSpecification } from 'maplibre-gl';
import type { Overlay } from '../data';
import { layerOf, LOOKS, type SourceName } from './looks';

/** The server draws local coordinates at 0°, 0°, where a degree is this long. */
const METRES_PER_DEGREE = 111_319.49;

/** From the bottom up. */
const RASTER_PAINTS = {
  base: { 'raster-opacity': 0.55, 'raster-saturation': -0.7 },
  hills: { 'raster-fade-duration': 0 },
  signal: { 'raster-opacity': 0.5, 'raster-fade-duration': 0 },
};

export interface BaseMap {
  tilesUrl: string;
  attribution: string;
}

export interface TileJson {
  tiles: string[];
  maxzoom: number;
  bounds?: [number, number, number, number];
  attribution?: string;
  vector_layers: { id: string }[];
}

export interface RasterTileJson extends Omit<TileJson, 'vector_layers'> {
  cellM: number;
  legend: { label: string; colour: string }[];
}

interface Rasters {
  baseMap: BaseMap | null;
  hills?: RasterTileJson;
  signal?: RasterTileJson;
}

export function onMap(geometry: Geometry, isLocal: boolean): Geometry {
  const toDegrees = (position: Position): Position => position.map((metres) => metres / METRES_PER_DEGREE);
  if (isLocal && geometry.type === 'Point')
    return { ...geometry, coordinates: toDegrees(geometry.coordinates) };
  if (isLocal && geometry.type === 'LineString')
    return { ...geometry, coordinates: geometry.coordinates.map(toDegrees) };
  return geometry;
}

function collection(geometries: Geometry[], isLocal: boolean): FeatureCollection {
  return {
    type: 'FeatureCollection',
    features: geometries.map((geometry) => ({
      type: 'Feature',
      properties: {},
      geometry: onMap(geometry, isLocal),
    })),
  };
}

export function mapStyle(
  tileSets: Partial<Record<SourceName, TileJson>>,
  { path = [], radioPath = [], problems = [] }: Overlay,
  isLocal: boolean,
  { baseMap, ...rasters }: Rasters,
): StyleSpecification {
  const sources: Record<string, SourceSpecification> = {
    path: { type: 'geojson', data: collection(path, isLocal) },
    radioPath: { type: 'geojson', data: collection(radioPath, isLocal) },
    problems: { type: 'geojson', data: collection(problems, isLocal) },
  };
  for (const [name, { tiles, maxzoom, bounds, attribution = '' }] of Object.entries(tileSets)) {
    sources[name] = { type: 'vector', tiles, maxzoom, attribution, ...(bounds && { bounds }) };
  }
  for (const [name, raster] of Object.entries(rasters)) {
    if (raster)
      sources[name] = {
        type: 'raster',
        tiles: raster.tiles,
        tileSize: 256,
        maxzoom: raster.maxzoom,
        bounds: raster.bounds,
      };
  }
  if (baseMap && !isLocal)
    sources.base = {
      type: 'raster',
      tiles: [baseMap.tilesUrl],
      tileSize: 256,
      maxzoom: 19,
      attribution: baseMap.attribution,
    };
  const isCovered = Boolean(tileSets.plan ?? tileSets.difference);
  const looks = LOOKS.filter(
    ({ source, layer, isInputOnly, hidesSignal }) =>
      !(isInputOnly && isCovered) &&
      !(hidesSignal && rasters.signal) &&
      (!layer || tileSets[source]?.vector_layers.some(({ id }) => id === layer)),
  );
  return {
    version: 8,
    sources,
    layers: [
      { id: 'ground', type: 'background', paint: { 'background-color': '#f7f8f6' } },
      ...Object.entries(RASTER_PAINTS).flatMap(([id, paint]) =>
        id in sources ? [{ id, type: 'raster', source: id, paint } as const] : [],
      ),
      ...looks.map(layerOf),
    ],
  };
}
