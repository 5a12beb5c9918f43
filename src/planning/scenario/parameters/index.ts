import { z } from 'zod';
import { relayCapacitySchema } from '../../models/relay-capacity/schema.js';
import { relayChainsSchema } from '../../models/relay-chains/schema.js';
import { meshSchema } from '../../models/mesh/schema.js';
import { coverageSchema } from '../../models/coverage/schema.js';
import { constructionSchema } from './construction.js';
import { applyOpticalClass, ponSchema, type PonParameters } from './pon.js';
import { radioSchema } from './radio.js';
import { wcnSchema } from './wcn.js';

export const growthRatioSchema = z.number().positive().max(1e6);

export const parametersSchema = z.strictObject({
  growthRatio: growthRatioSchema.default(1).describe('Factor on every demand (G_ρ).'),
  radio: radioSchema.prefault({}).describe('The link model.'),
  wcn: wcnSchema.prefault({}).describe('Station placement.'),
  pon: ponSchema.prefault({}).describe('Prices and limits of the fiber tree.'),
  construction: constructionSchema.prefault({}).describe('Cables and splices. No solve reads these.'),
  relayCapacity: relayCapacitySchema.prefault({}).describe('The model RELAY_CAPACITY.'),
  relayChains: relayChainsSchema.prefault({}).describe('The model RELAY_CHAINS.'),
  mesh: meshSchema.prefault({}).describe('The model MESH.'),
  coverage: coverageSchema.prefault({}).describe('The model COVERAGE.'),
});

/** Parameters as the user wrote them: what is left out takes its default. */
export type WrittenParameters = z.input<typeof parametersSchema>;
export type Parameters = Omit<z.output<typeof parametersSchema>, 'pon'> & { pon: PonParameters };

export function withDefaults(written: WrittenParameters = {}): Parameters {
  const parameters = parametersSchema.parse(written);
  return { ...parameters, pon: applyOpticalClass(parameters.pon) };
}
