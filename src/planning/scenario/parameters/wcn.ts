import { z } from 'zod';
import { decibels, money, wholeNumber } from '../values.js';

export const wcnSchema = z.strictObject({
  cooperation: z.boolean().default(true).describe('Whether several stations may serve one point together.'),
  coverageRatio: z.number().min(0).max(1).default(0.95).describe('Share of test points to cover, 0 to 1.'),
  coverageSnrDb: decibels.default(6).describe('Pilot SNR at which a test point is covered, in dB.'),
  stationCost: money.default(20_000).describe('Price of one station, without its site.'),
  pilotPowerDbm: decibels.optional().describe('Pilot power in dBm. The default is the station power.'),
  minLinkPowerDbm: decibels
    .nullable()
    .default(null)
    .describe('Least power in dBm that a station gives a demand it serves; null for no limit.'),
  divideFromDemands: wholeNumber(2)
    .nullable()
    .default(200)
    .describe(
      'From this many demands, the area is divided into sections that each have the whole band; null for never.',
    ),
  sectionDemands: wholeNumber(1).default(80).describe('About how many demands an automatic section holds.'),
});

export type WcnParameters = z.output<typeof wcnSchema>;
