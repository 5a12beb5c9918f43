import { boxFromDisplay } from '../../planning/geometry/display.js';
import { SIGNAL_BANDS } from '../../planning/gis/signal-basis.js';
import type { SignalMap } from '../../planning/gis/signal-map.js';
import { withGdal } from '../readers/gdal.js';

/** A metadata item of each band's name says what it holds. `server` is a position in the item SERVERS, from 0. */
export function writeSignalGeoTiff(
  map: SignalMap,
  crs: string,
  attribution: string | null,
): Promise<Uint8Array> {
  const { columns, rows, servers } = map;
  const [west, south, east, north] = boxFromDisplay(crs, map.box);
  // ENVI is raw numbers under a text header, and is the plainest way to hand them to GDAL.
  const header = `ENVI\nsamples = ${columns}\nlines = ${rows}\nbands = ${SIGNAL_BANDS.length}\ndata type = 4\ninterleave = bsq\nbyte order = 0\nband names = {${SIGNAL_BANDS.join(', ')}}\n`;
  const values = Buffer.concat(SIGNAL_BANDS.map((band) => new Uint8Array(map[band].buffer)));
  return withGdal({ 'map.bin': values, 'map.hdr': header }, async (gdal) => {
    const [dataset] = (await gdal.open('/input/map.bin')).datasets;
    const options = [
      ...['-of', 'GTiff', '-co', 'COMPRESS=DEFLATE', '-a_nodata', 'nan', '-a_ullr', west, north, east, south],
      ...(crs === 'local' ? [] : ['-a_srs', 'EPSG:4326']),
      ...['-mo', `SERVERS=${JSON.stringify(servers)}`],
      ...SIGNAL_BANDS.flatMap((band) => ['-mo', `${band}=${map.basis.meanings[band]}`]),
      ...(attribution ? ['-mo', `ATTRIBUTION=${attribution}`] : []),
    ];
    const { local } = await gdal.gdal_translate(dataset, options.map(String), 'map');
    await gdal.close(dataset);
    return gdal.Module.FS.readFile(local);
  });
}
