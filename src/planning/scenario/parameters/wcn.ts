import { z } from 'zod';
import { decibels, megabits, money, wholeNumber } from '../values.js';
import { aimingSchema, mastsSchema } from './aiming.js';

export const SPECTRUM_MODES = ['SHARED', 'REUSED'] as const;

export const wcnSchema = z.strictObject({
  spectrum: z
    .enum(SPECTRUM_MODES)
    .meta({ title: 'Spectrum', description: 'How stations use the band.' })
    .default('SHARED')
    .describe('SHARED divides one band among all demands. REUSED gives it to every cell, with interference.'),
  servedRatio: z
    .number()
    .min(0)
    .max(1)
    .default(1)
    .describe('Share of all traffic to serve, 0 to 1. A demand is served whole or not at all.'),
  minDownlinkMbps: megabits
    .default(0)
    .describe(
      'REUSED: the downlink speed that is sold, in Mbit/s. A demand that cannot get it is not served.',
    ),
  minUplinkMbps: megabits.default(0).describe('REUSED: the uplink speed that is sold, in Mbit/s.'),
  maxLoad: z
    .number()
    .positive()
    .max(1)
    .default(0.8)
    .describe('REUSED: most of its band that a cell may use.'),
  maxServers: wholeNumber(1, 12).default(2).describe('REUSED: most cells that serve one demand together.'),
  cooperation: z.boolean().default(true).describe('Whether several stations may serve one point together.'),
  coverageRatio: z.number().min(0).max(1).default(0.95).describe('Share of test points to cover, 0 to 1.'),
  coverageSnrDb: decibels.default(6).describe('Pilot SNR at which a test point is covered, in dB.'),
  stationCost: money.default(20_000).describe('Price of one station, without its site.'),
  sectorCost: money.default(0).describe('Price of each sector of a station.'),
  aiming: aimingSchema
    .nullable()
    .default(null)
    .describe("REUSED: with it, the search chooses each new station's sectors, azimuths and tilts."),
  masts: mastsSchema
    .default([])
    .describe("REUSED: heights that a new station may have in place of its site's own."),
  pilotPowerDbm: decibels.optional().describe('Pilot power in dBm. The default is the station power.'),
  minLinkPowerDbm: decibels
    .nullable()
    .default(null)
    .describe('SHARED: least power in dBm that a station gives a demand it serves; null for no limit.'),
  divideFromDemands: wholeNumber(2)
    .nullable()
    .default(200)
    .describe(
      'SHARED: from this many demands above zero, an area may be divided into sections that each have the whole band, and is where that is cheaper; null for never.',
    ),
  sectionDemands: wholeNumber(1).default(80).describe('About how many demands an automatic section holds.'),
});
