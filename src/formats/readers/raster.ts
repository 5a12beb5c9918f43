import { InputError } from '../../planning/input-error.js';
import { FOOT_M } from '../import/units.js';
import { assertWithin } from '../limits.js';
import { siblingOf, unreadable, type SourceFile } from '../source.js';
import { decodeText } from '../text.js';
import { withGdal, type Gdal, type GdalDataset } from './gdal.js';

const TIFF_MAGIC = /^(II[*+]\0|MM\0[*+])/;
const HGT_CORNER = /[NS]\d\d[EW]\d{3}/i;
/** In cells: at 3 seconds of arc, at 1, and at 1 by 2 as north of 50°. */
const HGT_SIZES = [1201 ** 2, 3601 ** 2, 1801 * 3601];
/** Below the Dead Sea's shore and above Everest, a value is a mark for a void, declared or not. */
const [LOWEST_M, HIGHEST_M] = [-500, 9000];

/** An elevation raster that has not been opened yet. */
export interface RasterFile {
  name: string;
  format: string;
  /** Under the names by which GDAL finds them, the raster first. */
  parts: Record<string, Uint8Array | string>;
  /** The text of a .prj beside it. */
  projection: string;
}

export interface Raster extends RasterFile {
  columns: number;
  rows: number;
  /** GDAL's: x = t0 + t1 column + t2 row and y = t3 + t4 column + t5 row, from the corner. */
  transform: number[];
  /** As GDAL reads one; empty if the file states none. */
  crs: string;
  /** Of its heights; null if the file states none. */
  unitM: number | null;
  noData: number;
}

/** A rectangle of a raster's cells, and the size that it is read at. */
export interface RasterWindow {
  cells: [left: number, top: number, columns: number, rows: number];
  size: [columns: number, rows: number];
}

const baseOf = (name: string): string => name.toLowerCase().replace(/\.[^./]*$/, '');

export function isRasterSidecar({ name }: SourceFile, siblings: readonly SourceFile[]): boolean {
  const base = /^(.*)\.(prj|tfw|tifw|aux\.xml|ovr)$/.exec(name.toLowerCase())?.[1];
  return (
    base !== undefined &&
    siblings.some(
      (other) =>
        /\.(tiff?|asc|hgt|txt|grd)$/i.test(other.name) &&
        [other.name.toLowerCase(), baseOf(other.name)].includes(base),
    )
  );
}

function rasterFile(
  file: SourceFile,
  siblings: readonly SourceFile[],
  format: string,
  partName: string,
  content: Uint8Array | string,
): RasterFile {
  const sidecars = {
    'data.tfw': siblingOf(file, siblings, 'tfw') ?? siblingOf(file, siblings, 'tifw'),
    [`${partName}.aux.xml`]: siblingOf(file, siblings, 'aux.xml'),
  };
  const prj = siblingOf(file, siblings, 'prj');
  const projection = prj ? decodeText(prj).text.trim() : '';
  const present = Object.entries(sidecars).filter(
    (entry): entry is [string, Uint8Array] => entry[1] !== undefined,
  );
  const parts = {
    [partName]: content,
    ...Object.fromEntries(present),
    ...(projection && { 'data.prj': projection }),
  };
  return { name: file.name, format, parts, projection };
}

/** Null for a file that is neither a TIFF nor an SRTM tile. */
export function binaryRaster(file: SourceFile, siblings: readonly SourceFile[]): RasterFile | null {
  const { name, bytes } = file;
  if (TIFF_MAGIC.test(Buffer.from(bytes.subarray(0, 4)).toString('latin1')))
    return rasterFile(file, siblings, 'GeoTIFF', 'data.tif', bytes);
  if (!/\.hgt$/i.test(name)) return null;
  const corner = HGT_CORNER.exec(name.replace(/^.*[\\/]/, ''))?.[0];
  if (!corner)
    throw unreadable(name, 'is placed by its name alone, which must hold its corner, as in N49E011.hgt.');
  if (!HGT_SIZES.includes(bytes.length / 2))
    throw unreadable(name, 'does not have the size of an SRTM tile. It may be cut short.');
  return rasterFile(file, [], 'SRTM', `${corner.toUpperCase()}.hgt`, bytes);
}

/** Null for text that is not an ESRI ASCII grid. */
export function asciiRaster(
  file: SourceFile,
  siblings: readonly SourceFile[],
  text: string,
): RasterFile | null {
  const [columns, rows] = ['ncols', 'nrows'].map((key) =>
    Number(new RegExp(`^\\s*${key}\\s+(\\d+)\\s*$`, 'im').exec(text.slice(0, 1000))?.[1]),
  );
  if (!(columns * rows >= 0)) return null;
  assertWithin('rasterCells', columns * rows, file.name);
  // GDAL reads a word as 0, which would be sea level, and only as far as it is asked to.
  const whole = text.replace('\x1a', '');
  const body = whole.replace(/^(\s*(ncols|nrows|[xy]llc\w+|cellsize|d[xy]|nodata_value)\s+\S+)+/i, '');
  const stray = /(?<!\S)(?!(?:[-+]?[\d.,]+(?:e[-+]?\d+)?|-?nan|null)(?!\S))\S{1,20}/i.exec(body);
  if (stray) throw unreadable(file.name, `has "${stray[0]}" among its heights, which is not a number.`);
  let count = 0;
  for (const value = /\S+/g; value.test(body);) count++;
  if (count !== columns * rows)
    throw unreadable(file.name, `has ${count} heights, but its header promises ${columns} × ${rows}.`);
  const header = text
    .slice(0, whole.length - body.length)
    .trim()
    .replace(/\s*[\r\n]\s*/g, '\n');
  return rasterFile(
    file,
    siblings,
    'ESRI ASCII grid',
    'data.asc',
    `${header}\n${body.trim().replace(/nan|null/gi, '-99999')}\n`,
  );
}

function withDataset<T>(
  raster: RasterFile,
  work: (gdal: Gdal, dataset: GdalDataset) => Promise<T>,
): Promise<T> {
  return withGdal(raster.parts, async (gdal) => {
    const [main] = Object.keys(raster.parts);
    const [dataset] = (await gdal.open(`/input/${main}`, main.endsWith('.asc') ? ['DATATYPE=Float32'] : []))
      .datasets;
    try {
      return await work(gdal, dataset);
    } finally {
      await gdal.close(dataset);
    }
  }).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    const cure =
      raster.format === 'GeoTIFF' ? ', or packed with ZSTD or LERC: save it with DEFLATE or LZW' : '';
    throw unreadable(
      raster.name,
      `cannot be read as ${raster.format}. It may be damaged or cut short${cure}.`,
    );
  });
}

export function unitInMetres(unit: string): number | null {
  if (/survey|us.?f|f\w*.?us/i.test(unit)) return 1200 / 3937;
  if (/^(ft|f(oo|ee)t|international f)/i.test(unit)) return FOOT_M;
  return /^(m|met(er|re)s?)$/i.test(unit)
    ? 1
    : /^(cm|centimet)/i.test(unit)
      ? 0.01
      : /^(dm|decimet)/i.test(unit)
        ? 0.1
        : null;
}

/** Reads the header alone. */
export function openRaster(file: RasterFile): Promise<Raster> {
  return withDataset(file, async (gdal, dataset) => {
    const { size, geoTransform, coordinateSystem, bands } = await gdal.gdalinfo(dataset);
    assertWithin('rasterCells', size[0] * size[1], file.name);
    if (bands.some(({ colorInterpretation = '' }) => /Red|Palette/.test(colorInterpretation)))
      throw unreadable(file.name, 'is a picture in colours, and holds no heights.');
    if (!geoTransform)
      throw unreadable(file.name, 'does not say where it lies. Give a GeoTIFF, or add its .tfw file.');
    const wkt = coordinateSystem?.wkt ?? '';
    const crs =
      wkt && !/^ENGCRS|^\w+\["Undefined/i.test(wkt)
        ? wkt
        : /^\w+\[/.test(file.projection)
          ? file.projection
          : '';
    const verticalUnit =
      /VERT_?CR?S\[.*?UNIT\["(.*?)"/s.exec(crs + file.projection)?.[1] ??
      /^Zunits\s+(\w+)/im.exec(file.projection)?.[1];
    const unitM = unitInMetres(bands[0].unit ?? '') ?? unitInMetres(verticalUnit ?? '');
    const { noDataValue = NaN, scale = 1, offset = 0 } = bands[0];
    const noData = scale === 1 && offset === 0 ? Math.fround(Number(noDataValue)) : Number(noDataValue);
    return { ...file, columns: size[0], rows: size[1], transform: geoTransform, crs, unitM, noData };
  });
}

/** By rows, with NaN for a void. A window that is read smaller is thinned, so that no void is mixed into a height. */
export function readHeightsM(
  raster: Raster,
  { cells, size }: RasterWindow,
  unitM: number,
): Promise<Float32Array> {
  return withDataset(raster, async (gdal, dataset) => {
    const options = [
      '-of',
      'ENVI',
      '-ot',
      'Float32',
      '-b',
      1,
      '-unscale',
      '-srcwin',
      ...cells,
      '-outsize',
      ...size,
    ];
    const { local } = await gdal.gdal_translate(dataset, options.map(String), 'heights');
    const values = new Float32Array(gdal.Module.FS.readFile(local).slice().buffer, 0, size[0] * size[1]);
    return values.map((value) =>
      value !== raster.noData && value * unitM > LOWEST_M && value * unitM < HIGHEST_M ? value * unitM : NaN,
    );
  });
}
