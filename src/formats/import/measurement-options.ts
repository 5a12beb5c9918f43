import { z } from 'zod';
import { text } from '../../planning/scenario/values.js';
import { importOptionsSchema } from './options.js';

/** Names that a drive test's columns often have, likeliest first, after `normalised`. */
export const MEASUREMENT_NAMES = {
  station: ['station', 'stationid', 'site', 'siteid', 'btsid', 'bts', 'cell', 'cellid', 'pci', 'tx', 'from'],
  sector: ['sector'],
  device: ['device', 'phone', 'ue'],
  heightM: ['heightm', 'rxheight', 'rxheightm'],
  powerDbm: ['powerdbm', 'txpower', 'txpowerdbm', 'referencepowerdbm'],
  pathLossDb: ['pathlossdb', 'pathloss', 'lossdb', 'loss', 'pl', 'pldb'],
  receivedDbm: [
    'receiveddbm',
    'received',
    'receivedpower',
    'receivedpowerdbm',
    'rxdbm',
    'rxpower',
    'rxpowerdbm',
    'rssi',
    'rssidbm',
    'signal',
    'signaldbm',
    'dbm',
  ],
  rsrpDbm: ['rsrpdbm', 'rsrp', 'ssrsrp'],
} satisfies Record<string, string[]>;

export type MeasurementField = keyof typeof MEASUREMENT_NAMES;

const columnShape = Object.fromEntries(
  ['x', 'y', 'wkt', ...Object.keys(MEASUREMENT_NAMES)].map((field) => [
    field,
    text(200).optional().describe(`The column that holds ${field}.`),
  ]),
) as Record<MeasurementField | 'x' | 'y' | 'wkt', z.ZodOptional<z.ZodString>>;

export const measurementOptionsSchema = importOptionsSchema.pick({ crs: true, encoding: true }).extend({
  columns: z
    .strictObject(columnShape)
    .meta({
      title: 'MeasurementColumns',
      description: 'Column names in place of the guesses. An empty name leaves a field out.',
    })
    .optional(),
  keepMargin: z.boolean().optional().describe('Only propose radio.shadowMarginDb, and leave it as it is.'),
});

export type MeasurementOptions = z.output<typeof measurementOptionsSchema>;
