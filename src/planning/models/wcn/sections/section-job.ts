import { Instance } from '../../../instance.js';
import { loadEngine } from '../../../milp/load-engine.js';
import type { SectionOutcome, SectionTask } from '../../../plan/section-task.js';
import { sitesWithRole } from '../../../scenario/roles.js';
import type { Section } from '../../../scenario/sections.js';
import { Deadline } from '../../../search/deadline.js';
import { Random } from '../../../search/random.js';
import { Allocator } from '../allocation/allocator.js';
import { StationPlacer } from '../placement/place-stations.js';
import { diagnoseRadio } from '../radio-diagnosis.js';
import { plannable, radioProblem } from '../radio-problem.js';
import { layoutOf, type RadioLayout } from '../radio-report.js';

export function sectionOfTask({ scenario, name }: SectionTask): Section {
  return {
    name,
    stations: sitesWithRole(scenario, 'STATION'),
    demands: sitesWithRole(scenario, 'DEMAND'),
    testPoints: sitesWithRole(scenario, 'TEST_POINT'),
  };
}

export function layoutByIds({ stations, services }: RadioLayout): SectionOutcome['layout'] {
  return {
    stationIds: stations.map(({ id }) => id),
    services: services.map(({ station, demand, share }) => ({
      stationId: station.id,
      demandId: demand.id,
      share,
    })),
  };
}

/** Places one section's stations with no regard to what they cost to reach. */
export async function solveRadioSection(
  task: SectionTask,
  isCancelled?: () => boolean,
): Promise<SectionOutcome> {
  const scenario = new Instance(task.scenario);
  const deadline = Deadline.after(task.seconds, isCancelled);
  const sites = plannable(sectionOfTask(task));
  const problem = radioProblem(scenario, sites);
  const placer = new StationPlacer(
    new Allocator(problem, await loadEngine(task.engine)),
    new Random(task.seed),
  );
  placer.start(deadline);
  if (task.rounds > 0 && !deadline.hasPassed()) placer.relax();
  placer.anneal(100 * (placer.best?.open.length ?? 0), deadline);
  placer.improve(task.rounds, deadline);
  return {
    layout: placer.best && layoutByIds(layoutOf(sites, placer.best)),
    bound: placer.bound,
    leastCount: placer.leastCount,
    findings: placer.best ? [] : diagnoseRadio(scenario, sites, placer.allocator),
    wasCutShort: deadline.interruption !== null,
  };
}
