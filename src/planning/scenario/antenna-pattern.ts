import { z } from 'zod';
import { decibels, identifier, lossDecibels } from './values.js';

export const CUT_ANGLES = 360;

const cut = z.array(lossDecibels).length(CUT_ANGLES);

export const antennaPatternSchema = z.strictObject({
  name: identifier.describe('What `antenna.pattern` calls it.'),
  gainDbi: decibels.optional().describe('Its gain on the main beam, in dBi, if its file gave one.'),
  frequencyMHz: z
    .number()
    .positive()
    .max(1e6)
    .optional()
    .describe('The frequency at which it was measured, in MHz.'),
  horizontalDb: cut.describe('Loss in dB at each whole degree, clockwise from the main beam.'),
  verticalDb: cut.describe('Loss in dB at each whole degree, downward from the horizon in front.'),
});

export type AntennaPattern = z.output<typeof antennaPatternSchema>;
