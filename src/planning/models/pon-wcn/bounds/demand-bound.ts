import { minOf, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { FlowRelaxation, type SidePrices } from '../../../search/flow-relaxation.js';
import { hubGroups, PortPrice } from '../../pon/bounds/tree-bound.js';
import type { FiberProblem } from '../../pon/fiber-problem.js';
import type { StationPlacer } from '../../wcn/placement/place-stations.js';
import { accessGraph, type AccessGraph } from './access-graph.js';

/** Arcs times demands. Among streets far more arcs are nearly paid for, so each step costs more. */
const MOST_SIZE = { layered: 12_000_000, streets: 1_000_000 };
const CURVE_ERROR = 1e-6;

const clamp = (value: number): number => Math.max(-1, Math.min(1, value));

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
    private readonly ports: SidePrices | null,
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
      (this.ports?.offset ?? 0) +
      this.countPrice * placer.leastCount -
      this.costPerMHz * placer.problem.bandwidthMHz
    );
  }

  adjust(use: Float64Array, progress: number, cost: Float64Array): void {
    const pace = progress < 0.03 ? 0 : 0.2 * 0.05 ** progress;
    let [count, usedMHz] = [0, 0];
    this.services.forEach((services, station) => {
      const opened = sumOf(this.entries[station], (arc) => use[arc]);
      const load = sumOf(services, ({ arc, powerShare }) => use[arc] * powerShare);
      this.logPrice[station] += 2 * pace * clamp((load - opened) / Math.max(0.3, opened));
      count += opened;
      usedMHz += sumOf(services, ({ arc, bandwidthMHz }) => use[arc] * bandwidthMHz);
    });
    const served = sumOf(this.services.flat(), ({ arc }) => use[arc]) / this.terminals.length;
    const overuse = usedMHz / served / this.placer.problem.bandwidthMHz - 1;
    if (served > 0) this.costPerMHz *= Math.exp(0.5 * pace * clamp(30 * overuse));
    this.countPrice = Math.max(
      0,
      this.countPrice + 0.2 * pace * this.unitCost * clamp((this.placer.leastCount - count) / 3),
    );
    for (const arc of this.entries.flat()) cost[arc] = this.baseCost[arc];
    this.ports?.adjust(use, progress, cost);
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
 * A lower bound on stations and fiber together. With the radio limits priced, the problem is a Steiner arborescence
 * whose terminals are the demands, each reached through the station that serves it. Coverage is left out.
 */
export function demandBound(
  problem: FiberProblem,
  placer: StationPlacer,
  nodeOf: number[],
  { steps, target, deadline }: { steps: number; target: number; deadline: Deadline },
): number {
  const { relaxed, problem: radio } = placer;
  const access = accessGraph(problem, nodeOf, placer.leastCount);
  if (!relaxed || !access || relaxed.root.multipliers.coverageWeight === Infinity) return 0;
  const { graph, layered } = access;
  if (
    radio.demandMbps.length === 0 ||
    radio.spareMbps > 0 ||
    graph.cost.length * radio.demandMbps.length > MOST_SIZE[layered ? 'layered' : 'streets']
  )
    return 0;

  const { relaxation, root } = relaxed;
  relaxation.solve(relaxation.root, root.multipliers, Infinity, 1, [1, 1]);
  const fiberShare = (target - placer.cost) / target;
  const costPerMHz =
    (relaxation.marginalCost || placer.cost / radio.bandwidthMHz) * Math.min(1, 1 * fiberShare);
  if (!(costPerMHz > 0)) return 0;
  const portRange = { least: 1, most: problem.oltCount * problem.pon.oltPorts };
  const ports =
    layered &&
    new PortPrice(layered, portRange, (0.2 * fiberShare * target) / Math.max(1, placer.leastCount));
  const prices = new RadioPrices(access, placer, costPerMHz, relaxation.bandwidth, ports);
  prices.write(graph.cost);
  const forced = access.stationNodes.filter((_, station) => radio.isForced[station]);
  const groups = layered ? hubGroups(layered) : undefined;
  const flows = new FlowRelaxation(
    graph,
    [...prices.terminals, ...forced, ...access.forcedNodes],
    deadline,
    groups,
    prices,
  );
  const stepCost = (fiberShare * target) / prices.terminals.length;
  flows.improve(steps, [0.3 * stepCost, 0.01 * stepCost], target, deadline);

  return flows.bound;
}
