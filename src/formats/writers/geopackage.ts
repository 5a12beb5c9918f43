import { InputError } from '../../planning/input-error.js';
import { withGdal } from '../readers/gdal.js';
import { featureCollection, type Drawn } from './geojson.js';

/** A table for each layer, with the credit in its description. */
export function writeGeoPackage({ layers, attribution }: Drawn): Promise<Uint8Array> {
  const files = Object.fromEntries(
    Object.entries(layers).map(([name, features]) => [
      `${name}.geojson`,
      JSON.stringify(featureCollection(features)),
    ]),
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
