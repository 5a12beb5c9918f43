import { removeFrom } from '../../../collections.js';
import type { SplitterType } from '../../../scenario/parameters/pon.js';
import {
  needsAttenuator,
  pathLossDb,
  type FiberProblem,
  type FiberTask,
  type TreeLink,
} from '../fiber-problem.js';
import type { LinkMetric } from './link-metric.js';

export const NO_PARENT = -1;

// Broken limits are added up in rough units of "one station in the wrong place".
const METRES_PER_FAULT = 700;
const DECIBELS_PER_FAULT = 2;
const LEAST_FAULT = 0.1;
const NO_ROUTE_FAULT = 20;
const SLACK = 1e-9;

/** What one port's subtree adds up to. */
interface Port {
  cost: number;
  fault: number;
  lengthsM: number[];
  shortestM: number;
  longestM: number;
}

function faultOf(excess: number, unit: number): number {
  return excess > SLACK ? LEAST_FAULT + excess / unit : 0;
}

function nearFarFault(port: Port, shortestAllowedM: number): number {
  let fault = 0;
  if (port.shortestM >= shortestAllowedM) return fault;
  for (const lengthM of port.lengthsM) fault += faultOf(shortestAllowedM - lengthM, METRES_PER_FAULT);
  return fault;
}

/** Which hub feeds each splitter and station. Edits can be undone, and only the ports they touch are priced again. */
export class SplitterTree {
  readonly parent: Int32Array;
  readonly children: number[][];
  /** The splitters and stations in the tree. */
  readonly splitters: number[] = [];
  readonly stations: number[] = [];
  /** By splitter: a type that replaces the cheapest fit while it has enough outputs. */
  readonly chosenType: (SplitterType | null)[];
  cost = 0;
  /** Zero when the tree meets every limit but duct capacity. */
  fault = 0;
  /** Links beyond what their ducts hold. */
  crowding = 0;
  /** True if the edits since the last `keep` or `undo` moved a built link, so must be undone. */
  movesBuiltLink = false;

  private readonly feedM: Float64Array;
  private readonly ports: (Port | undefined)[];
  private readonly fibersIn = new Map<number, number>();
  private readonly demandSeenIn: Int32Array;
  private portNumber = 0;
  private touched: number[] = [];
  private undoSteps: (() => void)[] = [];

  constructor(
    readonly problem: FiberProblem,
    readonly task: FiberTask,
    readonly metric: LinkMetric,
  ) {
    const nodeCount = problem.sites.length;
    this.parent = new Int32Array(nodeCount).fill(NO_PARENT);
    this.children = problem.types.map(() => []);
    this.chosenType = problem.types.map(() => null);
    this.feedM = new Float64Array(nodeCount);
    this.ports = new Array<Port | undefined>(nodeCount).fill(undefined);
    this.demandSeenIn = new Int32Array(task.traffic?.demandMbps.length ?? 0);
    if (problem.built.size > 0) this.load([]);
  }

  /** Built links are always loaded, whatever `given` says of their nodes. */
  load(given: readonly TreeLink[]): this {
    const { built } = this.problem;
    const links = [...built.values(), ...given.filter(({ node }) => !built.has(node))];
    for (const node of [...this.splitters, ...this.stations]) this.link(node, NO_PARENT);
    for (const { node, parent } of links) this.link(node, parent);
    for (const { node, type } of links) {
      if (!type) continue;
      this.chosenType[node] = null;
      if (this.typeOf(node)?.ratio !== type.ratio) this.chosenType[node] = type;
    }
    this.touched = links.map(({ node }) => node);
    this.update();
    this.keep();
    return this;
  }

  links(): TreeLink[] {
    const nodes = this.children.slice(0, this.problem.oltCount).flat();
    for (const node of nodes) if (this.isSplitter(node)) nodes.push(...this.children[node]);
    return nodes.map((node) => ({
      node,
      parent: this.parent[node],
      type: this.isSplitter(node) ? (this.typeOf(node) ?? null) : null,
      lengthM: this.feedM[node],
      route: [],
    }));
  }

  isSplitter(node: number): boolean {
    return node >= this.problem.oltCount && node < this.problem.hubCount;
  }

  /** True if `node` is `top` or hangs below it. */
  isUnder(node: number, top: number): boolean {
    let at = node;
    while (at !== top && at !== NO_PARENT) at = this.parent[at];
    return at === top;
  }

  /** Call `update` after a batch of edits. */
  setParent(node: number, parent: number): void {
    if (parent !== (this.problem.built.get(node)?.parent ?? parent)) this.movesBuiltLink = true;
    const former = this.parent[node];
    this.undoSteps.push(() => this.link(node, former));
    this.touched.push(node, former);
    this.link(node, parent);
  }

  setType(splitter: number, type: SplitterType | null): void {
    const former = this.chosenType[splitter];
    this.undoSteps.push(() => (this.chosenType[splitter] = former));
    this.touched.push(splitter);
    this.chosenType[splitter] = type;
  }

  update(): void {
    const { parent, ports } = this;
    const { oltCount } = this.problem;
    const tops: number[] = [];
    for (let top of this.touched) {
      if (top < oltCount || parent[top] === NO_PARENT) continue;
      while (parent[top] >= oltCount) top = parent[top];
      if (!tops.includes(top)) tops.push(top);
    }
    this.touched.length = 0;
    const { cost, fault } = this;
    const former = tops.map((top) => ports[top]);
    this.undoSteps.push(() => {
      tops.forEach((top, index) => (ports[top] = former[index]));
      this.cost = cost;
      this.fault = fault;
    });
    for (const top of tops) ports[top] = this.pricePort(top);
    this.addUp();
  }

  keep(): void {
    this.undoSteps.length = 0;
  }

  undo(): void {
    while (this.undoSteps.length > 0) this.undoSteps.pop()?.();
    this.touched.length = 0;
    this.movesBuiltLink = false;
  }

  /** The chosen type or the cheapest with enough outputs; else the one with most. */
  private typeOf(splitter: number): SplitterType | undefined {
    const outputs = this.children[splitter].length;
    const chosen = this.chosenType[splitter];
    if (chosen && chosen.ratio >= outputs) return chosen;
    let largest: SplitterType | undefined;
    for (const type of this.problem.types[splitter]) {
      if (type.ratio >= outputs) return type;
      if (!largest || type.ratio > largest.ratio) largest = type;
    }
    return largest;
  }

  private link(node: number, parent: number): void {
    const former = this.parent[node];
    const members = node < this.problem.hubCount ? this.splitters : this.stations;
    if (former !== NO_PARENT) removeFrom(this.children[former], node);
    else if (parent !== NO_PARENT) members.push(node);
    if (parent !== NO_PARENT) {
      this.children[parent].push(node);
      this.feedM[node] = this.problem.built.get(node)?.lengthM ?? this.metric.lengthM(parent, node);
    } else if (former !== NO_PARENT) removeFrom(members, node);
    this.parent[node] = parent;
    this.countFibers(former, node, -1);
    this.countFibers(parent, node, 1);
  }

  private countFibers(hub: number, node: number, change: number): void {
    const { crowding } = this.metric;
    if (!crowding || hub === NO_PARENT) return;
    for (const edge of crowding.edgesOf(hub, node)) {
      const before = this.fibersIn.get(edge) ?? 0;
      this.fibersIn.set(edge, before + change);
      if (Math.max(before, before + change) > crowding.maxFibers[edge]) this.crowding += change;
    }
  }

  private pricePort(top: number): Port {
    const { pon, prices } = this.problem;
    const port: Port = { cost: prices.oltPort, fault: 0, lengthsM: [], shortestM: Infinity, longestM: 0 };
    this.portNumber++;
    const trafficMbps = this.priceBranch(port, top, 0, 0, 0);
    port.fault += faultOf(port.lengthsM.length - pon.maxStationsPerPort, 1);
    if (trafficMbps > pon.portCapacityMbps * (1 + SLACK)) {
      port.fault += LEAST_FAULT + port.lengthsM.length * (1 - pon.portCapacityMbps / trafficMbps);
    }
    if (pon.nearFarM !== null && pon.nearFarScope === 'PORT')
      port.fault += nearFarFault(port, port.longestM - pon.nearFarM);
    return port;
  }

  /** Returns the traffic of the demands that this branch is the port's first to serve. */
  private priceBranch(port: Port, node: number, aboveM: number, splitLossDb: number, stages: number): number {
    const { pon, hubCount, prices } = this.problem;
    const hasRoute = this.feedM[node] < Infinity;
    const feedM = hasRoute ? this.feedM[node] : 0;
    const lengthM = aboveM + feedM;
    port.cost += feedM * prices.fiberPerM;
    if (!hasRoute) port.fault += NO_ROUTE_FAULT;
    if (node >= hubCount)
      return this.priceStation(port, node, lengthM, pathLossDb(pon, lengthM, splitLossDb));
    const type = this.typeOf(node) ?? { ratio: -1, cost: 0, lossDb: 0 };
    const children = this.children[node];
    port.cost += type.cost + this.task.siteCost[node] + (this.metric.spurCost?.(node) ?? 0);
    port.fault +=
      faultOf(children.length - type.ratio, 1) + (stages < pon.maxStages ? 0 : 1 + children.length / 2);
    let trafficMbps = 0;
    for (const child of children)
      trafficMbps += this.priceBranch(port, child, lengthM, splitLossDb + type.lossDb, stages + 1);
    return trafficMbps;
  }

  private priceStation(port: Port, station: number, lengthM: number, lossDb: number): number {
    const { pon, prices } = this.problem;
    if (needsAttenuator(pon, lossDb)) port.cost += prices.attenuator;
    port.fault +=
      faultOf(lossDb - pon.lossBudgetDb, DECIBELS_PER_FAULT) +
      faultOf(lengthM - pon.maxReachM, METRES_PER_FAULT);
    port.lengthsM.push(lengthM);
    if (lengthM < port.shortestM) port.shortestM = lengthM;
    if (lengthM > port.longestM) port.longestM = lengthM;
    const { traffic } = this.task;
    let trafficMbps = 0;
    if (!traffic) return trafficMbps;
    for (const demand of traffic.demandsOf.get(station) ?? []) {
      if (this.demandSeenIn[demand] !== this.portNumber) trafficMbps += traffic.demandMbps[demand];
      this.demandSeenIn[demand] = this.portNumber;
    }
    return trafficMbps;
  }

  private addUp(): void {
    const { pon, oltCount, fixedCost } = this.problem;
    let [cost, fault, longestM] = [fixedCost, 0, 0];
    for (let olt = 0; olt < oltCount; olt++) {
      const tops = this.children[olt];
      if (tops.length > 0) cost += this.task.siteCost[olt] + (this.metric.spurCost?.(olt) ?? 0);
      fault += faultOf(tops.length - pon.oltPorts, 1);
      for (const top of tops) {
        const port = this.ports[top] as Port;
        cost += port.cost;
        fault += port.fault;
        if (port.longestM > longestM) longestM = port.longestM;
      }
    }
    if (pon.nearFarM !== null && pon.nearFarScope === 'NETWORK') {
      for (let olt = 0; olt < oltCount; olt++) {
        for (const top of this.children[olt])
          fault += nearFarFault(this.ports[top] as Port, longestM - pon.nearFarM);
      }
    }
    this.cost = cost;
    this.fault = fault;
  }
}
