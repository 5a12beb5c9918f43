import { z } from 'zod';

const real = (description: string): z.ZodNumber => z.number().describe(description);
const count = (description: string): z.ZodInt => z.int().describe(description);

const errorSchema = z
  .object({
    rmsDb: real('The root of the mean square, in dB.'),
    meanDb: real('Measured less predicted loss, in dB. Above 0, the model is too hopeful.'),
  })
  .meta({
    title: 'PredictionError',
    description: 'How far predictions are from measurements that they were not fitted to.',
  });

const cellSchema = z
  .object({
    cell: z.string().describe('Its station, and its sector and device where there are several.'),
    offsetDb: real('How much stronger it is heard than the fitted scenario predicts, in dB.'),
    samples: count('How many samples it has.'),
  })
  .meta({ title: 'CellOffset', description: 'A cell whose power is unknown. Its offset is not stored.' });

export const calibrationReportSchema = z.object({
  readings: count('The rows that were used.'),
  samples: count('The squares of 10 m that they fall in, counted for each cell.'),
  areaSizeM: real('The side of the areas that were held out in turn, in metres.'),
  before: errorSchema.describe('With the parameters as they were.'),
  after: errorSchema.describe('With the fit.'),
  offsetDb: real('The fitted radio.propagation.offsetDb.'),
  slopeDbPerDecade: real('The fitted radio.propagation.slopeDbPerDecade.'),
  terrainWeight: real('The fitted radio.propagation.terrainWeight.'),
  shadowMarginDb: real(
    'The proposed radio.shadowMarginDb: nine in ten held-out places lose no more than predicted plus this.',
  ),
  cells: z.array(cellSchema).describe('The cells whose power is unknown.'),
  notes: z.array(z.string()).describe('What was left out, or could not be fitted.'),
  plotSvg: z.string().describe('Measured against predicted loss, before and after, as an SVG image.'),
});

export type CalibrationReport = z.output<typeof calibrationReportSchema>;
