import { z } from 'zod';
import { decibels, lossDecibels, wholeNumber } from '../values.js';
import { antennaSchema } from './antenna.js';
import { terminalSchema } from './terminal.js';

export const PROPAGATION_MODELS = ['LOG_DISTANCE', 'COST231_HATA', 'SUI', 'TR38901', 'LINKS_ONLY'] as const;
export const ENVIRONMENTS = ['URBAN_MACRO', 'URBAN_MICRO', 'RURAL_MACRO'] as const;
export const CITY_SIZES = ['MEDIUM', 'METROPOLITAN'] as const;
export const TERRAINS = ['A', 'B', 'C'] as const;

const heightM = z.number().positive().max(10_000);

export const propagationSchema = z.strictObject({
  model: z.enum(PROPAGATION_MODELS).default('TR38901').describe('The path-loss model.'),
  frequencyMHz: z.number().positive().max(1e6).default(3500).describe('Carrier frequency, in MHz.'),
  exponent: z.number().positive().max(10).default(3).describe('LOG_DISTANCE: the path-loss exponent.'),
  lossAt1mDb: decibels.default(43).describe('LOG_DISTANCE: the path loss at one metre, in dB.'),
  environment: z.enum(ENVIRONMENTS).default('URBAN_MACRO').describe('TR38901: the deployment scenario.'),
  lineOfSight: z.boolean().default(false).describe('TR38901: whether pairs have line of sight.'),
  buildingHeightM: heightM.default(5).describe('TR38901 rural macro: mean building height, in metres.'),
  streetWidthM: heightM.default(20).describe('TR38901 rural macro: mean street width, in metres.'),
  lowMastDbPerDecade: z
    .number()
    .min(0)
    .max(100)
    .default(0)
    .describe('TR38901 urban macro: added for each tenfold by which a mast is lower than 25 m, in dB.'),
  citySize: z.enum(CITY_SIZES).default('MEDIUM').describe('COST231_HATA: METROPOLITAN adds 3 dB.'),
  terrain: z.enum(TERRAINS).default('B').describe('SUI: A is hilly and wooded, C is flat and open.'),
  shadowingDb: lossDecibels.default(0).describe('SUI: shadowing in dB, on top of shadowMarginDb.'),
  terrainWeight: z.number().min(0).max(10).default(1).describe('Factor on the loss that terrain adds.'),
  offsetDb: decibels.default(0).describe('Calibration: added to every modelled loss, in dB.'),
  slopeDbPerDecade: z
    .number()
    .min(-100)
    .max(100)
    .default(0)
    .describe('Calibration: added for each tenfold of distance from 1 km, in dB.'),
  stationHeightM: heightM
    .optional()
    .describe('Antenna height in metres of a transmitter with no heightM. The default suits the model.'),
  terminalHeightM: heightM
    .optional()
    .describe('Antenna height in metres of a receiver with no heightM: 2 for SUI, else 1.5.'),
});

export const radioSchema = z.strictObject({
  propagation: propagationSchema.prefault({}).describe('How path loss follows from distance.'),
  antenna: antennaSchema.prefault({}).describe('The antenna of each transmitter that has none of its own.'),
  terminal: terminalSchema.prefault({}).describe("The customer's terminal at each demand and test point."),
  bandwidthMHz: z.number().positive().max(1e6).default(100).describe('The whole band, in MHz.'),
  stationPowerDbm: decibels.default(43).describe('Transmit power of a station, in dBm.'),
  relayPowerDbm: decibels.default(37).describe('Transmit power of a relay, in dBm.'),
  antennaGainDb: decibels
    .default(15)
    .describe(
      "Gain on the main beam in dB: the sender's, and any of the receiver's that terminal.gainDb does not hold.",
    ),
  shadowMarginDb: decibels.default(8).describe('Margin for shadowing, in dB.'),
  noiseDbmPerHz: decibels.default(-167).describe('Noise density with the noise figure, in dBm/Hz.'),
  shannonFactor: z.number().min(0.01).max(64).default(0.75).describe('Multiple of Shannon capacity reached.'),
  maxSpectralEfficiency: z
    .number()
    .positive()
    .max(1000)
    .default(7.4)
    .describe('Cap on the spectral efficiency of one layer, in bit/s/Hz.'),
  layers: wholeNumber(1, 16).default(1).describe('MIMO streams to one terminal.'),
  downlinkShare: z
    .number()
    .min(0.01)
    .max(1)
    .default(1)
    .describe("The downlink's share of the time under TDD. With 1, the uplink has a band of its own."),
  minSinrDb: decibels
    .nullable()
    .default(null)
    .describe('REUSED: nothing is served below this SINR, in dB; null for no limit.'),
  uplinkNoiseDbmPerHz: decibels
    .default(-166)
    .describe('Noise density at the mast, with the noise figure and a margin for interference, in dBm/Hz.'),
});

export type PropagationParameters = z.output<typeof propagationSchema>;
export type RadioParameters = z.output<typeof radioSchema>;
