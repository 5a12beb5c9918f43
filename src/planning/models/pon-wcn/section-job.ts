import type { Instance } from '../../instance.js';
import { loadEngine } from '../../milp/load-engine.js';
import type { SectionOutcome, SectionTask } from '../../plan/section-task.js';
import type { Deadline } from '../../search/deadline.js';
import { Random } from '../../search/random.js';
import { FiberBounder } from '../pon/bounds/fiber-bound.js';
import { fiberProblem } from '../pon/built-links.js';
import { Allocator } from '../band/allocation/allocator.js';
import { StationPlacer } from '../band/placement/place-stations.js';
import { plannable, radioProblem } from '../band/radio-problem.js';
import { inTime, layoutByIds, sectionOfTask, solveRadioSection } from '../band/sections/section-job.js';
import { JointSearch } from './town/joint-search.js';
import { Wiring } from './wiring.js';

/** Chooses one section's stations again, now with what they cost to reach. */
async function chooseJointly(
  task: SectionTask,
  scenario: Instance,
  deadline: Deadline,
): Promise<Partial<SectionOutcome>> {
  if (deadline.hasPassed()) return {};
  const [engine, random] = [await loadEngine(task.engine), new Random(task.seed)];
  const problem = fiberProblem(scenario);
  const wiring = new Wiring(scenario, problem);
  const sites = plannable(sectionOfTask(task), (site) => wiring.isOutOfReach(site));
  const radio = radioProblem(scenario, sites, scenario.parameters.pon.portCapacityMbps);
  const placer = new StationPlacer(new Allocator(radio, engine), random.fork());
  const joint = new JointSearch(sites, placer, wiring, {
    problem,
    bounder: new FiberBounder(problem),
    engine,
    random,
  });
  const open = sites.stations.flatMap(({ id }, station) => (task.start.includes(id) ? [station] : []));
  const allocation = placer.allocator.decide(open, deadline);
  if (typeof allocation !== 'string' && wiring.blockers.length === 0) {
    joint.designFor({ open, allocation }, deadline);
    joint.improve(open, task.rounds, random, deadline, () => false);
  }
  return { layout: joint.best && layoutByIds(joint.best.layout) };
}

/** What a thread of the section pool runs. */
export function solveSection(task: SectionTask, isCancelled?: () => boolean): Promise<SectionOutcome> {
  return task.kind === 'RADIO'
    ? solveRadioSection(task, isCancelled)
    : inTime(task, isCancelled, chooseJointly);
}
