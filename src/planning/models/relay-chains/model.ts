import { relayCellProblems } from '../../scenario/roles.js';
import { named } from '../../wording.js';
import type { PlanningModel } from '../model.js';
import { checkRelayChains } from './check/check-relay-chains.js';
import { RELAY_CHAINS_METHODS } from './solve-relay-chains.js';

export const relayChains: PlanningModel = {
  methods: RELAY_CHAINS_METHODS,
  defaultEngine: 'highs',
  requirements: relayCellProblems,
  growthLimits: ({ sites }, parts) =>
    (parts.relayChains?.subscribers ?? []).map(({ siteId, airtime }) => ({
      limit: 'CHAIN_RATE',
      factor: 1 / airtime,
      event: `the chain of ${named(sites, siteId)} is full`,
    })),
  check: checkRelayChains,
};
