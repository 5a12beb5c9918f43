import { missingRoles } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkPon } from './check/check-pon.js';
import { solvePon, solvePonByThesis } from './solve-pon.js';
import { portLimits } from './fiber-report.js';

export const pon: PlanningModel = {
  methods: { search: solvePon, thesis: solvePonByThesis },
  defaultEngine: 'highs',
  requirements: (scenario) => missingRoles(scenario, ['OLT', 'STATION']),
  growthLimits: portLimits,
  check: checkPon,
};
