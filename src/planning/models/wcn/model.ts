import { missingDemands, missingRoles } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkWcn } from './check/check-wcn.js';
import { solveWcn } from './solve-wcn.js';

export const wcn: PlanningModel = {
  methods: { search: solveWcn },
  defaultEngine: 'highs',
  cooperationGroup: 'wcn',
  requirements: (scenario) => [...missingRoles(scenario, ['STATION']), ...missingDemands(scenario)],
  check: checkWcn,
};
