import { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { noted, unreadable, type SourceLayer } from '../source.js';
import { decodeUnlessUnicode, guessNote, parseJson } from '../text.js';
import { withGdal, type Gdal, type GdalDataset } from './gdal.js';
import { geoJsonFeatures } from './geojson.js';
import { crsName, WGS84 } from './transform.js';

const AS_GEOJSON = [
  '-f',
  'GeoJSON',
  '-dim',
  'XY',
  '-nlt',
  'CONVERT_TO_LINEAR',
  '-lco',
  'COORDINATE_PRECISION=10',
];

export interface GdalSource {
  fileName: string;
  format: string;
  /** GDAL picks a driver by content. Any other than this would be a file in disguise. */
  driver: string | RegExp;
  /** By the names under which GDAL finds them. The first is opened, or its folder if it has one. */
  parts: Record<string, Uint8Array | string>;
  openOptions?: string[];
  config?: Record<string, string>;
  /** For text that GDAL hands on undecoded, as from a MapInfo file whose character set is Neutral. */
  encoding?: string;
}

/** This GDAL leaves a MIF file's system out of its summary, but hands it on to a copy. */
async function copiedWkt(gdal: Gdal, dataset: GdalDataset): Promise<string | undefined> {
  const [copy] = (await gdal.open((await gdal.ogr2ogr(dataset, ['-f', 'GPKG', '-limit', '0'], 'copy')).local))
    .datasets;
  await gdal.close(copy);
  return copy.info?.layers?.[0].geometryFields.at(0)?.coordinateSystem?.wkt;
}

/** In their own coordinates, east first. */
export function readGdalLayers({
  fileName,
  format,
  driver,
  parts,
  openOptions,
  config,
  encoding,
}: GdalSource): Promise<SourceLayer[]> {
  const read = withGdal(
    parts,
    async (gdal) => {
      const [dataset] = (await gdal.open(`/input/${Object.keys(parts)[0].split('/')[0]}`, openOptions))
        .datasets;
      try {
        if (!dataset.info?.driverShortName.match(driver)) throw new Error('It is in another format.');
        const layers: SourceLayer[] = [];
        for (const [index, { name, featureCount, geometryFields }] of (dataset.info.layers ?? []).entries()) {
          assertWithin('features', featureCount, fileName);
          const wkt =
            geometryFields.at(0)?.coordinateSystem?.wkt ??
            ('data.mif' in parts ? await copiedWkt(gdal, dataset) : undefined);
          const isPlaced = wkt !== undefined && !/^\w+\["Undefined|^ENGCRS/i.test(wkt);
          const sql = `SELECT * FROM "${name.replaceAll('"', '""')}"`;
          const bytes = gdal.Module.FS.readFile(
            (await gdal.ogr2ogr(dataset, [...AS_GEOJSON, '-sql', sql], `layer${index}`)).local,
          );
          assertWithin('unpackedBytes', bytes.length, fileName);
          const { text, guessed } = decodeUnlessUnicode(bytes, encoding);
          const features = geoJsonFeatures(parseJson(Buffer.from(text), fileName, guessed), fileName);
          const remarks = guessNote(guessed).map(noted);
          if (features.length < featureCount) throw new Error('Some features were not read.');
          layers.push({
            name,
            crs: !isPlaced ? null : crsName(wkt) === WGS84 ? WGS84 : wkt,
            features,
            remarks,
          });
        }
        return layers;
      } finally {
        await gdal.close(dataset);
      }
    },
    config,
  );
  return read.catch((error: unknown) => {
    throw error instanceof InputError
      ? error
      : unreadable(
          fileName,
          `cannot be read as ${format}. It may be damaged or cut short, or rest on files that were not given.`,
        );
  });
}
