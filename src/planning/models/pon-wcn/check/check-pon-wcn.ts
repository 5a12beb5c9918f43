import { Audit } from '../../../checking/audit.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Instance } from '../../../instance.js';
import { checkFiber } from '../../pon/check/check-fiber.js';
import { checkRadio } from '../../wcn/check/check-radio.js';

export function checkPonWcn(scenario: Instance, plan: unknown): CheckReport {
  const audit = new Audit(scenario);
  checkFiber(audit, plan, checkRadio(audit, plan));
  return audit.conclude(plan);
}
