import { missingDemands, missingRoles } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkWcn } from './check/check-wcn.js';
import { solveWcn, solveWcnByThesis } from './solve-wcn.js';
import { bandLimits } from '../band/radio-report.js';

export const wcn: PlanningModel = {
  methods: { search: solveWcn, thesis: solveWcnByThesis },
  defaultEngine: 'highs',
  requirements: (scenario) => [...missingRoles(scenario, ['STATION']), ...missingDemands(scenario)],
  growthLimits: bandLimits,
  check: checkWcn,
};
