import { Audit } from '../../../checking/audit.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Scenario } from '../../../scenario/scenario.js';
import { checkRadio } from './check-radio.js';

export function checkWcn(scenario: Scenario, plan: unknown): CheckReport {
  const audit = new Audit(scenario);
  checkRadio(audit, plan);
  return audit.conclude(plan);
}
