import { missingDemands, missingRoles } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkPonWcn } from './check/check-pon-wcn.js';
import { solveJointly, solveSequentially } from './solve-pon-wcn.js';

export const ponWcn: PlanningModel = {
  methods: { joint: solveJointly, sequential: solveSequentially },
  defaultEngine: 'highs',
  cooperationGroup: 'wcn',
  requirements: (scenario) => [...missingRoles(scenario, ['OLT', 'STATION']), ...missingDemands(scenario)],
  check: checkPonWcn,
};
