// Picks the reader for a file that is not packed.
import { parseScenario } from '../../planning/validate.js';
import type { ImportOptions } from '../import/options.js';
import { unreadable, type SourceFile } from '../source.js';
import type { FileContent } from './file-content.js';
import { decodeText, guessNote, parseJson, type DecodedText } from '../text.js';
import { readPattern } from './antenna-pattern.js';
import { readCsv } from './csv.js';
import { readDxf } from './dxf.js';
import { readFlatGeobuf, readGeoPackage, readGml, readGpx, readMapInfo } from './gdal-formats.js';
import { isGeoJsonLines, readGeoJson, readGeoJsonLines } from './geojson.js';
import { readKml } from './kml.js';
import { isOfds, readOfds } from './ofds.js';
import { isOverpassJson, readOverpassJson } from './osm-json.js';
import { isOsmPbf, readOsmPbf } from './osm-pbf.js';
import { readOsmXml } from './osm-xml.js';
import { asciiRaster, binaryRaster, type RasterFile } from './raster.js';
import { isShapefile, readShapefile } from './shapefile.js';
import { refuseUnread, unknownFormat } from './unread-formats.js';
import { decodeXml } from './xml.js';

export type ReadOptions = Pick<ImportOptions, 'columns' | 'encoding'>;

/** Room for a licence or comments before what tells the format. */
const SNIFFED_CHARACTERS = 16_384;

const rasterContent = (raster: RasterFile): FileContent => ({
  format: raster.format,
  layers: [],
  rasters: [raster],
});

/** Also after comment lines or a Markdown fence, so that the error is JSON's and not a table's. */
const JSON_START = /^((\/\/|```).*\n\s*)*(\p{Cc}?\{|\[\s*[{[\]"\d])/u;

function readJson({ text, guessed }: DecodedText, name: string): FileContent {
  if (isGeoJsonLines(text)) return { format: 'GeoJSON lines', layers: [readGeoJsonLines(text, name)] };
  const document = parseJson(Buffer.from(text), name, guessed);
  if (typeof document === 'object' && document && 'format' in document && 'sites' in document)
    return { format: 'Scenario', layers: [], scenario: parseScenario(document) };
  if (isOverpassJson(document))
    return { format: 'Overpass JSON', layers: [], osm: readOverpassJson(document, name) };
  return isOfds(document)
    ? { format: 'OFDS', layers: readOfds(document, name) }
    : { format: 'GeoJSON', layers: [readGeoJson(document, name)] };
}

async function readXml(file: SourceFile, siblings: readonly SourceFile[], xml: string): Promise<FileContent> {
  const start = xml.slice(0, SNIFFED_CHARACTERS);
  if (/<(\w+:)?kml[\s>]/.test(start)) return readKml(xml, file.name);
  if (/<osm[\s>]/.test(start)) return { format: 'OSM XML', layers: [], osm: readOsmXml(xml, file.name) };
  if (/<gpx[\s>]/.test(start)) return readGpx(xml, file.name);
  if (start.includes('opengis.net/gml') && !/<(\w+:)?schema[\s>]/.test(start))
    return readGml(xml, file, siblings);
  throw unknownFormat(file.name, 'XML other than KML, GML, GPX or OSM');
}

async function readText(
  file: SourceFile,
  siblings: readonly SourceFile[],
  options: ReadOptions,
): Promise<FileContent> {
  const { name } = file;
  const { encoding } = options;
  const { text, guessed } = decodeText(file.bytes, encoding);
  const start = text.slice(0, SNIFFED_CHARACTERS).trimStart();
  if (text.trim() === '') throw unreadable(name, 'is empty.');
  if (start.startsWith('<')) {
    const xml = decodeXml(file, encoding);
    return { ...(await readXml(file, siblings, xml.text)), notes: guessNote(xml.guessed) };
  }
  if (start.slice(0, 4096).includes('\0')) throw unknownFormat(name);
  if (/^(999\s*\n.*\n\s*)*0\s*\nSECTION\b/.test(start.replaceAll('\r', ''))) return readDxf(file);
  if (/^!table/i.test(start)) return readMapInfo(file, siblings, { isInterchange: false, encoding });
  if (/^Version\s+\d+\s.*^Columns\s+\d/ims.test(start) && /^Version/i.test(start))
    return readMapInfo(file, siblings, { isInterchange: true, encoding });
  const grid = asciiRaster(file, siblings, text);
  if (grid) return rasterContent(grid);
  const pattern = readPattern(text, name);
  if (pattern) return { format: pattern.format, layers: [], patterns: [pattern], notes: pattern.notes };
  const content = JSON_START.test(start.replaceAll('\r', ''))
    ? readJson({ text, guessed }, name)
    : { format: 'CSV', layers: [readCsv(text, name, options.columns ?? {})] };
  return { ...content, notes: guessNote(guessed) };
}

export async function readPlainFile(
  file: SourceFile,
  siblings: readonly SourceFile[],
  options: ReadOptions,
): Promise<FileContent> {
  const start = Buffer.from(file.bytes.subarray(0, 16)).toString('latin1');
  if (isShapefile(file)) return readShapefile(file, siblings, options.encoding);
  const raster = binaryRaster(file, siblings);
  if (raster) return rasterContent(raster);
  if (start === 'SQLite format 3\0') return readGeoPackage(file);
  if (/^fgb.fgb/s.test(start)) return readFlatGeobuf(file);
  if (isOsmPbf(file)) return { format: 'OSM PBF', layers: [], osm: readOsmPbf(file) };
  refuseUnread(file);
  return readText(file, siblings, options);
}
