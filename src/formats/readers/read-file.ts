import { gunzipSync } from 'node:zlib';
import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import { parseScenario } from '../../planning/scenario/validate.js';
import type { ImportOptions } from '../import/options.js';
import { assertWithin, IMPORT_LIMITS } from '../limits.js';
import type { OsmData } from '../osm/osm-data.js';
import { unreadable, type SourceFile, type SourceLayer } from '../source.js';
import { decodeText, parseJson } from '../text.js';
import { PATTERN_NAME, readPattern, type PatternFile } from './antenna-pattern.js';
import { readCsv } from './csv.js';
import { isShapefile, readGeoPackage, readShapefile } from './gdal-layers.js';
import { readGeoJson } from './geojson.js';
import { readKml } from './kml.js';
import { isOfds, readOfds } from './ofds.js';
import { isOsmPbf, readOsmPbf } from './osm-pbf.js';
import { readOsmXml } from './osm-xml.js';
import { asciiRaster, binaryRaster, isRasterSidecar, RASTER_NAME, type RasterFile } from './raster.js';
import { readXlsx } from './xlsx.js';
import { unzip } from './zip.js';

export interface FileContent {
  format: string;
  layers: SourceLayer[];
  osm?: OsmData;
  scenario?: ScenarioFile;
  rasters?: RasterFile[];
  patterns?: PatternFile[];
  notes?: string[];
}

type ReadOptions = Pick<ImportOptions, 'crs' | 'columns' | 'encoding'>;

const startsWith = ({ bytes }: SourceFile, magic: string): boolean =>
  Buffer.from(bytes.subarray(0, magic.length)).toString('latin1') === magic;

async function readZip(file: SourceFile, options: ReadOptions): Promise<FileContent> {
  const entries = unzip(file);
  if (entries.some(({ name }) => name === 'xl/workbook.xml')) {
    const { layers, otherSheets } = await readXlsx(file.name, entries, options.columns ?? {});
    return {
      format: 'XLSX',
      layers,
      notes: otherSheets.map((sheet) => `The sheet "${sheet}" has no coordinates, and was left out.`),
    };
  }
  const contents: FileContent[] = [];
  // The pictures in a KMZ are its icons and overlays.
  const isKmz = entries.some(({ name }) => /\.kml$/i.test(name));
  const isGrid = ({ name }: SourceFile): boolean => !isKmz && RASTER_NAME.test(name);
  for (const entry of entries) {
    if (/\.shp$/i.test(entry.name) && isShapefile(entry))
      contents.push({
        format: 'Shapefile',
        layers: await readShapefile(entry, entries, Boolean(options.crs)),
      });
    else if (
      [/\.(kml|gpkg|geojson|csv)$/i, PATTERN_NAME].some((ending) => ending.test(entry.name)) ||
      isGrid(entry)
    )
      contents.push(await readUnpacked(entry, entries, options));
  }
  if (contents.length === 0)
    throw unreadable(
      file.name,
      'is a zip file with no Shapefile, KML, GeoPackage, GeoJSON, CSV, XLSX, elevation or antenna content.',
    );
  const format = [...new Set(contents.map((content) => content.format))].join(', ');
  return {
    format,
    layers: contents.flatMap(({ layers }) => layers),
    rasters: contents.flatMap(({ rasters }) => rasters ?? []),
    patterns: contents.flatMap(({ patterns }) => patterns ?? []),
    notes: contents.flatMap(({ notes }) => notes ?? []),
  };
}

function readJson(text: string, name: string): FileContent {
  const document = parseJson(Buffer.from(text), name);
  if (typeof document === 'object' && document && 'format' in document && 'sites' in document)
    return { format: 'Scenario', layers: [], scenario: parseScenario(document) };
  return isOfds(document)
    ? { format: 'OFDS', layers: readOfds(document, name) }
    : { format: 'GeoJSON', layers: [readGeoJson(document, name)] };
}

const rasterContent = (raster: RasterFile): FileContent => ({
  format: raster.format,
  layers: [],
  rasters: [raster],
});

async function readUnpacked(
  file: SourceFile,
  siblings: readonly SourceFile[],
  options: ReadOptions,
): Promise<FileContent> {
  const { name } = file;
  const raster = binaryRaster(file, siblings);
  if (raster) return rasterContent(raster);
  if (startsWith(file, 'SQLite format 3\0'))
    return { format: 'GeoPackage', layers: await readGeoPackage(file, Boolean(options.crs)) };
  if (isOsmPbf(file)) return { format: 'OSM PBF', layers: [], osm: readOsmPbf(file) };
  if (startsWith(file, '\xd0\xcf\x11\xe0'))
    throw unreadable(name, 'is an old or password-protected Excel file. Save it as XLSX or CSV.');
  const { text, guessed } = decodeText(file.bytes, options.encoding);
  const start = text.slice(0, 4096).trimStart();
  if (text.trim() === '') throw unreadable(name, 'is empty.');
  if (/^</.test(start)) {
    if (/<(\w+:)?kml[\s>]/.test(start)) return { format: 'KML', layers: readKml(file) };
    if (/<osm[\s>]/.test(start)) return { format: 'OSM XML', layers: [], osm: readOsmXml(file) };
    throw unreadable(name, 'is XML, but neither KML nor OSM.', 'UNKNOWN_FORMAT');
  }
  if (start.includes('\0'))
    throw unreadable(
      name,
      'is in none of the formats read: GeoJSON, GeoPackage, zipped Shapefile, KML, KMZ, CSV, XLSX, OSM, OFDS, GeoTIFF, SRTM, ESRI ASCII grid, MSI and .ant.',
      'UNKNOWN_FORMAT',
    );
  const grid = asciiRaster(file, siblings, text);
  if (grid) return rasterContent(grid);
  const pattern = readPattern(text, name);
  if (pattern) return { format: pattern.format, layers: [], patterns: [pattern], notes: pattern.notes };
  const content = /^[{[]/.test(start)
    ? readJson(text, name)
    : { format: 'CSV', layers: [readCsv(text, name, options.columns ?? {})] };
  return {
    ...content,
    notes: guessed
      ? [`It is not valid Unicode, and was read as ${guessed}. If names look wrong, give --encoding.`]
      : [],
  };
}

function gunzipped({ name, bytes }: SourceFile): SourceFile {
  try {
    return {
      name: name.replace(/\.gz$/i, ''),
      bytes: gunzipSync(bytes, { maxOutputLength: IMPORT_LIMITS.unpackedBytes }),
    };
  } catch (error) {
    if (error instanceof RangeError) assertWithin('unpackedBytes', Infinity, name);
    throw unreadable(name, 'is a damaged gzip file.');
  }
}

/** Whether it belongs to a Shapefile or a raster among `siblings`, and is read with that. */
export function isSidecar(file: SourceFile, siblings: readonly SourceFile[]): boolean {
  const { name } = file;
  if (isRasterSidecar(file, siblings)) return true;
  const mainName = name.replace(/\.(shx|dbf|prj|cpg|sb[nx]|qix|qmd|qpj|shp\.xml)$/i, '.shp').toLowerCase();
  return mainName !== name.toLowerCase() && siblings.some((other) => other.name.toLowerCase() === mainName);
}

/** Tells the format by the content, whatever the name says. */
export async function readFile(
  file: SourceFile,
  siblings: readonly SourceFile[],
  options: ReadOptions,
): Promise<FileContent> {
  assertWithin('fileBytes', file.bytes.length, file.name);
  if (isShapefile(file))
    return { format: 'Shapefile', layers: await readShapefile(file, siblings, Boolean(options.crs)) };
  if (startsWith(file, 'PK\x03\x04')) return readZip(file, options);
  return readUnpacked(startsWith(file, '\x1f\x8b') ? gunzipped(file) : file, siblings, options);
}
