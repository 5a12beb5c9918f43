import { getOrAdd, minOf, range, sortedBy } from '../../../collections.js';
import type { SplitterType } from '../../../scenario/parameters/pon.js';
import { Digraph } from '../../../search/dual-ascent.js';
import {
  needsAttenuator,
  pathLossDb,
  splitterNodes,
  type FiberProblem,
  type FiberTask,
} from '../fiber-problem.js';
import type { LinkMetric } from '../tree/link-metric.js';
import { ANY_LENGTH, type LengthWindow, type WindowCase } from './length-windows.js';

/** With more stages than this, the graph has one layer and ignores stages and lengths. */
const MOST_LAYERS = 4;

/** A hub at one stage, reached at about one depth. */
interface State {
  id: number;
  hub: number;
  leastM: number;
  mostM: number;
  leastSplitDb: number;
}

export interface LayeredGraph {
  graph: Digraph;
  /** For each of the task's stations, and then each forced splitter. */
  terminals: number[];
  /** The arcs that take an OLT port. */
  portArcs: number[];
  /** By graph node: its hub, or -1. */
  hubOf: number[];
}

/** A line under the price of a splitter against its number of children. */
function priceLine(types: readonly SplitterType[]): { base: number; perChild: number } {
  if (types.length === 0) return { base: 0, perChild: 0 };
  const [first, ...rest] = sortedBy(types, ({ ratio }) => ratio);
  const slope = minOf(rest, ({ ratio, cost }) => (cost - first.cost) / (ratio - first.ratio));
  const perChild =
    rest.length === 0
      ? 0
      : Math.max(
          0,
          Math.min(
            slope,
            minOf(types, ({ ratio, cost }) => cost / ratio),
          ),
        );
  return {
    base: Math.max(
      0,
      minOf(types, ({ ratio, cost }) => cost - perChild * ratio),
    ),
    perChild,
  };
}

/** The most splitters that a path can pass, by the stage limit, the sites and the loss budget. */
export function usableStages(problem: FiberProblem): number {
  const { pon, prices } = problem;
  const leastDb = minOf(prices.splitters, ({ lossDb }) => lossDb);
  // A forced splitter may hang where no station could.
  const isFree = leastDb === 0 || problem.forcedSplitters.length > 0;
  const byLoss = isFree ? Infinity : Math.floor((pon.lossBudgetDb - pon.fixedLossDb) / leastDb + 1e-9);
  return Math.max(0, Math.min(pon.maxStages, problem.hubCount - problem.oltCount, byLoss));
}

/**
 * Every splitter tree maps to an arborescence in this graph that costs no more, so a bound on one is a bound on
 * the other. `lengthM` must never overstate a link, and windows are valid only where it is exact.
 */
export function layeredGraph(
  problem: FiberProblem,
  task: FiberTask,
  lengthM: LinkMetric['lengthM'],
  windows: WindowCase = ANY_LENGTH,
  mostLayers = MOST_LAYERS,
): LayeredGraph {
  const { pon, forcedSplitters, prices } = problem;
  const graph = new Digraph();
  const hubOf = [-1];
  const addNode = (hub: number): number => {
    hubOf.push(hub);
    return graph.addNode();
  };
  const terminals = [...task.stations, ...forcedSplitters].map(() => addNode(-1));
  const portArcs: number[] = [];
  const lines = problem.types.map(priceLine);
  const leastLossDb = problem.types.map((types) => minOf(types, ({ lossDb }) => lossDb));
  const reachIn = (window: LengthWindow): number => Math.min(window.longestM, pon.maxReachM) * (1 + 1e-7);
  const splitters = splitterNodes(problem).filter((site) => problem.types[site].length > 0);
  const lastHopM = problem.types.map((_, hub) => minOf(task.stations, (station) => lengthM(hub, station)));

  const addLink = (from: State, head: number, linkM: number, extraCost: number): void => {
    const isPort = from.hub < problem.oltCount;
    const cost = linkM * prices.fiberPerM + extraCost + (isPort ? prices.oltPort : lines[from.hub].perChild);
    const arc = graph.addArc(from.id, head, cost);
    if (isPort) portArcs.push(arc);
  };
  const feedStations = (from: State, window: LengthWindow): void => {
    task.stations.forEach((station, index) => {
      const linkM = lengthM(from.hub, station);
      const leastDb = pathLossDb(pon, from.leastM + linkM, from.leastSplitDb);
      if (!(from.leastM + linkM <= reachIn(window) && leastDb <= pon.lossBudgetDb + 1e-6)) return;
      if (from.mostM + linkM < window.shortestM * (1 - 1e-7)) return;
      const isAttenuated = !problem.ducts && from.hub < problem.oltCount && needsAttenuator(pon, leastDb);
      addLink(from, terminals[index], linkM, isAttenuated ? prices.attenuator : 0);
    });
    const forced = forcedSplitters.indexOf(from.hub);
    if (forced >= 0) graph.addArc(from.id, terminals[task.stations.length + forced], 0);
  };
  const feedSplitters = (
    from: State,
    window: LengthWindow,
    stateOf: (site: number, depthM: number) => State,
  ): void => {
    for (const site of splitters) {
      const linkM = site === from.hub ? Infinity : lengthM(from.hub, site);
      const isOfUse = forcedSplitters.length > 0 || from.leastM + linkM + lastHopM[site] <= reachIn(window);
      if (linkM === Infinity || !isOfUse) continue;
      const to = stateOf(site, (from.leastM + from.mostM) / 2 + linkM);
      to.leastM = Math.min(to.leastM, from.leastM + linkM);
      to.mostM = Math.max(to.mostM, from.mostM + linkM);
      to.leastSplitDb = Math.min(to.leastSplitDb, from.leastSplitDb + leastLossDb[site]);
      addLink(from, to.id, linkM, lines[site].base + task.siteCost[site]);
    }
  };

  const olts = range(pon.oltPorts > 0 ? problem.oltCount : 0).map((hub): State => {
    const id = addNode(hub);
    graph.addArc(0, id, task.siteCost[hub]);
    return { id, hub, leastM: 0, mostM: 0, leastSplitDb: 0 };
  });
  // A station on a port of its own fits any port's window.
  for (const olt of olts) feedStations(olt, windows.length > 1 ? ANY_LENGTH[0] : windows[0]);
  const stages = usableStages(problem);
  if (stages > mostLayers) {
    const states = new Map(
      splitters.map((hub) => [hub, { id: addNode(hub), hub, leastM: 0, mostM: Infinity, leastSplitDb: 0 }]),
    );
    for (const from of [...olts, ...states.values()])
      feedSplitters(from, ANY_LENGTH[0], (site) => states.get(site) as State);
    for (const from of states.values()) feedStations(from, ANY_LENGTH[0]);
  }
  for (const window of stages > mostLayers ? [] : windows) {
    let layer = olts;
    for (let stage = 0; stage < stages; stage++) {
      const next = new Map<number, State>();
      const stateOf = (hub: number, depthM: number): State =>
        getOrAdd(next, hub + problem.hubCount * Math.floor(depthM / window.bucketM), () => ({
          id: addNode(hub),
          hub,
          leastM: Infinity,
          mostM: 0,
          leastSplitDb: Infinity,
        }));
      for (const from of layer) feedSplitters(from, window, stateOf);
      layer = [...next.values()];
      for (const from of layer) feedStations(from, window);
    }
  }
  return { graph, terminals, portArcs, hubOf };
}
