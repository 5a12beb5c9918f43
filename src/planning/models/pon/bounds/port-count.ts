import { sumOf } from '../../../collections.js';
import type { FiberProblem, FiberTask } from '../fiber-problem.js';
import { usableStages } from './layered-graph.js';

const DEEPEST_SEARCH = 6;

/** The most stations that one port can feed, by the splitters, the stage limit and the loss budget. */
export function mostStationsPerPort(problem: FiberProblem): number {
  const { pon, prices } = problem;
  const fanOut = (stages: number, spareDb: number): number => {
    let most = 1;
    for (const { ratio, lossDb } of stages > 0 ? prices.splitters : []) {
      if (most >= pon.maxStationsPerPort) break;
      if (lossDb <= spareDb + 1e-6) most = Math.max(most, ratio * fanOut(stages - 1, spareDb - lossDb));
    }
    return most;
  };
  const stages = usableStages(problem);
  const byOptics = stages > DEEPEST_SEARCH ? Infinity : fanOut(stages, pon.lossBudgetDb - pon.fixedLossDb);
  return Math.min(pon.maxStationsPerPort, byOptics);
}

export function leastPorts(problem: FiberProblem, { stations, traffic }: FiberTask): number {
  const extraOutputs = sumOf(problem.types, (types) => Math.max(1, ...types.map(({ ratio }) => ratio)) - 1);
  const byTraffic = traffic ? sumOf(traffic.demandMbps, Number) / problem.pon.portCapacityMbps : 0;
  const least = Math.max(
    stations.length / mostStationsPerPort(problem),
    stations.length - extraOutputs,
    byTraffic,
  );
  return Math.max(0, Math.ceil(least - 1e-6));
}
