import type { z } from 'zod';
import { megabits } from '../../wording.js';
import { chainLinks, type ModelDeclaration } from '../declaration.js';
import { relayCapacityPlanSchema, relayCapacitySchema, type RelayCapacityPlan } from './schema.js';

declare module '../../scenario/scenario.js' {
  interface ModelNames {
    RELAY_CAPACITY: true;
  }
}
declare module '../../scenario/parameters/index.js' {
  interface ModelParameters {
    relayCapacity: z.output<typeof relayCapacitySchema>;
  }
}
declare module '../../plan/plan.js' {
  interface PlanParts {
    relayCapacity?: RelayCapacityPlan;
  }
}

export const RELAY_CAPACITY: ModelDeclaration = {
  name: 'RELAY_CAPACITY',
  question: 'Where do a given number of relays add the most capacity to a cell?',
  abilities: ['RADIO', 'BASE'],
  roles: ['BASE', 'RELAY', 'DEMAND'],
  readsOfSite: ({ roles }) => ({ demandMbps: roles.includes('DEMAND') }),
  sharedGroups: ['radio'],
  own: { key: 'relayCapacity', parameters: relayCapacitySchema, plan: relayCapacityPlanSchema },
  cooperationGroup: 'relayCapacity',
  maximisedQuantity: ({ parameters }) =>
    ({ MOST_CAPACITY: 'Capacity, Mbit/s', MOST_HEADROOM: 'Headroom' })[parameters.relayCapacity.goal],
  keyFigures: ({ relayCapacity }) => relayCapacity && [['Capacity', megabits(relayCapacity.capacityMbps)]],
  limitWords: { 'relayCapacity.relays': 'the number of relays' },
  draw: ({ relayCapacity }, { baseId }) => ({
    links: relayCapacity?.subscribers.flatMap(({ siteId, relayId }) =>
      chainLinks([baseId, ...(relayId ? [relayId] : []), siteId]),
    ),
    demands: relayCapacity?.subscribers,
  }),
};
