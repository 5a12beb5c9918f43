import { clamp, keyOf, sortedBy } from '../../../collections.js';
import type { Section } from '../../../scenario/sections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Random } from '../../../search/random.js';
import { fiberTask, type FiberTask, type TreeLink } from '../../pon/fiber-problem.js';
import { FiberSolver, type FiberStart, type FiberTools } from '../../pon/fiber-solver.js';
import { trafficByPort } from '../../band/allocation/allocation.js';
import type { Ports } from '../../stations/site-choice.js';
import type { Placement, StationPlacer } from '../../band/placement/place-stations.js';
import { layoutOf, type RadioLayout } from '../../band/radio-report.js';
import { bandSearch } from '../../band/placement/band-term.js';
import { anneal } from '../../stations/annealer.js';
import { connectorFor } from '../connectors.js';
import { groupTraffic, portGroupings } from '../port-groups.js';
import { leastPortsFor } from '../port-total.js';
import type { Wiring } from '../wiring.js';

/** The designs that get further work on their fiber, if they are within this factor of the best. */
const [LEADERS, LEADING] = [4, 1.01];
/** A finalist's first tree is often this much dearer than its best. */
const PROMISING = 1.02;
const FINALIST_ROUNDS = 2;
/** The estimate is rough where limits bind, so as many sets are designed as hold this many stations in all. */
const STATIONS_DESIGNED = { straight: 160, streets: 53 };
const MOST_FINALISTS = 40;
/** In one round. A move along streets costs more, and gains more. */
const MOVES_FOR_A_STATION = { straight: 3000, streets: 1200 };
const FEW_STATIONS = 3;
/** As shares of a station's cost. Hot rounds find new layouts, and cool ones refine the best. */
const TEMPERATURES = { HOT: [0.25, 0.015], COOL: [0.07, 0.015] } satisfies Record<string, [number, number]>;
/** Of a round's time. The rest is for its finalists. */
const ANNEALING_SHARE = 0.9;
/** Of the time left, for the engine to fit one set's traffic to its ports while there is no plan. */
const PORT_FITTING_SHARE = 0.1;
/** A round that gains less than this share counts as idle. */
const LEAST_GAIN = 0.0005;
/** A search that keeps gaining still ends after this many times its patience. */
const MOST_PATIENCES = 3;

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
    if (!known && design.fiber.task.traffic)
      design = this.withPortsInMind(design, placement, deadline, start);
    this.designs.set(key, design);
    return design;
  }

  /** Anneals stations against an estimate of their fiber, and then designs the best few sets in full. */
  round(start: readonly number[], heat: keyof typeof TEMPERATURES, random: Random, deadline: Deadline): void {
    const { placer } = this;
    if (deadline.hasPassed()) return;
    const kind = this.wiring.problem.ducts ? 'streets' : 'straight';
    const connector = connectorFor(this.wiring.problem, this.nodeOf, start, random, deadline);
    const places = clamp(Math.round(STATIONS_DESIGNED[kind] / (start.length + 1)), LEADERS, MOST_FINALISTS);
    const moves = MOVES_FOR_A_STATION[kind] * Math.max(FEW_STATIONS, start.length);
    const search = bandSearch(placer.allocator, start, placer.leastCount, random);
    const schedule = { moves, places, temperatures: TEMPERATURES[heat] };
    const finalists = anneal(search, connector, schedule, random, deadline.share(ANNEALING_SHARE));
    for (const [
      place,
      {
        found: { open },
        routes: fiberStart,
      },
    ] of finalists.entries()) {
      if (place > 0 && deadline.hasPassed()) return;
      const allocation = placer.allocator.decide(open, deadline);
      if (typeof allocation === 'string') continue;
      const design = this.designFor({ open, allocation }, deadline, fiberStart);
      if (costOf(design) < PROMISING * this.cost || !this.best)
        design.fiber.improve(FINALIST_ROUNDS, deadline, FINALIST_ROUNDS);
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
    for (let round = 0, idle = 0; idle < patience && round < MOST_PATIENCES * patience; round++, idle++) {
      if (isEnough() || deadline.hasPassed()) return;
      const before = this.cost;
      this.round(this.best?.open ?? start, round % 2 === 0 ? 'HOT' : 'COOL', random, deadline);
      if (this.cost < before * (1 - LEAST_GAIN)) idle = -1;
    }
  }

  /** Spends more on the fiber of the few best designs. */
  polish(patience: number, deadline: Deadline): void {
    const leaders = sortedBy(this.designs.values(), costOf).slice(0, LEADERS);
    for (const design of leaders)
      if (costOf(design) < LEADING * this.cost) design.fiber.improve(patience, deadline);
  }

  /** Takes a plan that has passed the checker. */
  adopt(open: number[], layout: RadioLayout, links: TreeLink[]): void {
    this.designOf(open, layout).fiber.accept(links);
  }

  /** A design with no tree yet. */
  newDesign(placement: Placement): Design {
    return this.designOf(placement.open, layoutOf(this.sites, placement));
  }

  /** A design whose trees keep the stations of different `ports` apart. The allocation must fit those ports. */
  groupedDesign(placement: Placement, ports: Ports, deadline: Deadline, start?: FiberStart): Design {
    const { problem } = this.tools;
    const { open } = placement;
    const task = fiberTask(
      problem,
      open.map((station) => this.nodeOf[station]),
      groupTraffic(problem, this.nodeOf, open, ports),
    );
    const design = this.designOf(open, layoutOf(this.sites, placement), task);
    design.fiber.begin(deadline, start);
    return design;
  }

  /** The allocation of least bandwidth may load the ports badly. Tries others, and returns the cheapest design. */
  private withPortsInMind(
    plain: Design,
    placement: Placement,
    deadline: Deadline,
    start?: FiberStart,
  ): Design {
    const {
      placer: { allocator },
      wiring,
      tools: { problem },
    } = this;
    const { open } = placement;
    const designs = [plain];
    const add = (allocation: Placement['allocation']): void => {
      designs.push(this.newDesign({ open, allocation }));
      designs[designs.length - 1].fiber.begin(deadline, start);
    };
    const cheapest = (): Design => sortedBy(designs, costOf)[0];
    // A demand that two ports serve counts on both, so full ports may do better without cooperation,
    // or with all left out that may be.
    const lighter = allocator.problem.spareMbps > 0 ? [allocator.leanest(open)] : [];
    for (const allocation of [...lighter, allocator.single(open)])
      if (allocation.bandwidthMHz <= allocator.problem.bandwidthMHz) add(allocation);

    const used = cheapest().fiber.best?.links.filter(({ parent }) => parent < problem.oltCount).length;
    const count =
      used === undefined ? Math.min(problem.oltCount * problem.pon.oltPorts, open.length) : used - 1;
    const canWin = used === undefined || costOf(cheapest()) - problem.prices.oltPort < this.cost;
    if (!canWin || count < Math.max(1, leastPortsFor(wiring.scenario))) return cheapest();
    const builtPorts = wiring.portsOf(this.nodeOf, problem.built.values());
    const mbps = trafficByPort(allocator.problem, placement.allocation.shares, builtPorts);
    for (const ports of portGroupings({ sites: this.sites.stations, open, builtPorts, mbps }, count)) {
      const allocation = allocator.onPorts(
        open,
        ports,
        this.best ? null : deadline.share(PORT_FITTING_SHARE),
      );
      if (typeof allocation === 'string') continue;
      add(allocation);
      designs.push(this.groupedDesign({ open, allocation }, ports, deadline, start));
      if (cheapest().fiber.best) break;
    }
    return cheapest();
  }

  private designOf(
    open: number[],
    layout: RadioLayout,
    task: FiberTask = this.wiring.taskOf([layout]),
  ): Design {
    const { wiring, tools } = this;
    const design: Design = {
      open,
      layout,
      stationsCost: wiring.stationsCost([layout]),
      fiber: new FiberSolver({ ...tools, random: tools.random.fork() }, task, () => {
        if (design !== this.best && costOf(design) >= this.cost) return;
        this.best = design;
        this.onBest(design);
      }),
    };
    return design;
  }
}
