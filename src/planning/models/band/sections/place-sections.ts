import { range, sumOf } from '../../../collections.js';
import type { Finding } from '../../../plan/plan.js';
import type { SectionOutcome, SectionSolver, SectionTask } from '../../../plan/section-task.js';
import type { Site } from '../../../scenario/features.js';
import type { Scenario } from '../../../scenario/scenario.js';
import type { Section } from '../../../scenario/sections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { SolveRun } from '../../solve-run.js';
import type { RadioLayout } from '../radio-report.js';
import { solveRadioSection } from './section-job.js';

type TaskBody = Pick<SectionTask, 'scenario' | 'kind' | 'rounds' | 'start'>;

export interface PlacedSections {
  /** Null if any section has no feasible set. */
  layouts: RadioLayout[] | null;
  bound: number;
  /** By section. */
  leastCounts: number[];
  findings: Finding[];
}

/** The scenario cut down to these sites, and to the links among them. */
export function narrowed(scenario: Scenario, sites: readonly Site[]): Scenario {
  const distinct = [...new Set(sites)];
  const ids = new Set(distinct.map(({ id }) => id));
  return {
    ...scenario,
    sites: distinct,
    ducts: [],
    links: scenario.links.filter(({ from, to }) => ids.has(from) && ids.has(to)),
  };
}

export function layoutFromIds(
  { stations, demands }: Section,
  { layout }: SectionOutcome,
): RadioLayout | null {
  const byId = new Map([...stations, ...demands].map((site) => [site.id, site]));
  const site = (id: string): Site => byId.get(id) as Site;
  return (
    layout && {
      stations: layout.stationIds.map(site),
      services: layout.services.map(({ stationId, demandId, share }) => ({
        station: site(stationId),
        demand: site(demandId),
        share,
      })),
    }
  );
}

/** Runs a task for each section, side by side if the run has a pool, and shares the time that is left evenly. */
export async function runSections(
  sections: readonly Section[],
  run: SolveRun,
  deadline: Deadline,
  job: { phase: string; bodyOf(index: number): TaskBody; solveHere: SectionSolver },
): Promise<SectionOutcome[]> {
  const { sectionPool } = run.hooks;
  const threads = sectionPool?.threads ?? 1;
  const seeds = sections.map(() => run.random.below(2 ** 31));
  const outcomes: SectionOutcome[] = [];
  let [started, finished] = [0, 0];
  const work = async (): Promise<void> => {
    while (started < sections.length) {
      const seconds = deadline.secondsLeft / Math.ceil((sections.length - started) / threads);
      const index = started++;
      const task = {
        ...job.bodyOf(index),
        name: sections[index].name,
        engine: run.settings.engine,
        seed: seeds[index],
        seconds,
        overdueAtMs: Date.now() + 1000 * deadline.secondsUntilOverdue,
      };
      outcomes[index] = await (sectionPool?.solve(task) ??
        job.solveHere(task, () => run.hooks.isCancelled?.() ?? false));
      if (outcomes[index].wasCutShort && !deadline.hasPassed()) deadline.noteTimeout();
      run.enter(`${job.phase}: ${++finished} of ${sections.length} sections`);
    }
  };
  await Promise.all(range(threads).map(work));
  return outcomes;
}

export async function placeSections(
  scenario: Scenario,
  sections: readonly Section[],
  run: SolveRun,
  { rounds, deadline }: { rounds: number; deadline: Deadline },
): Promise<PlacedSections> {
  const startIds = new Set(run.startPlans.at(0)?.radio?.stations.map(({ siteId }) => siteId));
  const outcomes = await runSections(sections, run, deadline, {
    phase: rounds === 0 ? 'Finding first stations' : 'Improving the stations',
    solveHere: solveRadioSection,
    bodyOf(index) {
      const { stations, demands, testPoints } = sections[index];
      return {
        scenario: narrowed(scenario, [...stations, ...demands, ...testPoints]),
        kind: 'RADIO',
        rounds,
        start: stations.flatMap(({ id }) => (startIds.has(id) ? [id] : [])),
      };
    },
  });
  const layouts = outcomes.map((outcome, index) => layoutFromIds(sections[index], outcome));
  return {
    layouts: layouts.every((layout) => layout !== null) ? layouts : null,
    bound: sumOf(outcomes, ({ bound }) => bound),
    leastCounts: outcomes.map(({ leastCount }) => leastCount),
    findings: outcomes.flatMap(({ findings }) => findings),
  };
}
