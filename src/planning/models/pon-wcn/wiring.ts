import { getOrAdd, groupBy, sumOf } from '../../collections.js';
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
import { fiberCandidate } from '../pon/fiber-report.js';
import type { Finding } from '../../plan/plan.js';
import type { Candidate } from '../solve-run.js';
import type { Ports } from '../stations/site-choice.js';
import type { RadioLayout } from '../band/radio-report.js';
import { stationCostAt } from '../stations/station-costs.js';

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
    const [topOf, nameOf] = [new Map<number, number>(), new Map<number, number>()];
    for (const { node, parent } of links) topOf.set(node, topOf.get(parent) ?? node);
    return nodeOf.map((node, station) => getOrAdd(nameOf, topOf.get(node) ?? node, () => station));
  }

  stationsCost(layouts: readonly RadioLayout[]): number {
    const stations = layouts.flatMap((layout) => layout.stations);
    return sumOf(stations, (site) => stationCostAt(this.scenario, site));
  }

  taskOf(layouts: readonly RadioLayout[]): FiberTask {
    const nodes = layouts.flatMap(({ stations }) => stations.map((site) => this.nodeOf(site)));
    return fiberTask(this.problem, nodes, this.trafficOf(layouts));
  }

  candidateOf(radio: Candidate, layouts: readonly RadioLayout[], links: readonly TreeLink[]): Candidate {
    const fiber = fiberCandidate(this.problem, links, this.trafficOf(layouts));
    return {
      parts: { ...radio.parts, ...fiber.parts },
      bill: [...radio.bill, ...fiber.bill],
      warnings: radio.warnings,
      growthLimits: radio.growthLimits,
    };
  }

  private trafficOf(layouts: readonly RadioLayout[]): Traffic {
    const services = layouts.flatMap((layout) => layout.services);
    const indexOf = new Map(
      [...new Set(services.map(({ demand }) => demand))].map((site, index) => [site, index]),
    );
    const byStation = groupBy(services, ({ station }) => this.nodeOf(station));
    return {
      demandMbps: [...indexOf.keys()].map(
        (site) => (site.demandMbps ?? 0) * this.scenario.parameters.growthRatio,
      ),
      demandsOf: new Map(
        [...byStation].map(([node, own]) => [node, own.map(({ demand }) => indexOf.get(demand) as number)]),
      ),
    };
  }
}
