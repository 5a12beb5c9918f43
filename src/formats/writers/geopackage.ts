import { LAYERS, type FieldType, type FieldValue, type MapFeature } from '../../planning/gis/layers.js';
import { InputError } from '../../planning/input-error.js';
import { withGdal } from '../readers/gdal.js';
import { featureCollection, geoJsonFeature, type Drawn } from './geojson.js';

const SAMPLES: Record<FieldType, FieldValue> = { String: 'text', Number: 0.5, Integer: 1, Boolean: true };

/** GDAL types GeoJSON by its values, so feature 0 has one of each field's type. It is left out of the copy. */
function typedCollection(layer: string, features: readonly MapFeature[]): string {
  const properties = Object.fromEntries(
    Object.entries(LAYERS[layer].fields).map(([name, type]) => [name, SAMPLES[type]]),
  );
  const collection = featureCollection(features);
  return JSON.stringify({
    ...collection,
    features: [geoJsonFeature({ ...features[0], properties }, 0), ...collection.features],
  });
}

/** A table for each layer, with the credit in its description. */
export function writeGeoPackage({ layers, attribution }: Drawn): Promise<Uint8Array> {
  const files = Object.fromEntries(
    Object.entries(layers).map(([name, features]) => [`${name}.geojson`, typedCollection(name, features)]),
  );
  if (Object.keys(files).length === 0)
    throw new InputError({ code: 'NO_PLAN', message: 'The plan has no features to write.' });
  return withGdal(files, async (gdal) => {
    let path = '';
    for (const name of Object.keys(layers)) {
      // Without the option, an id such as "2024-01-05" would become a date.
      const [dataset] = (await gdal.open(`/input/${name}.geojson`, ['DATE_AS_STRING=YES'])).datasets;
      const options = [
        '-f',
        'GPKG',
        '-where',
        'FID > 0',
        '-nln',
        name,
        ...(path ? ['-update'] : []),
        ...(attribution ? ['-lco', `DESCRIPTION=${attribution}`] : []),
      ];
      path = (await gdal.ogr2ogr(dataset, options, 'plan')).local;
      await gdal.close(dataset);
    }
    return gdal.Module.FS.readFile(path);
  });
}
