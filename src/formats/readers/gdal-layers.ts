import { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { stemOf, unreadable, type SourceFile, type SourceLayer } from '../source.js';
import { parseJson } from '../text.js';
import { withGdal } from './gdal.js';
import { geoJsonFeatures } from './geojson.js';

const SHAPEFILE_PARTS = ['shp', 'shx', 'dbf', 'prj', 'cpg'];
const SHAPEFILE_MAGIC = '0,0,39,10';

/** With `keepsCoordinates`, the user has named the coordinate system, so GDAL must not apply the file's. */
function readLayers(
  fileName: string,
  files: Record<string, Uint8Array>,
  kind: string,
  keepsCoordinates: boolean,
): Promise<SourceLayer[]> {
  return withGdal(files, async (gdal) => {
    const [dataset] = (await gdal.open(`/input/${Object.keys(files)[0]}`)).datasets;
    try {
      const layers: SourceLayer[] = [];
      for (const [index, { name, featureCount, geometryFields }] of (dataset.info?.layers ?? []).entries()) {
        assertWithin('features', featureCount, fileName);
        const wkt = geometryFields.at(0)?.coordinateSystem?.wkt;
        const isPlaced = !keepsCoordinates && wkt !== undefined && !/^\w+\["Undefined|^ENGCRS/i.test(wkt);
        const options = [
          '-f',
          'GeoJSON',
          '-dim',
          'XY',
          '-nlt',
          'CONVERT_TO_LINEAR',
          '-lco',
          'COORDINATE_PRECISION=10',
          ...(isPlaced ? ['-t_srs', 'EPSG:4326'] : []),
        ];
        const { local } = await gdal.ogr2ogr(
          dataset,
          [...options, '-sql', `SELECT * FROM "${name.replaceAll('"', '""')}"`],
          `layer${index}`,
        );
        const bytes = gdal.Module.FS.readFile(local);
        assertWithin('unpackedBytes', bytes.length, fileName);
        const features = geoJsonFeatures(parseJson(bytes, fileName), fileName);
        if (features.length < featureCount) throw new Error('Some features were not read.');
        layers.push({ name, crs: isPlaced ? 'EPSG:4326' : null, features });
      }
      return layers;
    } finally {
      await gdal.close(dataset);
    }
  }).catch((error: unknown) => {
    throw error instanceof InputError
      ? error
      : unreadable(fileName, `cannot be read as a ${kind}. It may be damaged or cut short.`);
  });
}

export function readGeoPackage(
  { name, bytes }: SourceFile,
  keepsCoordinates: boolean,
): Promise<SourceLayer[]> {
  return readLayers(name, { 'data.gpkg': bytes }, 'GeoPackage', keepsCoordinates);
}

export function isShapefile({ bytes }: SourceFile): boolean {
  return bytes.subarray(0, 4).join() === SHAPEFILE_MAGIC;
}

/** `siblings` are the other entries of the zip. */
export async function readShapefile(
  shp: SourceFile,
  siblings: readonly SourceFile[],
  keepsCoordinates: boolean,
): Promise<SourceLayer[]> {
  const base = shp.name.toLowerCase().replace(/\.shp$/, '');
  const parts = SHAPEFILE_PARTS.map((ending) =>
    siblings.find(({ name }) => name.toLowerCase() === `${base}.${ending}`),
  );
  if (!parts[1])
    throw unreadable(shp.name, 'lacks its .shx file. Give it together with its .shx, .dbf and .prj files.');
  const files = Object.fromEntries(
    SHAPEFILE_PARTS.flatMap((ending, index) =>
      parts[index] ? [[`data.${ending}`, parts[index].bytes]] : [],
    ),
  );
  return (await readLayers(shp.name, files, 'Shapefile', keepsCoordinates)).map((layer) => ({
    ...layer,
    name: stemOf(shp.name),
  }));
}
