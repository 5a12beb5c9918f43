import { range, sumOf } from '../../../collections.js';
import type { Instance } from '../../../instance.js';
import type { RadioPlan } from '../../../plan/radio-plan.js';
import type { Site } from '../../../scenario/features.js';
import { sectionsByName, type Section } from '../../../scenario/sections.js';
import type { SolveRun } from '../../solve-run.js';
import { Allocator } from '../allocation/allocator.js';
import { Coverage } from '../../stations/coverage.js';
import { plannable, radioProblem } from '../radio-problem.js';
import { spareMbps } from '../../stations/site-choice.js';
import { automaticSections } from './automatic-sections.js';

/** Pairs of a station and a point. Past this, the search on one band takes minutes for its first improvement. */
const MOST_UNDIVIDED_PAIRS = 12_000_000;
/** Of the time left, for deciding whether one band is enough. */
const DECIDING_SHARE = 0.15;

/** FULL is proven. */
type Reason = 'FULL' | 'UNDECIDED' | 'LARGE';

const REASONS: Record<Reason, string> = {
  FULL: 'One band cannot carry this traffic even with every station built',
  UNDECIDED: 'No way was found to carry this traffic on one band',
  LARGE: 'The area is too large to plan on one band',
};

/** Even if each demand had every station's whole power. Demands that may be left out are taken to be the heaviest. */
function overfillsBand(scenario: Instance, { demands }: Section, snrOf: (demand: Site) => number): boolean {
  const { radio, growthRatio } = scenario.parameters;
  const mbpsOf = (site: Site): number => growthRatio * (site.demandMbps ?? 0);
  const loads = demands.map((site) => ({
    mbps: mbpsOf(site),
    efficiency: scenario.linkModel.efficiency(snrOf(site)),
  }));
  let spare = spareMbps(scenario, sumOf(demands, mbpsOf));
  const neededMHz = sumOf(
    loads.sort((one, other) => one.efficiency - other.efficiency),
    ({ mbps, efficiency }) => {
      const served = Math.max(0, mbps - spare);
      spare -= mbps - served;
      return served > 0 ? served / efficiency : 0;
    },
  );
  return neededMHz > radio.bandwidthMHz * (1 + 1e-6);
}

function reasonToDivide(scenario: Instance, sites: Section, run: SolveRun): Reason | null {
  const { stations, demands, testPoints } = sites;
  if (overfillsBand(scenario, sites, () => Infinity)) return 'FULL';
  if (stations.length * (demands.length + testPoints.length) > MOST_UNDIVIDED_PAIRS) {
    const { linkModel, parameters } = scenario;
    const snrOf = (site: Site): number =>
      sumOf(stations, (one) => linkModel.snr(one, site, parameters.radio.stationPowerDbm));
    const isAffordable = stations.length * demands.length <= MOST_UNDIVIDED_PAIRS;
    return isAffordable && overfillsBand(scenario, sites, snrOf) ? 'FULL' : 'LARGE';
  }
  const problem = radioProblem(scenario, sites);
  const all = range(stations.length);
  // A section hears fewer stations, so dividing never helps coverage.
  if (new Coverage(problem, all).shortfall() > 0) return null;
  const verdict = new Allocator(problem, run.engine).decide(all, run.deadline.share(DECIDING_SHARE));
  if (typeof verdict !== 'string') return null;
  return verdict === 'IMPOSSIBLE' ? 'FULL' : 'UNDECIDED';
}

function nameDivision(run: SolveRun, sections: readonly Section[], cause: string, bound: string): void {
  const message =
    `${cause}, so it is divided into ${sections.length} sections that each have the whole band. ${bound} ` +
    'To choose the division yourself, give the sites a section. To plan with the interference between stations, use frequency reuse.';
  run.warn({ code: 'AREA_DIVIDED', message });
}

/** The sections to plan: those given, one for the whole area, or a division that one band or the size calls for. */
export function chooseSections(
  scenario: Instance,
  run: SolveRun,
  isOutOfReach?: (station: Site) => boolean,
): readonly Section[] {
  const [whole] = scenario.sections;
  const sites = plannable(whole, isOutOfReach);
  const mayDivide = sites.demands.length >= (scenario.parameters.wcn.divideFromDemands ?? Infinity);
  if (whole.name !== null || !mayDivide || sites.stations.length < 2) return scenario.sections;
  run.enter('Trying one band');
  const reason = reasonToDivide(scenario, sites, run);
  const sections = reason && automaticSections(scenario, whole, sites.stations);
  if (!reason || !sections || sections.length < 2) return scenario.sections;
  // With no plan on one band, the sections' own bound is true of the undivided area too.
  const isFull = reason === 'FULL';
  run.limitProofs(isFull ? 'NO_OPTIMUM' : 'NO_BOUND');
  const bound = isFull
    ? 'The bound is for this division, and another may be cheaper.'
    : 'A plan on one band may be cheaper, so no bound is given.';
  nameDivision(run, sections, REASONS[reason], bound);
  return sections;
}

/** The sections of a plan that is being stated again for less traffic. */
export function sectionsOfPlan(scenario: Instance, radio: RadioPlan, run: SolveRun): readonly Section[] {
  const [whole] = scenario.sections;
  if (whole.name !== null || radio.sections.length < 2) return scenario.sections;
  const entries = [...radio.testPoints, ...radio.demands, ...radio.stations];
  const names = new Map(entries.map(({ siteId, section }) => [siteId, section ?? undefined]));
  const sections = sectionsByName(whole, ({ id }) => names.get(id));
  run.limitProofs('NO_BOUND');
  nameDivision(run, sections, 'The whole network needs more than one band', 'No bound is given.');
  return sections;
}
