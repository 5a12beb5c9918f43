import iconv from 'iconv-lite';
import { siblingOf, stemOf, unreadable, type SourceFile } from '../source.js';
import type { FileContent } from './file-content.js';
import { decodeText, guessNote, unicodeText } from '../text.js';
import { readGdalLayers } from './gdal-layers.js';

const SHAPEFILE_MAGIC = '0,0,39,10';
const LANGUAGE_DRIVER_OFFSET = 29;
/** A dBASE header's marks. 87, "the system's", is written whatever the text is, and says nothing. */
const CODE_PAGES: Record<number, number | undefined> = {
  1: 437,
  2: 850,
  3: 1252,
  19: 932,
  38: 866,
  77: 936,
  78: 949,
  79: 950,
  80: 874,
  88: 1252,
  89: 1252,
  100: 852,
  101: 866,
  102: 865,
  106: 737,
  107: 857,
  120: 950,
  121: 949,
  122: 936,
  123: 932,
  124: 874,
  125: 1255,
  126: 1256,
  200: 1250,
  201: 1251,
  202: 1254,
  203: 1253,
  204: 1257,
};

export function isShapefile({ bytes }: SourceFile): boolean {
  return bytes.subarray(0, 4).join() === SHAPEFILE_MAGIC;
}

/** A .cpg holds "UTF-8", "1251", "ANSI 1251" or "88592". */
function statedEncoding(cpg: Uint8Array | undefined): string | undefined {
  const name = Buffer.from(cpg ?? [])
    .toString()
    .trim()
    .replace(/^(ANSI|OEM)\s*/i, '')
    .replace(/^8859-?/, 'ISO-8859-')
    .replace(/^65001$/, 'UTF-8');
  return name && iconv.encodingExists(name) ? name : undefined;
}

/** `siblings` are the files that came with it. */
export async function readShapefile(
  shp: SourceFile,
  siblings: readonly SourceFile[],
  encoding?: string,
): Promise<FileContent> {
  const [shx, dbf, prj, cpg] = ['shx', 'dbf', 'prj', 'cpg'].map((ending) => siblingOf(shp, siblings, ending));
  if (!shx)
    throw unreadable(shp.name, 'lacks its .shx file. Give it together with its .shx, .dbf and .prj files.');
  const parts = {
    'data.shp': shp.bytes,
    'data.shx': shx,
    ...(dbf && { 'data.dbf': dbf }),
    ...(prj && { 'data.prj': prj }),
  };
  // As Latin-1, each byte comes through as one character, to be decoded here by any code page.
  const [layer] = await readGdalLayers({
    fileName: shp.name,
    format: 'a Shapefile',
    driver: 'ESRI Shapefile',
    parts,
    openOptions: ['ENCODING=ISO-8859-1'],
  });
  const isBeyondAscii = (text: unknown): text is string =>
    typeof text === 'string' && /[\x80-\xff]/.test(text);
  const sample = Buffer.from(
    [
      ...new Set(
        layer.features.flatMap(({ properties }) => Object.entries(properties).flat().filter(isBeyondAscii)),
      ),
    ].join(' '),
    'latin1',
  );
  const marked = CODE_PAGES[dbf?.[LANGUAGE_DRIVER_OFFSET] ?? 0];
  const known =
    unicodeText(sample) !== null
      ? 'UTF-8'
      : (encoding ?? statedEncoding(cpg)?.replace(/^UTF-?8$/i, '') ?? (marked && `cp${marked}`)) || undefined;
  const { guessed } = decodeText(sample, known);
  const codePage = known ?? guessed?.split(' ')[0] ?? 'UTF-8';
  const decoded = <Value>(value: Value): Value | string =>
    isBeyondAscii(value) ? iconv.decode(Buffer.from(value, 'latin1'), codePage) : value;
  for (const feature of sample.length > 0 ? layer.features : [])
    feature.properties = Object.fromEntries(
      Object.entries(feature.properties).map(([name, value]) => [decoded(name), decoded(value)]),
    );
  const notes = [
    ...guessNote(guessed),
    ...(dbf ? [] : ['It lacks its .dbf file, so its features have no ids or attributes.']),
  ];
  return { format: 'Shapefile', layers: [{ ...layer, name: stemOf(shp.name) }], notes };
}
