import { missingRoles } from '../../scenario/roles.js';
import type { PlanningModel } from '../model.js';
import { checkCoverage } from './check/check-coverage.js';
import { solveCoverage } from './solve-coverage.js';

export const coverage: PlanningModel = {
  methods: { exact: solveCoverage },
  defaultEngine: 'highs',
  requirements(scenario) {
    const { goal, budget } = scenario.parameters.coverage;
    const noBudget = {
      code: 'MISSING_FIELD',
      field: 'parameters.coverage.budget',
      message: `The goal ${goal} needs coverage.budget.`,
    };
    return [
      ...missingRoles(scenario, ['STATION']),
      ...(goal !== 'LEAST_COST' && budget === undefined ? [noBudget] : []),
    ];
  },
  growthLimits: () => [],
  check: checkCoverage,
};
