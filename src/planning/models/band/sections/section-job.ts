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

/** For each station of the first set: a short anneal that takes out the worst waste. */
const FIRST_MOVES = 100;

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

type SectionWork = (
  task: SectionTask,
  scenario: Instance,
  deadline: Deadline,
) => Promise<Partial<SectionOutcome>>;

/** What `work` leaves out, or has no time for, is taken as not found. */
export async function inTime(
  task: SectionTask,
  isCancelled: (() => boolean) | undefined,
  work: SectionWork,
): Promise<SectionOutcome> {
  const deadline = Deadline.after(task.seconds, isCancelled);
  const found = await deadline.strictly((task.overdueAtMs - Date.now()) / 1000, () => {
    deadline.endIfOverdue();
    return work(task, new Instance(task.scenario, undefined, () => deadline.endIfOverdue()), deadline);
  });
  return {
    layout: null,
    bound: 0,
    leastCount: 0,
    findings: [],
    ...found,
    wasCutShort: deadline.interruption !== null,
  };
}

async function placeStations(
  task: SectionTask,
  scenario: Instance,
  deadline: Deadline,
): Promise<Partial<SectionOutcome>> {
  const sites = plannable(sectionOfTask(task));
  const portMbps = scenario.model === 'PON_WCN' ? scenario.parameters.pon.portCapacityMbps : Infinity;
  const allocator = new Allocator(radioProblem(scenario, sites, portMbps), await loadEngine(task.engine));
  const placer = new StationPlacer(allocator, new Random(task.seed));
  const start = sites.stations.flatMap(({ id }, station) =>
    task.start.includes(id) || allocator.problem.isForced[station] ? [station] : [],
  );
  if (task.start.length > 0) placer.consider(start, deadline);
  const isKept = placer.best !== null && task.rounds === 0;
  if (!isKept) placer.start(deadline);
  if (task.rounds > 0) placer.relax(deadline);
  if (!isKept) placer.anneal(FIRST_MOVES * (placer.best?.open.length ?? 0), deadline);
  placer.improve(task.rounds, deadline);
  return {
    layout: placer.best && layoutByIds(layoutOf(sites, placer.best)),
    bound: placer.bound,
    leastCount: placer.leastCount,
    findings: placer.best ? [] : diagnoseRadio(scenario, sites, allocator),
  };
}

/** Places one section's stations with no regard to what they cost to reach. With no rounds, a start that fits is kept. */
export function solveRadioSection(task: SectionTask, isCancelled?: () => boolean): Promise<SectionOutcome> {
  return inTime(task, isCancelled, placeStations);
}
