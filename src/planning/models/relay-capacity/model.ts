import { relayCellProblems, sitesWithRole } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkRelayCapacity } from './check/check-relay-capacity.js';
import { RELAY_CAPACITY_METHODS } from './solve-relay-capacity.js';

export const relayCapacity: PlanningModel = {
  methods: RELAY_CAPACITY_METHODS,
  defaultEngine: 'highs',
  requirements(scenario) {
    const isEndless =
      scenario.parameters.relayCapacity.goal === 'MOST_HEADROOM' &&
      !sitesWithRole(scenario, 'DEMAND').some((site) => site.demandMbps);
    const endless = {
      code: 'INVALID_VALUE',
      field: 'parameters.relayCapacity.goal',
      message: 'MOST_HEADROOM needs a demand above zero.',
    };
    return [...relayCellProblems(scenario), ...(isEndless ? [endless] : [])];
  },
  growthLimits: (_, parts) => [
    {
      limit: 'BANDWIDTH',
      factor: parts.relayCapacity?.headroom ?? Infinity,
      event: 'the demands fill the band',
    },
  ],
  check: checkRelayCapacity,
};
