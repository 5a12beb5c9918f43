import { z } from 'zod';
import { OWN_SITE, real, siteRef } from '../../plan/part-fields.js';
import { decibels, megabits, money } from '../../scenario/values.js';

// Prommak and Wechtaisong's table 3, for a 3.5 MHz WiMAX channel.
const THRESHOLDS_DBM = [-100, -98, -97, -94, -91, -88, -83, -82];
const RATES_MBPS = [1.41, 2.12, 2.82, 4.23, 5.64, 8.47, 11.29, 12.71];

const rateStep = z
  .strictObject({
    thresholdDbm: decibels.describe('Least signal, in dBm.'),
    rateMbps: megabits.describe('Data rate, in Mbit/s.'),
  })
  .meta({ title: 'RateStep', description: 'The data rate from one signal level up.' });

export const coverageSchema = z.strictObject({
  goal: z
    .enum(['LEAST_COST', 'MOST_POINTS', 'MOST_WEIGHT'])
    .meta({
      title: 'CoverageGoal',
      description: 'Serve every point at least cost, or the most points or weight within the budget.',
    })
    .default('LEAST_COST')
    .describe('What to optimise.'),
  budget: money.optional().describe('Most that MOST_POINTS and MOST_WEIGHT may spend. They need it.'),
  stationCost: money.default(120_000).describe('Price of one base station, without its site.'),
  relayCost: money.default(48_000).describe('Price of one relay, without its site.'),
  demandThresholdDbm: decibels.default(-82).describe('Least signal that serves a demand point, in dBm.'),
  testPointThresholdDbm: decibels.default(-91).describe('Least signal that serves a test point, in dBm.'),
  relayThresholdDbm: decibels
    .default(-82)
    .describe('Least signal from a station that feeds a relay, in dBm.'),
  rateTable: z
    .array(rateStep)
    .max(100)
    .default(THRESHOLDS_DBM.map((thresholdDbm, step) => ({ thresholdDbm, rateMbps: RATES_MBPS[step] })))
    .describe('The data rate that each signal level gives.'),
});

const station = z
  .object({ ...OWN_SITE, cost: real("Its price and its site's cost.") })
  .meta({ title: 'CoverageStation', description: 'A base station.' });

const parent = z
  .object({
    ...OWN_SITE,
    parentId: siteRef('The station that it hears best.'),
    signalDbm: real('From that station, in dBm.'),
  })
  .meta({ title: 'RelayParent', description: 'A relay and the station that feeds it.' });

const point = z
  .object({
    ...OWN_SITE,
    served: z.boolean().describe('Whether its signal reaches its threshold.'),
    serverId: siteRef('The station or relay that it hears best; null with no signal.').nullable(),
    signalDbm: real('From that node, in dBm; null with no signal.').nullable(),
    rateMbps: real('The data rate of that signal, in Mbit/s.'),
  })
  .meta({ title: 'CoveragePoint', description: 'A demand point or test point, and its signal.' });

const service = z
  .object({
    budget: real('What may be spent.'),
    cost: real('What is spent.'),
    servedPoints: z.int().describe('The number served.'),
    servedWeight: real('Their weight.'),
  })
  .meta({ title: 'ServicePoint', description: 'The best service found for one budget. It is not proven.' });

export const coveragePlanSchema = z
  .object({
    servedPoints: z.int().describe('The number of points served.'),
    servedWeight: real('Their weight, with 1 for a point that has none.'),
    stations: z.array(station).describe('The base stations.'),
    relayParents: z.array(parent).describe('The relays.'),
    points: z.array(point).describe('The demand points and test points.'),
    serviceByBudget: z
      .array(service)
      .describe("Service against budget, in fifths of the scenario's budget or of the plan's cost."),
  })
  .meta({ title: 'CoveragePlan', description: 'The stations, relays and signal of a COVERAGE plan.' });

export type CoveragePlan = z.output<typeof coveragePlanSchema>;
