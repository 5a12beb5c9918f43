import { range, sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Finding, Plan } from '../../plan/plan.js';
import type { Site } from '../../scenario/features.js';
import type { Section } from '../../scenario/sections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Candidate, SolveRun } from '../solve-run.js';
import type {
  RadioDesign,
  RadioLayout,
  RadioModel,
  RoundEffort,
  SearchArea,
  Served,
  SetVisitor,
} from '../stations/radio-model.js';
import { costOfStations, type Ports, type SiteChoice } from '../stations/site-choice.js';
import { enumerateStationSets } from '../stations/station-enumeration.js';
import { runTasks } from '../threads.js';
import { Allocator } from './allocation/allocator.js';
import { layoutOfPlan, stationsOfPlan } from './earlier-plan.js';
import { StationPlacer, type Placement } from './placement/place-stations.js';
import { visitStationSets } from './placement/station-tree.js';
import { thinned } from './placement/thinning.js';
import { diagnoseRadio } from './radio-diagnosis.js';
import { plannable, type RadioProblem } from './radio-problem.js';
import { layoutOf, radioCandidate } from './radio-report.js';
import { PLACE_SECTION } from './sections/place-section.js';

/** Rounds of the stations' own search: on one band, for its bound, and in each section. Each takes twice as long as the last. */
const ROUNDS = { oneBand: 3, bound: 5, section: 2 };
/** Candidates up to which the sets are quick to go through, and up to which branching often ends in a proof. */
const MOST_QUICK_CANDIDATES = 10;
const MOST_BRANCHED_CANDIDATES = 40;
/** Over several sections, each candidate doubles the sets to go through. */
const MOST_SECTION_CANDIDATES = 8;
/** Of the time left, for the engine to fit one set's traffic to its ports. */
const PORT_FITTING_SHARE = 0.1;

export interface BandDesign extends RadioDesign {
  /** By section. */
  layouts: RadioLayout[];
}

/** One band, as an annealer in any thread needs it. */
export interface BandArea {
  kind: 'BAND';
  problem: RadioProblem;
  open: number[];
  leastCount: number;
}

interface Band {
  /** Only the stations that can be built and the demands above zero. */
  sites: Section;
  /** The model's index of its first station. */
  first: number;
  placer: StationPlacer;
}

/** The thesis's shared band, for the whole area or for each of its sections. Ports are fitted only on one band. */
export class BandModel implements RadioModel<BandDesign, BandArea> {
  readonly features = [];
  readonly bands: Band[] = [];
  readonly stations: Site[];
  readonly sites: SiteChoice;

  /** `problems` are by section. */
  constructor(
    private readonly scenario: Instance,
    private readonly run: SolveRun,
    private readonly sections: readonly Section[],
    problems: readonly RadioProblem[],
    isOutOfReach?: (station: Site) => boolean,
  ) {
    this.stations = [];
    for (const [index, problem] of problems.entries()) {
      const sites = plannable(sections[index], isOutOfReach);
      const placer = new StationPlacer(new Allocator(problem, run.engine), run.random.fork());
      this.bands.push({ sites, placer, first: this.stations.length });
      this.stations.push(...sites.stations);
    }
    this.sites = this.oneBand?.placer.problem ?? {
      stationCost: problems.flatMap(({ stationCost }) => stationCost),
      isForced: problems.flatMap(({ isForced }) => isForced),
      pilot: this.stations.map(() => new Float64Array()),
      pointCount: 0,
      pointsNeeded: 0,
    };
  }

  /** Undefined with several sections. */
  get oneBand(): Band | undefined {
    return this.bands.length === 1 ? this.bands[0] : undefined;
  }

  get spectrum(): 'ONE_BAND' | 'SECTIONS' {
    return this.oneBand ? 'ONE_BAND' : 'SECTIONS';
  }

  get placed(): BandDesign | null {
    const placements = this.bands.flatMap(({ placer }) => placer.best ?? []);
    return placements.length === this.bands.length ? this.designOf(placements) : null;
  }

  get bound(): number {
    return sumOf(this.bands, ({ placer }) => placer.bound);
  }

  get leastCount(): number {
    return sumOf(this.bands, ({ placer }) => placer.leastCount);
  }

  get enumeration(): 'QUICK' | 'POSSIBLE' | 'NONE' {
    const { length } = this.stations;
    if (length <= (this.oneBand ? MOST_QUICK_CANDIDATES : MOST_SECTION_CANDIDATES)) return 'QUICK';
    return this.oneBand && length <= MOST_BRANCHED_CANDIDATES ? 'POSSIBLE' : 'NONE';
  }

  costOf({ open }: BandDesign): number {
    return costOfStations(this.sites, open);
  }

  construct(deadline: Deadline): void | Promise<void> {
    return this.oneBand ? this.oneBand.placer.start(deadline) : this.placeSections(0, deadline);
  }

  place(deadline: Deadline, sectionRounds = ROUNDS.section): void | Promise<void> {
    if (!this.oneBand) return this.placeSections(sectionRounds, deadline);
    this.oneBand.placer.improve(ROUNDS.oneBand, deadline);
  }

  /** The sections' bounds come from their own search. */
  isPlacedFirst(hasStartPlans: boolean): boolean {
    return !hasStartPlans || !this.oneBand;
  }

  raiseBound(deadline: Deadline): void {
    this.oneBand?.placer.relax(deadline);
  }

  tightenBound(deadline: Deadline): void {
    this.oneBand?.placer.improve(ROUNDS.bound, deadline);
  }

  enumerate(visitor: SetVisitor, deadline: Deadline): number {
    if (this.oneBand) return visitStationSets(this.oneBand.placer, visitor, deadline);
    return enumerateStationSets(this.sites, this.leastCount, visitor, { steps: Infinity, deadline });
  }

  findings(): Finding[] {
    return this.bands.flatMap(({ sites, placer }) =>
      placer.best ? [] : diagnoseRadio(this.scenario, sites, placer.allocator),
    );
  }

  designOfPlan({ radio }: Plan): { radio: BandDesign; canBeStated: boolean } {
    const open = stationsOfPlan(this.stations, this.sites.isForced, radio);
    const layouts = radio ? this.bands.map(({ sites }) => layoutOfPlan(sites, radio)) : [];
    return { radio: { open, layouts }, canBeStated: radio !== undefined };
  }

  adopt(): void {}

  /** A section that falls short starts from all its candidates, and closes the others before its own. */
  repaired({ open }: BandDesign, deadline: Deadline): BandDesign | null {
    const placements = this.bands.flatMap((band) => {
      const { allocator, problem } = band.placer;
      const own = stationsIn(band, open);
      const allocation = allocator.decide(own, deadline);
      if (typeof allocation !== 'string') return { open: own, allocation };
      const all = range(problem.stationCost.length);
      if (typeof allocator.decide(all, deadline) === 'string') return [];
      const more = thinned(
        allocator,
        all,
        (one) => (own.includes(one) ? -1 : problem.stationCost[one]),
        deadline,
      );
      const mended = allocator.decide(more, deadline);
      return typeof mended === 'string' ? [] : { open: more, allocation: mended };
    });
    return placements.length === this.bands.length ? this.designOf(placements) : null;
  }

  serve(open: readonly number[], ports: Ports | null, deadline: Deadline): Served<BandDesign> {
    if (ports && !this.oneBand) return 'UNDECIDED';
    const placements = this.bands.map((band): Served<Placement> => {
      const own = stationsIn(band, open);
      const { allocator } = band.placer;
      const allocation = ports ? allocator.onPorts(own, ports, deadline) : allocator.decide(own, deadline);
      return typeof allocation === 'string' ? allocation : { open: own, allocation };
    });
    if (placements.includes('IMPOSSIBLE')) return 'IMPOSSIBLE';
    return placements.every((one) => typeof one !== 'string') ? this.designOf(placements) : 'UNDECIDED';
  }

  /** A demand that two ports serve counts on both, so full ports may do better without cooperation, or with less served. */
  lighterServices({ open }: BandDesign): BandDesign[] {
    if (!this.oneBand) return [];
    const { allocator, problem } = this.oneBand.placer;
    const leanest = allocator.leanest(open);
    return [...(problem.spareMbps > 0 ? [leanest] : []), allocator.single(open)]
      .filter(({ bandwidthMHz }) => bandwidthMHz <= problem.bandwidthMHz)
      .map((allocation) => this.designOf([{ open, allocation }]));
  }

  fitToPorts({ open }: BandDesign, ports: Ports, insists: boolean, deadline: Deadline): BandDesign | null {
    const engineTime = insists ? deadline.share(PORT_FITTING_SHARE) : null;
    const allocation = this.oneBand?.placer.allocator.onPorts(open, ports, engineTime) ?? 'UNDECIDED';
    return typeof allocation === 'string' ? null : this.designOf([{ open, allocation }]);
  }

  finished(radio: BandDesign): BandDesign {
    return radio;
  }

  effort(hasDucts: boolean): RoundEffort {
    const { streetMoves, straightMoves, bandHot, bandCool } = this.run.tuning;
    return {
      movesPerStation: hasDucts ? streetMoves : straightMoves,
      coolShare: 1,
      hot: bandHot,
      cool: bandCool,
    };
  }

  /** Sections do not hear each other, so all can be searched at once. */
  partition(): number[][][] | null {
    return this.oneBand ? null : [this.bands.map(({ sites, first }) => range(sites.stations.length, first))];
  }

  wholeArea(radio: BandDesign): SearchArea<BandDesign, BandArea> {
    return this.areaOf(radio, 0);
  }

  /** The parts are the sections. */
  partAreas(radio: BandDesign): SearchArea<BandDesign, BandArea>[] {
    return this.bands.map((_, index) => this.areaOf(radio, index));
  }

  layoutsOf({ layouts }: BandDesign): RadioLayout[] {
    return layouts;
  }

  candidateOf({ layouts }: BandDesign): Candidate {
    return radioCandidate(this.scenario, this.sections, layouts);
  }

  /** `placements` are by section. */
  designOf(placements: readonly Placement[]): BandDesign {
    return {
      open: this.bands.flatMap(({ first }, index) =>
        placements[index].open.map((station) => first + station),
      ),
      layouts: this.bands.map(({ sites }, index) => layoutOf(sites, placements[index])),
    };
  }

  private areaOf(radio: BandDesign, index: number): SearchArea<BandDesign, BandArea> {
    const band = this.bands[index];
    const { problem, allocator, leastCount } = band.placer;
    const stations = range(band.sites.stations.length, band.first);
    return {
      stations,
      data: { kind: 'BAND', problem, open: stationsIn(band, radio.open), leastCount },
      merged(into, { open }, deadline) {
        const allocation = allocator.decide(open, deadline);
        if (typeof allocation === 'string') return null;
        return {
          open: [...into.open.filter((one) => !isIn(band, one)), ...open.map((one) => stations[one])],
          layouts: Object.assign([...into.layouts], { [index]: layoutOf(band.sites, { open, allocation }) }),
        };
      },
    };
  }

  private async placeSections(rounds: number, deadline: Deadline): Promise<void> {
    const { run } = this;
    const earlier = run.startPlans.at(0)?.radio;
    const orders = this.bands.map(({ sites, placer: { problem } }) => ({
      problem,
      start: earlier ? stationsOfPlan(sites.stations, problem.isForced, earlier) : null,
      rounds,
      engine: run.settings.engine,
      seed: run.random.below(2 ** 31),
    }));
    const threads = this.enumeration === 'QUICK' ? undefined : run.hooks.threads;
    const placed = await runTasks(threads, PLACE_SECTION, orders, deadline);
    placed.forEach((found, index) => found && this.bands[index].placer.take(found));
  }
}

function isIn({ first, sites }: Band, station: number): boolean {
  return station >= first && station < first + sites.stations.length;
}

/** In the band's own numbers. */
function stationsIn(band: Band, open: readonly number[]): number[] {
  return open.filter((station) => isIn(band, station)).map((station) => station - band.first);
}
