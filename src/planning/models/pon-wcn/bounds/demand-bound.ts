import { clamp, minOf, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { FlowRelaxation, type SidePrices } from '../../../search/flow-relaxation.js';
import { hubGroups, PortPrice } from '../../pon/bounds/tree-bound.js';
import type { FiberProblem } from '../../pon/fiber-problem.js';
import { CURVE_ERROR } from '../../band/allocation/demand-curve.js';
import type { StationPlacer } from '../../band/placement/place-stations.js';
import { accessGraph, type AccessGraph } from './access-graph.js';

/** Arcs times demands. Past it, the steps take longer than the search. */
const MOST_SIZE = 12_000_000;
/** A few seconds at the papers' sizes. */
const STEPS = 2000;
/** The first and the last step of the flows, as shares of one demand's part of the fiber's cost. */
const FIRST_STEP = 0.3;
const LAST_STEP = 0.01;
/** The port's first price, as a share of one station's part of the fiber's cost. */
const FIRST_PORT_PRICE = 0.2;

/** How the prices on the radio's limits follow their use. The bound is valid whatever these are. */
const PRICING = {
  /** Prices rest for this share of the steps, while the flows still say little about use. */
  restShare: 0.03,
  /** The pace at first, and the share of it that is left at the end, so that the prices settle. */
  firstPace: 0.2,
  lastPaceShare: 0.05,
  /** Each price's step at full pace: in the logarithm for power and the band, and in stations' costs for the count. */
  powerStep: 2,
  bandStep: 0.5,
  countStep: 0.2,
  /** The band's price takes a full step when it is over or under by this share. */
  tellingOveruse: 1 / 30,
  /** The count's does when this many stations are missing or spare. */
  tellingCount: 3,
  /** A station that is barely open would otherwise swing its price on a sliver of load. */
  leastOpened: 0.3,
};

const unit = (value: number): number => clamp(value, -1, 1);

interface ServiceArc {
  arc: number;
  demand: number;
  powerShare: number;
  bandwidthMHz: number;
}

/** Prices on the band, on each station's power and on the least number of stations, in place of those limits. */
class RadioPrices implements SidePrices {
  private countPrice: number;
  private readonly logPrice: Float64Array;
  private readonly entries: number[][];
  private readonly services: ServiceArc[][];
  private readonly baseCost: number[];
  private readonly unitCost: number;
  readonly terminals: number[];

  constructor(
    private readonly access: AccessGraph,
    private readonly placer: StationPlacer,
    private costPerMHz: number,
    { logPrice, worth }: { logPrice: Float64Array; worth: Float64Array },
    private readonly ports: SidePrices,
  ) {
    const { graph, stationNodes } = access;
    const { problem } = placer;
    this.logPrice = logPrice.slice();
    this.unitCost = sumOf(problem.stationCost, Number) / stationNodes.length;
    this.countPrice = Math.max(
      0,
      minOf(worth.keys(), (one) =>
        problem.isForced[one] ? Infinity : problem.stationCost[one] - costPerMHz * worth[one],
      ),
    );
    if (this.countPrice === Infinity) this.countPrice = 0;
    const stationAt = new Map(stationNodes.map((node, station) => [node, station]));
    this.entries = stationNodes.map(() => []);
    graph.head.forEach((node, arc) => this.entries[stationAt.get(node) ?? -1]?.push(arc));
    this.baseCost = [...graph.cost];
    this.terminals = problem.demandMbps.map(() => graph.addNode());
    this.services = stationNodes.map((node, station) =>
      this.terminals.flatMap((terminal, demand) =>
        problem.snr[station][demand] > 0
          ? [{ arc: graph.addArc(node, terminal, 0), demand, powerShare: 0, bandwidthMHz: 0 }]
          : [],
      ),
    );
  }

  get offset(): number {
    const { placer } = this;
    return (
      this.access.offset +
      this.ports.offset +
      this.countPrice * placer.leastCount -
      this.costPerMHz * placer.problem.bandwidthMHz
    );
  }

  adjust(use: Float64Array, progress: number, cost: Float64Array): void {
    const pace = progress < PRICING.restShare ? 0 : PRICING.firstPace * PRICING.lastPaceShare ** progress;
    let count = 0;
    let usedMHz = 0;
    this.services.forEach((services, station) => {
      const opened = sumOf(this.entries[station], (arc) => use[arc]);
      const load = sumOf(services, ({ arc, powerShare }) => use[arc] * powerShare);
      this.logPrice[station] +=
        PRICING.powerStep * pace * unit((load - opened) / Math.max(PRICING.leastOpened, opened));
      count += opened;
      usedMHz += sumOf(services, ({ arc, bandwidthMHz }) => use[arc] * bandwidthMHz);
    });
    const served = sumOf(this.services.flat(), ({ arc }) => use[arc]) / this.terminals.length;
    const overuse = usedMHz / served / this.placer.problem.bandwidthMHz - 1;
    if (served > 0)
      this.costPerMHz *= Math.exp(PRICING.bandStep * pace * unit(overuse / PRICING.tellingOveruse));
    this.countPrice = Math.max(
      0,
      this.countPrice +
        PRICING.countStep *
          pace *
          this.unitCost *
          unit((this.placer.leastCount - count) / PRICING.tellingCount),
    );
    for (const arc of this.entries.flat()) cost[arc] = this.baseCost[arc];
    this.ports.adjust(use, progress, cost);
    this.write(cost);
  }

  /** Adds the stations' net price to the arcs into them, and sets the arcs to the demands. */
  write(cost: number[] | Float64Array): void {
    const { curve, problem } = this.placer.allocator;
    this.services.forEach((services, station) => {
      const price = Math.exp(this.logPrice[station]);
      for (const arc of this.entries[station])
        cost[arc] += problem.stationCost[station] - this.countPrice - this.costPerMHz * price;
      for (const service of services) {
        const size = curve.size[service.demand];
        curve.at(curve.logGain[station][service.demand] - this.logPrice[station]);
        service.powerShare = (size * curve.spend) / price;
        service.bandwidthMHz = size * (curve.cost - curve.spend);
        cost[service.arc] = this.costPerMHz * size * curve.cost * (1 - CURVE_ERROR);
      }
    });
  }
}

/**
 * A lower bound on stations and fiber together, without ducts. See "Priced demands" in docs/models/mathematics.md. With the radio limits priced, the problem is a Steiner arborescence
 * whose terminals are the demands, each reached through the station that serves it. Coverage is left out.
 */
export function demandBound(
  problem: FiberProblem,
  placer: StationPlacer,
  nodeOf: number[],
  { target, deadline }: { target: number; deadline: Deadline },
): number {
  const { relaxed, problem: radio } = placer;
  const access = accessGraph(problem, nodeOf, placer.leastCount);
  if (!relaxed || !access?.layered || relaxed.root.multipliers.coverageWeight === Infinity) return 0;
  const { graph, layered } = access;
  if (
    radio.demandMbps.length === 0 ||
    radio.spareMbps > 0 ||
    graph.cost.length * radio.demandMbps.length > MOST_SIZE
  )
    return 0;

  const { relaxation, root } = relaxed;
  relaxation.solve(relaxation.root, root.multipliers, Infinity, 1, [1, 1]);
  const fiberShare = (target - placer.cost) / target;
  // The stations' own price of a MHz is scaled down, as the fiber now shares in what a demand pays.
  const costPerMHz = (relaxation.marginalCost || placer.cost / radio.bandwidthMHz) * fiberShare;
  if (!(costPerMHz > 0)) return 0;
  const portRange = { least: 1, most: problem.oltCount * problem.pon.oltPorts };
  const ports = new PortPrice(
    layered,
    portRange,
    (FIRST_PORT_PRICE * fiberShare * target) / Math.max(1, placer.leastCount),
  );
  const prices = new RadioPrices(access, placer, costPerMHz, relaxation.bandwidth, ports);
  prices.write(graph.cost);
  const forced = access.stationNodes.filter((_, station) => radio.isForced[station]);
  const flows = new FlowRelaxation(
    graph,
    [...prices.terminals, ...forced, ...access.forcedNodes],
    deadline,
    hubGroups(layered),
    prices,
  );
  const stepCost = (fiberShare * target) / prices.terminals.length;
  flows.improve(STEPS, [FIRST_STEP * stepCost, LAST_STEP * stepCost], target, deadline);

  return flows.bound;
}
