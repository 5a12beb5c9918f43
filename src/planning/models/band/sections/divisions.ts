// Which sections a shared band is planned in. See "Cities on a shared band" in docs/models/fiber-and-stations.md.
import { range } from '../../../collections.js';
import { InputError } from '../../../input-error.js';
import type { Instance } from '../../../instance.js';
import type { Finding, PlanWarning } from '../../../plan/plan.js';
import type { RadioPlan } from '../../../plan/radio-plan.js';
import type { Site } from '../../../scenario/features.js';
import { mostSections, sectionsByName, type Section } from '../../../scenario/sections.js';
import type { Deadline } from '../../../search/deadline.js';
import { figure } from '../../../wording.js';
import type { SolveRun } from '../../solve-run.js';
import { Coverage } from '../../stations/coverage.js';
import { neededMbps } from '../../stations/site-choice.js';
import { BandModel } from '../band-model.js';
import { plannable, radioProblem, type RadioProblem } from '../radio-problem.js';
import { automaticSections } from './automatic-sections.js';
import { withQuotas } from './quotas.js';

/** Pairs of a station and a point. Past this, the search on one band takes minutes for its first improvement. */
const MOST_UNDIVIDED_PAIRS = 12_000_000;
/** Each step's share of the time left. */
const SHARES = { pooledBound: 0.15, oneBand: 0.5 };
/** Bounds are named in a sentence to this many digits. */
const BOUND_DIGITS = 9;

/** How a model plans on given bands. */
export interface BandSolver {
  /** What a port carries, if stations have ports. */
  portMbps?: number;
  isOutOfReach?: (station: Site) => boolean;
  /** Offers plans and bounds to the run. Returns a way to find out why it found no plan. */
  solve(model: BandModel, deadline: Deadline): Promise<() => Finding[]>;
  /** Gives the run the bounds that follow from the model's own. */
  bound(model: BandModel, deadline: Deadline): void;
}

/** Whether the traffic needs more than `bands` bands, even at the highest efficiency that the radio has. */
function overfills(scenario: Instance, bands: number): boolean {
  const { radio } = scenario.parameters;
  const mostMbps = bands * radio.bandwidthMHz * scenario.linkModel.efficiency(Infinity);
  return neededMbps(scenario) > mostMbps * (1 + 1e-6);
}

function dividedWarning(count: number, cause: string, bound: string): PlanWarning {
  const message =
    `${cause}, so the area is divided into ${count} sections that each have the whole band. ${bound}` +
    'To choose the division yourself, give the sites a section; for one band, set wcn.divideFromDemands to null. ' +
    'To plan with the interference between stations, use frequency reuse.';
  return { code: 'AREA_DIVIDED', message };
}

function narrowerBound(run: SolveRun, where: string, bound: number): string {
  return bound > run.bound && bound < Infinity
    ? `${where}, no plan costs less than ${figure(bound, BOUND_DIGITS)}. The plan's own bound and status must hold for every division that the scenario allows, so they say less. `
    : '';
}

/**
 * A scenario that may be divided allows every division into at most `mostSections`, as its checker does. One band and
 * one division are searched. Their own proofs hold for them alone, so the run's come from the pooled relaxation: one
 * area with the bands of all sections together, in which every station is heard.
 */
async function solveDivisible(
  scenario: Instance,
  run: SolveRun,
  solver: BandSolver,
  mayDivide: boolean,
): Promise<() => Finding[]> {
  const [whole] = scenario.sections;
  const sites = plannable(whole, solver.isOutOfReach);
  const problemOf = (section: Section): RadioProblem =>
    radioProblem(scenario, plannable(section, solver.isOutOfReach), solver.portMbps);
  const modelOf = (sections: readonly Section[], problems: RadioProblem[]): BandModel =>
    new BandModel(scenario, run, sections, problems, solver.isOutOfReach);
  let findings = (): Finding[] => [];
  const search = (model: BandModel, deadline: Deadline): Promise<number> =>
    run.within(async () => void (findings = await solver.solve(model, deadline)));

  const bands = mostSections(scenario);
  if (overfills(scenario, bands)) run.raiseBound(Infinity);
  let oneBandBound = overfills(scenario, 1) ? Infinity : 0;
  let mayGain = mayDivide;
  const pairs = sites.stations.length * (sites.demands.length + sites.testPoints.length);
  if (pairs <= MOST_UNDIVIDED_PAIRS || !mayDivide) {
    const problem = problemOf(whole);
    run.enter('Bounding the cost');
    const pooled = modelOf([whole], [{ ...problem, bandwidthMHz: bands * problem.bandwidthMHz }]);
    const boundTime = run.deadline.share(SHARES.pooledBound);
    await pooled.construct(boundTime);
    pooled.raiseBound(boundTime);
    await pooled.place(boundTime);
    solver.bound(pooled, boundTime);
    run.enter('Trying one band');
    oneBandBound = await search(
      modelOf([whole], [problem]),
      run.deadline.share(mayDivide ? SHARES.oneBand : 1),
    );
    // A section hears fewer stations, so dividing never helps coverage.
    mayGain &&= new Coverage(problem, range(sites.stations.length)).shortfall() === 0;
  }
  const oneBandCost = run.cost;
  const isDone = !mayGain || (oneBandCost < Infinity && run.isSettled);
  const sections = isDone ? [] : automaticSections(scenario, whole, sites.stations);
  let dividedBound = 0;
  if (sections.length > 1) {
    const problems = withQuotas(sections.map(problemOf), scenario.parameters.wcn.coverageRatio);
    dividedBound = await search(modelOf(sections, problems), run.deadline);
  }

  if (sections.length > 1 && (run.cost < oneBandCost || run.cost === Infinity)) {
    const failure =
      oneBandBound === Infinity ? 'One band cannot carry this traffic' : 'No plan was found on one band';
    const cause =
      oneBandCost < Infinity
        ? `On one band, the best plan found costs ${figure(oneBandCost, BOUND_DIGITS)}`
        : failure;
    const where = 'For this division, with its shares of the coverage and the traffic';
    run.warn(dividedWarning(sections.length, cause, narrowerBound(run, where, dividedBound)));
  } else if (!run.isSettled && narrowerBound(run, '', oneBandBound)) {
    const cure = 'To allow one band alone, set wcn.divideFromDemands to null.';
    run.warn({ code: 'DIVISION_ALLOWED', message: narrowerBound(run, 'On one band', oneBandBound) + cure });
  }
  return findings;
}

/** Plans the sections that the sites name, the whole area on one band, or whichever is better where it may be divided. */
export async function solveOnBands(
  scenario: Instance,
  run: SolveRun,
  solver: BandSolver,
  mayDivide = true,
): Promise<void> {
  const { sections } = scenario;
  const findings = mayBeDivided(scenario, solver.isOutOfReach)
    ? await solveDivisible(scenario, run, solver, mayDivide)
    : await solver.solve(bandModelOf(scenario, run, sections, solver), run.deadline);
  if (run.cost === Infinity) run.explain(findings());
}

/** The baselines do not divide, though their bounds too must hold for every plan. */
export function solveBaselineOnOneBand(scenario: Instance, run: SolveRun, solver: BandSolver): Promise<void> {
  const { length } = scenario.sections;
  if (length === 1) return solveOnBands(scenario, run, solver, false);
  const message = `The method ${run.settings.method} takes one section, and the scenario has ${length}. Use the default method.`;
  throw new InputError({ code: 'LIMIT_EXCEEDED', field: 'method', message });
}

function mayBeDivided(scenario: Instance, isOutOfReach?: (station: Site) => boolean): boolean {
  const [whole] = scenario.sections;
  return (
    whole.name === null && mostSections(scenario) > 1 && plannable(whole, isOutOfReach).stations.length > 1
  );
}

/** Each section meets the scenario's ratios by itself. */
function bandModelOf(
  scenario: Instance,
  run: SolveRun,
  sections: readonly Section[],
  { portMbps, isOutOfReach }: Pick<BandSolver, 'portMbps' | 'isOutOfReach'>,
): BandModel {
  const problems = sections.map((section) =>
    radioProblem(scenario, plannable(section, isOutOfReach), portMbps),
  );
  return new BandModel(scenario, run, sections, problems, isOutOfReach);
}

/** The sections of a plan that is being stated again for less traffic. */
export function sectionsOfPlan(scenario: Instance, radio: RadioPlan, run: SolveRun): readonly Section[] {
  const [whole] = scenario.sections;
  if (whole.name !== null || radio.sections.length < 2) return scenario.sections;
  const entries = [...radio.testPoints, ...radio.demands, ...radio.stations];
  const names = new Map(entries.map(({ siteId, section }) => [siteId, section ?? undefined]));
  const sections = sectionsByName(whole, ({ id }) => names.get(id));
  run.warn(dividedWarning(sections.length, 'The whole network has more than one band', ''));
  return sections;
}
