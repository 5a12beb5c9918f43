import { z } from 'zod';
import { OWN_SITE, real } from '../../plan/part-fields.js';
import { money, wholeNumber } from '../../scenario/values.js';

export const relayChainsSchema = z.strictObject({
  maxRelaysPerChain: wholeNumber(0, 16)
    .default(2)
    .describe('Most relays between the base and a subscriber (ML).'),
  cooperation: z.boolean().default(true).describe('Whether each node combines all that come before it.'),
  relayCost: money.default(1).describe('Price of one relay, without its site.'),
});

const subscriber = z
  .object({
    ...OWN_SITE,
    chain: z
      .array(z.string())
      .describe('The ids of its relays, from the base. Empty if it is served directly.'),
    demandMbps: real('After growth, in Mbit/s.'),
    spectralEfficiency: real('In bit/s/Hz.'),
    rateMbps: real('What it gets with the whole band, in Mbit/s.'),
    airtime: real('Its demand over its rate.'),
  })
  .meta({ title: 'ChainedSubscriber', description: 'A subscriber and its chain of relays.' });

export const relayChainsPlanSchema = z
  .object({
    totalAirtime: real('The sum over the subscribers. Above 1, they cannot all be served at once.'),
    subscribers: z.array(subscriber).describe('The subscribers.'),
  })
  .meta({ title: 'RelayChainsPlan', description: 'The chains of a RELAY_CHAINS plan.' });

export type RelayChainsPlan = z.output<typeof relayChainsPlanSchema>;
