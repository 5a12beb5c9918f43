import { Audit } from '../../../checking/audit.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { Instance } from '../../../instance.js';
import { checkFiber } from './check-fiber.js';
import { limitGrowthByPorts } from './check-ports.js';

/** As a model of its own, PON connects every station, leaves out its price, and carries its own demandMbps. */
export function checkPon(scenario: Instance, plan: unknown): CheckReport {
  const audit = new Audit(scenario);
  const stations = audit.sitesOf('STATION').filter((site) => site.state !== 'FORBIDDEN');
  for (const site of stations) audit.waiveSite(site);
  const demandsOf = new Map(stations.map((site) => [site, new Set([site])]));
  limitGrowthByPorts(audit, checkFiber(audit, plan, demandsOf), demandsOf);
  return audit.conclude(plan);
}
