import { getOrAdd, groupBy, sortedBy, sumOf } from '../../../collections.js';
import type { Instance } from '../../../instance.js';
import { fiberTask, type FiberTask, type TreeLink } from '../../pon/fiber-problem.js';
import { portLimits } from '../../pon/fiber-report.js';
import type { Assignment } from '../../reuse/exact/exact-loads.js';
import { growthLimitsOf, type FinalServers } from '../../reuse/final-plan.js';
import { reuseProblem, type ReuseProblem } from '../../reuse/reuse-problem.js';
import { reuseCandidate, reuseLayout } from '../../reuse/reuse-report.js';
import type { Ports } from '../../stations/site-choice.js';
import { leastPortsFor } from '../port-total.js';
import type { Candidate } from '../../solve-run.js';
import type { Site } from '../../../scenario/features.js';
import type { Tuning } from '../../stations/tuning.js';
import type { Wiring } from '../wiring.js';

/** Translates between servers with reuse and the fiber that feeds their stations. */
export class ReuseWiring {
  readonly radio: ReuseProblem;
  /** By station: its node in the fiber problem. */
  readonly nodeOf: number[];

  constructor(
    readonly scenario: Instance,
    readonly wiring: Wiring,
    stations: readonly Site[],
    tuning: Tuning,
  ) {
    const { pon } = scenario.parameters;
    // Headroom tries more traffic, so even ports that cannot fill today keep their limit.
    this.radio = reuseProblem(scenario, stations, tuning, pon.portCapacityMbps);
    this.nodeOf = stations.map((site) => wiring.nodeOf(site));
  }

  get leastPorts(): number {
    return leastPortsFor(this.scenario);
  }

  get mostPorts(): number {
    const { oltCount, pon } = this.wiring.problem;
    return oltCount * pon.oltPorts;
  }

  stationsCost(open: readonly number[]): number {
    return sumOf(open, (station) => this.radio.stationCost[station]);
  }

  /** Demands with the same stations count as one, since the fiber search adds up a port's demands at every move. */
  taskOf({ open, servers }: Assignment): FiberTask {
    const { radio, nodeOf } = this;
    const nodesOf = (demand: number): number[] =>
      sortedBy(new Set(servers[demand].map((cell) => nodeOf[radio.stationOf[cell]])), Number);
    const served = radio.demands.filter((demand) => servers[demand].length > 0);
    const bundles = [...groupBy(served, (demand) => nodesOf(demand).join()).values()];
    const demandsOf = new Map<number, number[]>();
    bundles.forEach(([demand], bundle) =>
      nodesOf(demand).forEach((node) => getOrAdd(demandsOf, node, () => []).push(bundle)),
    );
    const demandMbps = bundles.map((bundle) => sumOf(bundle, (demand) => radio.demandMbps[demand]));
    const stations = sortedBy(open, Number).map((station) => nodeOf[station]);
    return fiberTask(this.wiring.problem, stations, { demandMbps, demandsOf });
  }

  portsOf(links: Iterable<TreeLink>): Ports {
    return this.wiring.portsOf(this.nodeOf, links);
  }

  candidateOf(servers: FinalServers, links: readonly TreeLink[]): Candidate {
    const { scenario, radio, wiring } = this;
    const layoutsOf = (assignment: Assignment): Parameters<Wiring['taskOf']>[0] => [
      reuseLayout(scenario, radio, assignment),
    ];
    const grown = wiring.candidateOf({ parts: {}, bill: [], warnings: [] }, layoutsOf(servers.grown), links);
    const fullestPort = sortedBy(portLimits(scenario, grown.parts), ({ factor }) => factor).slice(0, 1);
    const part = reuseCandidate(scenario, radio, servers.served, growthLimitsOf(radio, servers, fullestPort));
    return wiring.candidateOf(part, layoutsOf(servers.served), links);
  }
}
