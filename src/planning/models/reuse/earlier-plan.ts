import { groupBy } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { RadioPlan } from '../../plan/radio-plan.js';
import type { Site } from '../../scenario/features.js';
import { stationsOfPlan } from '../band/earlier-plan.js';
import { setupLike, type SetupChoice, type Setups } from '../stations/setups.js';
import { cellsAt, type Assignment } from './built-cells.js';
import type { ReuseProblem } from './reuse-problem.js';

/** For each of a plan's stations, the setup on offer that is most like the plan's. */
export function setupsOfPlan(
  stations: readonly Site[],
  choices: readonly SetupChoice[],
  radio?: RadioPlan,
): Setups {
  const planned = new Map(radio?.stations.map((entry) => [entry.siteId, entry]));
  const aimsAt = groupBy(radio?.cells ?? [], ({ stationId }) => stationId);
  return new Map(
    stations.flatMap(({ id }, station) => {
      const choice = choices[station];
      const heightM = planned.get(id)?.heightM ?? choice.masts[0].heightM;
      return planned.has(id)
        ? [[station, setupLike(choice, heightM, aimsAt.get(id) ?? choice.usual.sectors)]]
        : [];
    }),
  );
}

/** What the scenario still has of an earlier plan's stations and serving cells. It need not be valid. */
export function assignmentOfPlan(scenario: Instance, problem: ReuseProblem, radio?: RadioPlan): Assignment {
  const { stations, choices, isForced } = problem;
  const design = {
    open: stationsOfPlan(stations, isForced, radio),
    setups: setupsOfPlan(stations, choices, radio),
  };
  const cellsById = new Map(
    design.open.map((station) => [stations[station].id, cellsAt(problem, design, station)]),
  );
  const servicesOf = new Map(radio?.demands.map(({ siteId, servedBy }) => [siteId, servedBy]));
  const serving = scenario.demands.map(({ id, demandMbps }) =>
    ((demandMbps && servicesOf.get(id)) || [])
      .flatMap(({ stationId, sector = 0 }) => cellsById.get(stationId)?.[sector] ?? [])
      .slice(0, problem.maxServers),
  );
  return { ...design, serving };
}
