import { missingDemands, missingRoles } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkPonWcn } from './check/check-pon-wcn.js';
import { PON_WCN_METHODS } from './solve-pon-wcn.js';

export const ponWcn: PlanningModel = {
  methods: PON_WCN_METHODS,
  defaultEngine: 'highs',
  cooperationGroup: 'wcn',
  requirements: (scenario) => [...missingRoles(scenario, ['OLT', 'STATION']), ...missingDemands(scenario)],
  check: checkPonWcn,
};
