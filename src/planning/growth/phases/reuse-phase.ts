import { ReuseWiring } from '../../models/pon-wcn/reuse/reuse-wiring.js';
import type { FiberProblem, TreeLink } from '../../models/pon/fiber-problem.js';
import { assignmentOfPlan } from '../../models/reuse/earlier-plan.js';
import { isValid, type Assignment } from '../../models/reuse/exact/exact-loads.js';
import { finalServers } from '../../models/reuse/final-plan.js';
import { HOT, movesFor } from '../../models/reuse/reuse-placer.js';
import { networkOn } from '../../models/reuse/search/final-servers.js';
import { nearestStations } from '../../models/reuse/search/nearest-stations.js';
import { StationAnnealer } from '../../models/reuse/search/station-annealer.js';
import type { SolveRun } from '../../models/solve-run.js';
import type { Connector } from '../../models/band/placement/station-search.js';
import { sitesById, type Site } from '../../scenario/features.js';
import { linksTo, type Phase } from './phase.js';

/** For each station. The choice is only among a plan's own, so few are needed. */
const THINNING_MOVES = 200;

/** Prices the part of a fixed tree that the open stations need: each link and trench while any of them is behind it. */
class PrunedTree implements Connector {
  cost = 0;
  private readonly items: { cost: number; users: number }[][];
  private last: [closed: number, opened: number] = [-1, -1];

  constructor(
    { prices, ducts, oltCount }: FiberProblem,
    links: readonly TreeLink[],
    nodeOf: readonly number[],
  ) {
    const trenches = ducts?.graph.cost.map((cost) => ({ cost, users: 0 })) ?? [];
    const pathTo = new Map<number, (typeof trenches)[number][]>();
    for (const { node, parent, type, lengthM, route } of links) {
      const cost = lengthM * prices.fiberPerM + (type?.cost ?? 0) + (parent < oltCount ? prices.oltPort : 0);
      pathTo.set(node, [
        ...(pathTo.get(parent) ?? []),
        { cost, users: 0 },
        ...route.map((edge) => trenches[edge]),
      ]);
    }
    this.items = nodeOf.map((node) => pathTo.get(node) ?? []);
    for (const station of nodeOf.keys()) this.change(-1, station);
  }

  change(closed: number, opened: number): void {
    this.last = [closed, opened];
    for (const item of this.items[opened] ?? []) if (item.users++ === 0) this.cost += item.cost;
    for (const item of this.items[closed] ?? []) if (--item.users === 0) this.cost -= item.cost;
  }

  keep(): void {}

  undo(): void {
    this.change(this.last[1], this.last[0]);
  }

  refine(): void {}
}

export function offerReusePhase({ scenario, wiring, radio, links, thins }: Phase, run: SolveRun): void {
  const byId = sitesById(scenario);
  const stations = radio.stations.map(({ siteId }) => byId.get(siteId) as Site);
  const joint = new ReuseWiring(scenario, wiring, stations);
  const problem = joint.radio;
  const ports = joint.portsOf(links);
  let best = assignmentOfPlan(scenario, problem, radio);
  if (!isValid(problem, best)) return;
  if (thins && stations.length > 0) {
    const annealer = new StationAnnealer(
      networkOn(problem, ports, run.random),
      nearestStations(stations, scenario.crs),
    );
    const plan = {
      moves: movesFor(problem, best, THINNING_MOVES),
      temperatures: HOT,
      deadline: run.deadline.share(0.8),
      isStartValid: true,
      remember: () => null,
      onPlan: (found: Assignment) => void (best = found),
    };
    annealer.anneal(best, plan, new PrunedTree(wiring.problem, links, joint.nodeOf));
  }
  const kept = best.open.map((station) => stations[station]);
  run.offer(
    joint.candidateOf(
      finalServers(problem, best, ports, run.random, run.deadline),
      linksTo(wiring, links, kept),
    ),
  );
}
