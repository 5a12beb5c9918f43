// The formats that GDAL reads with little help.
import { siblingOf, stemOf, unreadable, type SourceFile } from '../source.js';
import type { FileContent } from './file-content.js';
import { readGdalLayers, type GdalSource } from './gdal-layers.js';
import { decodeXml } from './xml.js';

async function contentOf(source: GdalSource, layerName?: string): Promise<FileContent> {
  const layers = await readGdalLayers(source);
  return {
    format: source.format,
    layers: layerName ? layers.map((layer) => ({ ...layer, name: layerName })) : layers,
  };
}

function partsOf(
  file: SourceFile,
  siblings: readonly SourceFile[],
  endings: readonly string[],
): Record<string, Uint8Array> {
  const found = endings.map((ending) => [`data.${ending}`, siblingOf(file, siblings, ending)] as const);
  return Object.fromEntries(
    found.filter((entry): entry is [`data.${string}`, Uint8Array] => entry[1] !== undefined),
  );
}

/** GDAL gets decoded text as UTF-8, whatever its file declared. */
const declaredUtf8 = (xml: string): string => xml.replace(/^(<\?xml[^>]*encoding=["'])[\w-]+/, '$1UTF-8');

export const readGeoPackage = ({ name, bytes }: SourceFile): Promise<FileContent> =>
  contentOf({ fileName: name, format: 'GeoPackage', driver: /GPKG|SQLite/, parts: { 'data.gpkg': bytes } });

export const readFlatGeobuf = ({ name, bytes }: SourceFile): Promise<FileContent> =>
  contentOf(
    { fileName: name, format: 'FlatGeobuf', driver: 'FlatGeobuf', parts: { 'data.fgb': bytes } },
    stemOf(name),
  );

export function readGml(
  xml: string,
  file: SourceFile,
  siblings: readonly SourceFile[],
): Promise<FileContent> {
  const xsd = siblingOf(file, siblings, 'xsd');
  const parts = {
    'data.gml': declaredUtf8(xml),
    ...(xsd && { 'data.xsd': declaredUtf8(decodeXml({ ...file, bytes: xsd }).text) }),
  };
  return contentOf({
    fileName: file.name,
    format: 'GML',
    driver: 'GML',
    parts,
    openOptions: ['DOWNLOAD_SCHEMA=NO', 'WRITE_GFS=NO'],
  });
}

/** The points of routes and tracks are their vertices, and no sites. */
export async function readGpx(xml: string, fileName: string): Promise<FileContent> {
  const { format, layers } = await contentOf({
    fileName,
    format: 'GPX',
    driver: 'GPX',
    parts: { 'data.gpx': declaredUtf8(xml) },
  });
  return {
    format,
    layers: layers.filter(({ name, features }) => features.length > 0 && !name.endsWith('_points')),
  };
}

export function readMapInfo(
  file: SourceFile,
  siblings: readonly SourceFile[],
  { isInterchange, encoding }: { isInterchange: boolean; encoding?: string },
): Promise<FileContent> {
  const [main, ...endings] = isInterchange ? ['mif', 'mid'] : ['tab', 'dat', 'map', 'id', 'ind'];
  const parts = { [`data.${main}`]: file.bytes, ...partsOf(file, siblings, endings) };
  const hasColumns = !/^Columns\s+0/im.test(Buffer.from(file.bytes.subarray(0, 4096)).toString('latin1'));
  const lacking = endings.find((ending) => ending !== 'ind' && !parts[`data.${ending}`]);
  if (lacking && hasColumns)
    throw unreadable(file.name, `is a MapInfo file that lacks its .${lacking} file. Give them together.`);
  return contentOf(
    { fileName: file.name, format: 'MapInfo', driver: 'MapInfo File', parts, encoding },
    stemOf(file.name),
  );
}

/** `members` are the files of one .gdb folder. */
export function readGeodatabase(fileName: string, members: readonly SourceFile[]): Promise<FileContent> {
  const parts = members.map(
    ({ name, bytes }) => [`data.gdb/${name.replace(/^.*[\\/]/, '').replace(/[^\w.]/g, '_')}`, bytes] as const,
  );
  return contentOf({
    fileName,
    format: 'File Geodatabase',
    driver: 'OpenFileGDB',
    parts: Object.fromEntries(parts),
  });
}
