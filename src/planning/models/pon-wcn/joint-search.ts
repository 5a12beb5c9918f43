import { keyOf, sortedBy } from '../../collections.js';
import type { Section } from '../../scenario/sections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { FiberSolver, type FiberStart, type FiberTools } from '../pon/fiber-solver.js';
import type { Placement, StationPlacer } from '../wcn/placement/place-stations.js';
import { layoutOf, type RadioLayout } from '../wcn/radio-report.js';
import { connectorFor } from './connectors.js';
import type { Wiring } from './wiring.js';

const LEADERS = 4;
/** The estimate is rough where limits bind, so as many sets are designed as hold this many stations in all. */
const STATIONS_DESIGNED = 160;

/** A feasible set of stations, with the search for its fiber. */
export interface Design {
  open: number[];
  layout: RadioLayout;
  stationsCost: number;
  fiber: FiberSolver;
}

export const costOf = (design: Design): number => design.stationsCost + design.fiber.cost;

/** Chooses the stations of one section and their fiber together. */
export class JointSearch {
  best: Design | null = null;
  /** By station of the radio problem: its node in the fiber problem. */
  readonly nodeOf: number[];
  private readonly designs = new Map<string, Design>();

  constructor(
    readonly sites: Section,
    readonly placer: StationPlacer,
    readonly wiring: Wiring,
    readonly tools: FiberTools,
    private readonly onBest: (design: Design) => void = () => {},
  ) {
    this.nodeOf = sites.stations.map((site) => wiring.nodeOf(site));
  }

  get cost(): number {
    return this.best ? costOf(this.best) : Infinity;
  }

  /** The set's design, with a first tree if one is easy to find. */
  designFor(placement: Placement, deadline: Deadline, start?: FiberStart): Design {
    const key = keyOf(placement.open);
    const known = this.designs.get(key);
    if (known && !start) return known;
    let design = known ?? this.newDesign(placement);
    design.fiber.begin(deadline, start);
    if (!known && design.fiber.task.traffic) {
      // A demand that two ports serve counts on both, so full ports may do better without cooperation,
      // or with all left out that may be.
      const { allocator } = this.placer;
      const lighter = allocator.problem.spareMbps > 0 ? [allocator.leanest(placement.open)] : [];
      for (const allocation of [...lighter, allocator.single(placement.open)]) {
        if (allocation.bandwidthMHz > allocator.problem.bandwidthMHz) continue;
        const other = this.newDesign({ ...placement, allocation });
        other.fiber.begin(deadline, start);
        if (other.fiber.cost < design.fiber.cost) design = other;
      }
    }
    this.designs.set(key, design);
    return design;
  }

  /** Anneals stations against an estimate of their fiber, and then designs the best few sets in full. */
  round(
    start: readonly number[],
    movesPerStation: number,
    heat: number,
    random: Random,
    deadline: Deadline,
  ): void {
    const { placer } = this;
    const connector = connectorFor(this.wiring.problem, this.nodeOf, start, random, deadline);
    const places = Math.max(
      LEADERS,
      Math.min(40, Math.round(STATIONS_DESIGNED / (start.length + 1) / (this.wiring.problem.ducts ? 3 : 1))),
    );
    let finalists: { key: string; open: number[]; estimate: number; fiberStart: FiberStart }[] = [];
    const onFeasible = (open: readonly number[], estimate: number): boolean => {
      if (finalists.length === places && estimate >= finalists[places - 1].estimate) return false;
      const key = keyOf(open);
      const fiberStart = finalists.some((one) => one.key === key && one.estimate <= estimate)
        ? null
        : connector.snapshot();
      if (!fiberStart) return false;
      const all = [
        ...finalists.filter((one) => one.key !== key),
        { key, open: [...open], estimate, fiberStart },
      ];
      finalists = sortedBy(all, (one) => one.estimate).slice(0, places);
      return false;
    };
    const moves = movesPerStation * Math.max(3, start.length);
    const plan = { moves, leastCount: placer.leastCount, deadline: deadline.share(0.9), onFeasible };
    placer.search.anneal(start, { ...plan, temperatures: [heat, 0.015] }, connector);
    for (const { open, fiberStart } of finalists) {
      const allocation = placer.allocator.decide(open, deadline);
      if (typeof allocation === 'string') continue;
      const design = this.designFor({ open, allocation }, deadline, fiberStart);
      if (costOf(design) < 1.02 * this.cost || !this.best) design.fiber.improve(2, deadline, 2);
    }
  }

  /** Rounds from the best set, hot and cool in turn, until `patience` in a row bring no gain. */
  improve(
    start: readonly number[],
    patience: number,
    random: Random,
    deadline: Deadline,
    isEnough: () => boolean,
  ): void {
    for (let round = 0, idle = 0; idle < patience && round < 3 * patience; round++, idle++) {
      if (isEnough() || deadline.hasPassed()) return;
      const before = this.cost;
      const movesPerStation = this.wiring.problem.ducts ? 1200 : 3000;
      const isHot = round % 2 === 0;
      this.round(this.best?.open ?? start, movesPerStation, isHot ? 0.25 : 0.07, random, deadline);
      if (this.cost < before * 0.9995) idle = -1;
    }
  }

  /** Spends more on the fiber of the few best designs. */
  polish(patience: number, deadline: Deadline): void {
    const leaders = sortedBy(this.designs.values(), costOf).slice(0, LEADERS);
    for (const design of leaders)
      if (costOf(design) < 1.01 * this.cost) design.fiber.improve(patience, deadline);
  }

  /** A design with no tree yet. */
  newDesign(placement: Placement): Design {
    const { wiring, tools } = this;
    const layout = layoutOf(this.sites, placement);
    const design: Design = {
      open: placement.open,
      layout,
      stationsCost: wiring.stationsCost([layout]),
      fiber: new FiberSolver({ ...tools, random: tools.random.fork() }, wiring.taskOf([layout]), () => {
        if (design !== this.best && costOf(design) >= this.cost) return;
        this.best = design;
        this.onBest(design);
      }),
    };
    return design;
  }
}
