import { z } from 'zod';
import { applyOpticalClass, ponSchema, type PonParameters } from './pon.js';
import { radioSchema } from './radio.js';
import { wcnSchema } from './wcn.js';

export const growthRatioSchema = z.number().positive().max(1e6);

export const parametersSchema = z.strictObject({
  growthRatio: growthRatioSchema.default(1).describe('Factor on every demand (G_ρ).'),
  radio: radioSchema.prefault({}).describe('The link model.'),
  wcn: wcnSchema.prefault({}).describe('Station placement.'),
  pon: ponSchema.prefault({}).describe('Prices and limits of the fiber tree.'),
});

/** Parameters as the user wrote them: what is left out takes its default. */
export type WrittenParameters = z.input<typeof parametersSchema>;
export type Parameters = Omit<z.output<typeof parametersSchema>, 'pon'> & { pon: PonParameters };

export function withDefaults(written: WrittenParameters = {}): Parameters {
  const parameters = parametersSchema.parse(written);
  return { ...parameters, pon: applyOpticalClass(parameters.pon) };
}
