import { groupBy, sumOf } from '../../planning/collections.js';
import { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { leftOut, unreadable, type SourceFile } from '../source.js';
import type { FileContent } from './file-content.js';
import { decompressed } from './compressed.js';
import { readGeodatabase } from './gdal-formats.js';
import { isRasterSidecar } from './raster.js';
import { readPlainFile, type ReadOptions } from './read-plain-file.js';
import { unknownFormat } from './unread-formats.js';
import { readOds, readXlsx } from './workbook.js';
import { isZip, unzip } from './zip.js';

/** A zip of zips is usual for tiles and layers. */
const DEEPEST_ZIP = 3;
/** The endings of the files that go with one of each ending. */
const SIDECARS = {
  shp: /\.(shx|dbf|prj|cpg|sb[nx]|qix|qmd|qpj|shp\.xml)$/i,
  tab: /\.(dat|map|id|ind)$/i,
  mif: /\.mid$/i,
  gml: /\.(xsd|gfs)$/i,
};
/** A member with one of these endings was meant as data, so damage to it stops the import. */
const DATA_NAME =
  /\.(shp|kml|kmz|gpkg|geojsonl?|csv|xlsx|ods|dxf|tab|mif|gml|gpx|fgb|osm|pbf|zip|tiff?|asc|hgt|msi|ant)$/i;
const GEODATABASE = /^(.*\.gdb)[\\/][^\\/]+$/i;

/** Whether it belongs to another of `siblings`, and is read with that. */
export function isSidecar(file: SourceFile, siblings: readonly SourceFile[]): boolean {
  const mainNames = Object.entries(SIDECARS).flatMap(([main, ending]) =>
    ending.test(file.name) ? file.name.replace(ending, `.${main}`).toLowerCase() : [],
  );
  return (
    mainNames.some((name) => siblings.some((other) => other.name.toLowerCase() === name)) ||
    isRasterSidecar(file, siblings)
  );
}

/** What the zips of one file have unpacked to so far. */
interface Unpacking {
  options: ReadOptions;
  bytes: number;
}

function merged(fileName: string, contents: readonly FileContent[]): FileContent {
  const only = <Key extends 'osm' | 'scenario'>(key: Key, what: string): FileContent[Key] => {
    const [first, second] = contents.filter((content) => content[key]);
    if (second) throw unreadable(fileName, `holds more than one ${what}. Give one at a time.`);
    return first?.[key];
  };
  return {
    format: [...new Set(contents.map(({ format }) => format).filter(Boolean))].join(', '),
    layers: contents.flatMap(({ layers }) => layers),
    osm: only('osm', 'OpenStreetMap extract'),
    scenario: only('scenario', 'scenario file'),
    rasters: contents.flatMap(({ rasters }) => rasters ?? []),
    patterns: contents.flatMap(({ patterns }) => patterns ?? []),
    notes: contents.flatMap(({ notes }) => notes ?? []),
    remarks: contents.flatMap(({ remarks }) => remarks ?? []),
  };
}

const skipped = (message: string): FileContent => ({ format: '', layers: [], remarks: [leftOut(message)] });

async function readMember(
  member: SourceFile,
  members: readonly SourceFile[],
  unpacking: Unpacking,
  depth: number,
): Promise<FileContent> {
  try {
    const content = await readAny(member, members, unpacking, depth);
    // A KMZ's main file is always doc.kml.
    const folders = member.name
      .replace(/\.[^./]*$/, '')
      .split(/[\\/]/)
      .filter((name) => !['', '..', '.', 'doc'].includes(name));
    const layers = content.layers.map((layer) => ({
      ...layer,
      member: member.name,
      parents: [...folders, ...(layer.parents ?? [])],
    }));
    return { ...content, layers, notes: content.notes?.map((note) => `${member.name}: ${note}`) };
  } catch (error) {
    if (!(error instanceof InputError) || error.code === 'LIMIT_EXCEEDED') throw error;
    const isNoData =
      ['NO_COORDINATES', 'UNKNOWN_FORMAT'].includes(error.code) ||
      !DATA_NAME.test(member.name) ||
      member.bytes.length === 0;
    if (!isNoData) throw error;
    return skipped(
      `${member.name} was left out: ${error.problems[0].message.replace(/ (The formats are|Name them with) .*/, '')}`,
    );
  }
}

async function readZip(file: SourceFile, unpacking: Unpacking, depth: number): Promise<FileContent> {
  if (depth > DEEPEST_ZIP)
    throw unknownFormat(file.name, `a zip file within ${DEEPEST_ZIP} others`, 'Unpack it.');
  const entries = unzip(file, unpacking.bytes);
  unpacking.bytes += sumOf(entries, ({ bytes }) => bytes.length);
  const has = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  const choices = unpacking.options.columns ?? {};
  if (has('xl/workbook.xml')) return readXlsx(file.name, entries, choices);
  if (has('content.xml') && has('META-INF/manifest.xml')) return readOds(file.name, entries, choices);
  if (has('[Content_Types].xml')) throw unknownFormat(file.name, 'an Office file that is no XLSX workbook');
  const isBareGeodatabase = has('a00000001.gdbtable');
  const byGeodatabase = groupBy(entries, ({ name }) =>
    isBareGeodatabase ? file.name : GEODATABASE.exec(name)?.[1],
  );
  const members = byGeodatabase.get(undefined) ?? [];
  const isKmz = members.some(({ name }) => /\.kml$/i.test(name));
  const contents: FileContent[] = [];
  for (const [folder, own] of byGeodatabase) if (folder) contents.push(await readGeodatabase(folder, own));
  for (const member of members.filter((one) => !isSidecar(one, members))) {
    const isOverlay = isKmz && /\.tiff?$/i.test(member.name);
    contents.push(
      isOverlay
        ? skipped(`${member.name} is a picture of the KML, and was left out.`)
        : await readMember(member, members, unpacking, depth),
    );
  }
  const content = merged(file.name, contents);
  if (content.format) return content;
  const causes = content.remarks?.slice(0, 5).map(({ message }) => message) ?? [];
  throw unreadable(
    file.name,
    ['is a zip file with nothing that can be read.', ...causes].join(' '),
    depth > 1 ? 'UNKNOWN_FORMAT' : undefined,
  );
}

function readAny(
  packed: SourceFile,
  siblings: readonly SourceFile[],
  unpacking: Unpacking,
  depth: number,
): Promise<FileContent> {
  const file = decompressed(packed);
  if (file !== packed) assertWithin('unpackedBytes', (unpacking.bytes += file.bytes.length), packed.name);
  return isZip(file) ? readZip(file, unpacking, depth + 1) : readPlainFile(file, siblings, unpacking.options);
}

/** Tells the format by the content, whatever the name says. */
export async function readFile(
  file: SourceFile,
  siblings: readonly SourceFile[],
  options: ReadOptions,
): Promise<FileContent> {
  assertWithin('fileBytes', file.bytes.length, file.name);
  return readAny(file, siblings, { options, bytes: 0 }, 0);
}
