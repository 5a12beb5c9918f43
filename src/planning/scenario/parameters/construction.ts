import { z } from 'zod';
import { lossDecibels, metres, money, wholeNumber } from '../values.js';

/** TIA-598 has colours for 24 tubes of 12 fibers. */
const MOST_FIBERS = 288;
/** Shorter drums would fill a route with closures. */
const LEAST_DRUM_M = 100;

const cableTypeSchema = z
  .strictObject({
    fibers: wholeNumber(1, MOST_FIBERS).describe('Number of fibers.'),
    costPerM: money.describe('Price of one metre, laid.'),
  })
  .meta({ title: 'CableType', description: 'A cable that can be bought.' });

const DEFAULT_CABLE_TYPES = [
  [12, 2.4],
  [24, 2.9],
  [48, 3.8],
  [96, 5.5],
  [144, 7],
  [288, 12],
].map(([fibers, costPerM]) => ({ fibers, costPerM }));

export const constructionSchema = z.strictObject({
  cableTypes: z
    .array(cableTypeSchema)
    .min(1)
    .max(32)
    .default(DEFAULT_CABLE_TYPES)
    .describe('The cables on offer, for the construction pack.'),
  closureCost: money.default(350).describe('Price of one splice closure, for the construction pack.'),
  spliceCost: money.default(15).describe('Price of one splice, for the construction pack.'),
  spareFiberRatio: z
    .number()
    .min(0)
    .max(10)
    .default(0.25)
    .describe('Spare fibers in a cable, as a share of those in use.'),
  slackRatio: z
    .number()
    .min(0)
    .max(1)
    .default(0.03)
    .describe("Cable beyond a route's length, as a share of it."),
  closureSlackM: metres.default(10).describe('Cable coiled at each end, in metres.'),
  drumLengthM: metres
    .min(LEAST_DRUM_M)
    .default(4000)
    .describe('Longest route of one cable, in metres. A longer one gets closures on the way.'),
  spliceLossDb: lossDecibels.default(0.1).describe('Loss of one splice, in dB.'),
  connectorLossDb: lossDecibels
    .default(1.5)
    .describe('Loss of all connectors on a path, in dB. With the splices, it replaces the fixed loss.'),
});

export type ConstructionParameters = z.output<typeof constructionSchema>;
