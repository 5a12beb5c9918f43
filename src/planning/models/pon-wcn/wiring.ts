import { getOrAdd, groupBy, keyOf, sortedBy, sumOf } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Site } from '../../scenario/features.js';
import { isInEveryPlan } from '../../scenario/roles.js';
import { unreachableNodes } from '../pon/fiber-diagnosis.js';
import {
  fiberTask,
  stationNodes,
  type FiberProblem,
  type FiberTask,
  type Traffic,
  type TreeLink,
} from '../pon/fiber-problem.js';
import { fiberCandidate, portLimits } from '../pon/fiber-report.js';
import type { Finding } from '../../plan/plan.js';
import type { Candidate } from '../solve-run.js';
import type { Ports } from '../stations/site-choice.js';
import type { GrowthLimit } from '../model.js';
import type { RadioDesign, RadioLayout, RadioModel, Service } from '../stations/radio-model.js';

/** Translates between the radio side, which knows sites, and the fiber side, which knows nodes. */
export class Wiring {
  /** Proof that there is no plan: something that every plan must have is out of the fiber's reach. */
  readonly blockers: Finding[];
  /** Why some candidate stations are left out. */
  readonly exclusions: Finding[];
  private readonly nodeBySite: Map<Site, number>;
  private readonly outOfReach: Set<number>;

  constructor(
    readonly scenario: Instance,
    readonly problem: FiberProblem,
  ) {
    const stations = stationNodes(problem);
    this.nodeBySite = new Map(stations.map((node) => [problem.sites[node], node]));
    const unreachable = unreachableNodes(problem, [...stations, ...problem.forcedSplitters]);
    this.outOfReach = unreachable.nodes;
    this.exclusions = unreachable.findings;
    const forced = [...unreachable.nodes].filter((node) => isInEveryPlan(problem.sites[node]));
    this.blockers = forced.length > 0 ? unreachableNodes(problem, forced).findings : [];
  }

  nodeOf(station: Site): number {
    return this.nodeBySite.get(station) as number;
  }

  isOutOfReach(station: Site): boolean {
    return this.outOfReach.has(this.nodeOf(station));
  }

  /** By station of `nodeOf`. A station outside the tree has a port of its own. */
  portsOf(nodeOf: readonly number[], links: Iterable<TreeLink>): Ports {
    const topOf = new Map<number, number>();
    const nameOf = new Map<number, number>();
    for (const { node, parent } of links) topOf.set(node, topOf.get(parent) ?? node);
    return nodeOf.map((node, station) => getOrAdd(nameOf, topOf.get(node) ?? node, () => station));
  }

  taskOf(layouts: readonly RadioLayout[]): FiberTask {
    const nodes = layouts.flatMap(({ stations }) => stations.map((site) => this.nodeOf(site)));
    return fiberTask(this.problem, nodes, this.trafficOf(layouts));
  }

  /** The whole plan of a radio design and its links. */
  candidateOf<Radio extends RadioDesign>(
    model: Pick<RadioModel<Radio, unknown>, 'layoutsOf' | 'candidateOf'>,
    radio: Radio,
    links: readonly TreeLink[],
  ): Candidate {
    const fiberFor = (served: Radio): Candidate =>
      fiberCandidate(this.problem, links, this.trafficOf(model.layoutsOf(served)));
    const fullestPort = (served: Radio): GrowthLimit[] =>
      sortedBy(portLimits(this.scenario, fiberFor(served).parts), ({ factor }) => factor).slice(0, 1);
    const own = model.candidateOf(radio, fullestPort);
    const fiber = fiberFor(radio);
    return { ...own, parts: { ...own.parts, ...fiber.parts }, bill: [...own.bill, ...fiber.bill] };
  }

  /** Demands with the same stations count as one, since the fiber search adds up a port's demands at every move. */
  trafficOf(layouts: readonly RadioLayout[]): Traffic {
    const byDemand = groupBy(
      layouts.flatMap(({ services }) => services),
      ({ demand }) => demand,
    );
    const nodesOf = (services: Service[]): number[] => services.map(({ station }) => this.nodeOf(station));
    const bundles = [...groupBy(byDemand.values(), (services) => keyOf(nodesOf(services))).values()];
    const demandsOf = new Map<number, number[]>();
    for (const [bundle, [services]] of bundles.entries())
      for (const node of nodesOf(services)) getOrAdd(demandsOf, node, () => []).push(bundle);
    const { growthRatio } = this.scenario.parameters;
    const demandMbps = bundles.map(
      (bundle) => growthRatio * sumOf(bundle, ([{ demand }]) => demand.demandMbps ?? 0),
    );
    return { demandMbps, demandsOf };
  }
}
