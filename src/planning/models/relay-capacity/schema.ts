import { z } from 'zod';
import { OWN_SITE, real, siteRef } from '../../plan/part-fields.js';
import { wholeNumber } from '../../scenario/values.js';

export const relayCapacitySchema = z.strictObject({
  relays: wholeNumber(0).default(4).describe('Most relays to place (K). Existing ones do not count.'),
  cooperation: z.boolean().default(true).describe('Whether a subscriber combines the base and its relay.'),
  goal: z
    .enum(['MOST_CAPACITY', 'MOST_HEADROOM'])
    .meta({
      title: 'RelayCapacityGoal',
      description: 'The most Mbit/s in all, or the largest common factor on every demand.',
    })
    .default('MOST_CAPACITY')
    .describe('What to maximise.'),
});

const subscriber = z
  .object({
    ...OWN_SITE,
    relayId: siteRef('Its relay; null if it is served directly.').nullable(),
    theta: real(
      "θ: the share of the base's power that goes to new data for the relay, 0 to 1. Null unless it cooperates.",
    ).nullable(),
    bandwidthMHz: real('Its part of the band, in MHz.'),
    demandMbps: real('After growth, in Mbit/s.'),
    spectralEfficiency: real('In bit/s/Hz.'),
    rateMbps: real('What it gets, in Mbit/s.'),
    gainOverDirect: real('Its efficiency over that of the direct link; null if it has none.').nullable(),
  })
  .meta({ title: 'RelayedSubscriber', description: 'A subscriber and its way to the base.' });

const point = z
  .object({
    relayCount: z.int().describe('K.'),
    objective: real("The best value found for the scenario's goal; null if no plan was found.").nullable(),
    bound: real('What no plan with this K can beat; null if there is no plan.').nullable(),
    relayIds: z.array(z.string()).describe('The relays that reach it.'),
  })
  .meta({ title: 'CapacityPoint', description: 'The result with fewer relays.' });

export const relayCapacityPlanSchema = z
  .object({
    capacityMbps: real('The sum of all rates, in Mbit/s.'),
    headroom: real(
      'The common factor by which all demands could grow; null if they are all zero.',
    ).nullable(),
    capacityBoundMbps: real('The capacity with a relay at every candidate site (thesis 3.24), in Mbit/s.'),
    subscribers: z.array(subscriber).describe('The subscribers.'),
    capacityByRelayCount: z
      .array(point)
      .describe("The objective against K, at up to 13 values from 0 to the scenario's."),
  })
  .meta({
    title: 'RelayCapacityPlan',
    description: 'The subscribers and capacity of a RELAY_CAPACITY plan.',
  });

export type RelayCapacityPlan = z.output<typeof relayCapacityPlanSchema>;
