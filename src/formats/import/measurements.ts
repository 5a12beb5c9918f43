import type { Measurement } from '../../planning/calibration/samples.js';
import { InputError } from '../../planning/input-error.js';
import { canSend } from '../../planning/radio/terrain-losses.js';
import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import { counted, listed } from '../../planning/wording.js';
import { readFile } from '../readers/read-file.js';
import type { SourceFeature, SourceFile, SourceLayer } from '../source.js';
import { findNamed } from './columns.js';
import { columnNames } from './layer-fields.js';
import { MEASUREMENT_NAMES, type MeasurementField, type MeasurementOptions } from './measurement-options.js';
import { DrawnLayer } from './placing.js';
import { cleanText, isEmpty, numberOf } from './values.js';

/** Phones write 0, −1 or 2147483647 when they hear nothing. */
const PLAUSIBLE = { pathLossDb: [20, 250], receivedDbm: [-170, -2], rsrpDbm: [-170, -2] };
const KINDS = Object.keys(PLAUSIBLE) as Measurement['kind'][];

const isAtOrigin = (geometry: SourceFeature['geometry']): boolean =>
  geometry?.type === 'Point' && geometry.coordinates.every((value) => value === 0);

export interface DriveTest {
  measurements: Measurement[];
  notes: string[];
}

function columnsOf(
  layer: SourceLayer,
  fileName: string,
  { columns = {} }: MeasurementOptions,
): Partial<Record<MeasurementField, string>> {
  const names = columnNames(layer);
  const fields = Object.keys(MEASUREMENT_NAMES) as MeasurementField[];
  const found = Object.fromEntries(
    fields.map((field) => [field, findNamed(names, MEASUREMENT_NAMES[field], columns[field])]),
  );
  const missing = fields.find((field) => columns[field] && !found[field]);
  if (!missing && KINDS.some((kind) => found[kind])) return found;
  const lack = missing ? `no column "${columns[missing]}"` : 'no column of path loss or received power';
  const message = `${fileName} has ${lack}. Its columns are ${names.slice(0, 60).join(', ')}. Name one with --column pathLossDb=NAME, receivedDbm=NAME or rsrpDbm=NAME.`;
  throw new InputError({ code: 'NOT_FOUND', field: 'columns', message });
}

/** A drive test, from any table or point layer that an import reads. */
export async function readDriveTest(
  file: SourceFile,
  scenario: ScenarioFile,
  options: MeasurementOptions,
): Promise<DriveTest> {
  const { x, y, wkt } = options.columns ?? {};
  const { layers, notes = [] } = await readFile(file, [file], { ...options, columns: { x, y, wkt } });
  const senders = scenario.sites.filter(canSend);
  const idOf = new Map([
    ...senders.map(({ id, name }) => [name, id] as const),
    ...scenario.sites.map(({ id }) => [id, id] as const),
  ]);
  const unusedRows: string[] = [];
  const drawings = layers.map((layer) => new DrawnLayer(layer, file.name));
  for (const drawn of drawings)
    notes.push(...[await drawn.place(options.crs, scenario.crs)].filter((note) => note !== null));
  const measurements = layers.flatMap((layer, index) => {
    const columns = columnsOf(layer, file.name, options);
    if (!columns.station && senders.length !== 1) {
      const message = `${file.name} does not say which station each row is from. Call that column "station", or give --column station=NAME.`;
      throw new InputError({ code: 'NOT_FOUND', field: 'columns.station', message });
    }
    const kind = (KINDS.find((one) => options.columns?.[one]) ??
      KINDS.find((one) => columns[one])) as Measurement['kind'];
    notes.push(`The column "${columns[kind]}" was read as ${kind}.`);
    return drawings[index].features.flatMap(
      ({ source: { row, properties, geometry }, shapes: { points } }): Measurement[] => {
        const cell = (field: MeasurementField): unknown => properties[columns[field] ?? ''];
        const text = (field: MeasurementField): string | undefined =>
          isEmpty(cell(field)) ? undefined : cleanText(cell(field), 200);
        const number = (field: MeasurementField): number | undefined => {
          const written = cell(field);
          return numberOf(
            typeof written === 'string' ? written.replace(/dBm$/i, '') : written,
            layer.hasDecimalCommas,
          );
        };
        const [station, value = NaN] = [columns.station ? text('station') : senders[0].id, number(kind)];
        const [least, most] = PLAUSIBLE[kind];
        const hasNoFix = points.length === 0 || (scenario.crs !== 'local' && isAtOrigin(geometry));
        if (!station || hasNoFix || !(value >= least && value <= most)) {
          unusedRows.push(String(row));
          return [];
        }
        const extras = {
          sector: number('sector'),
          device: text('device'),
          heightM: number('heightM'),
          powerDbm: number('powerDbm'),
        };
        return [{ stationId: idOf.get(station) ?? station, point: points[0], kind, value, ...extras }];
      },
    );
  });
  if (unusedRows.length > 0)
    notes.push(
      `${counted(unusedRows.length, 'row')} with no station, position or plausible reading were left out: ${listed(unusedRows)}.`,
    );
  return { measurements, notes };
}
