import type { z } from 'zod';
import { chainLinks, type ModelDeclaration } from '../declaration.js';
import { relayChainsPlanSchema, relayChainsSchema, type RelayChainsPlan } from './schema.js';

declare module '../../scenario/scenario.js' {
  interface ModelNames {
    RELAY_CHAINS: true;
  }
}
declare module '../../scenario/parameters/index.js' {
  interface ModelParameters {
    relayChains: z.output<typeof relayChainsSchema>;
  }
}
declare module '../../plan/plan.js' {
  interface PlanParts {
    relayChains?: RelayChainsPlan;
  }
}

export const RELAY_CHAINS: ModelDeclaration = {
  name: 'RELAY_CHAINS',
  question: 'Which chains of relays serve every subscriber at the least cost?',
  abilities: ['RADIO', 'BASE', 'COST_CURVE'],
  roles: ['BASE', 'RELAY', 'DEMAND'],
  readsOfSite: ({ roles }) => ({ demandMbps: roles.includes('DEMAND') }),
  sharedGroups: ['radio'],
  own: { key: 'relayChains', parameters: relayChainsSchema, plan: relayChainsPlanSchema },
  cooperationGroup: 'relayChains',
  draw: ({ relayChains }, { baseId }) => ({
    links: relayChains?.subscribers.flatMap(({ siteId, chain }) => chainLinks([baseId, ...chain, siteId])),
    demands: relayChains?.subscribers,
  }),
};
