import type { Instance } from '../../instance.js';
import type { RadioPlan } from '../../plan/radio-plan.js';
import { stationsOfPlan } from '../band/earlier-plan.js';
import type { Assignment } from './exact/exact-loads.js';
import { cellsOf, type ReuseProblem } from './reuse-problem.js';

/** What the scenario still has of an earlier plan's stations and serving cells. It need not be valid. */
export function assignmentOfPlan(scenario: Instance, problem: ReuseProblem, radio?: RadioPlan): Assignment {
  const open = stationsOfPlan(problem.stations, problem.isForced, radio);
  const cellsById = new Map(open.map((station) => [problem.stations[station].id, cellsOf(problem, station)]));
  const servicesOf = new Map(radio?.demands.map(({ siteId, servedBy }) => [siteId, servedBy]));
  const serving = scenario.demands.map(({ id, demandMbps }) =>
    ((demandMbps && servicesOf.get(id)) || [])
      .flatMap(({ stationId, sector = 0 }) => cellsById.get(stationId)?.[sector] ?? [])
      .slice(0, problem.maxServers),
  );
  return { open, serving };
}
