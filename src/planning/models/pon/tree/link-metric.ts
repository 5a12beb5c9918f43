import type { FiberProblem } from '../fiber-problem.js';

/** Above this many pairs, lengths are worked out when asked and not kept. */
const MOST_KEPT_PAIRS = 1_000_000;

/** How far a link would run. */
export interface LinkMetric {
  /** Infinity if there is no route. */
  lengthM: (hub: number, node: number) => number;
  /** Trench that only this hub would need. */
  spurCost?(hub: number): number;
  /** Where ducts have room for few links. */
  crowding?: {
    edgesOf(hub: number, node: number): readonly number[];
    maxFibers: readonly number[];
  };
}

export function remembering(problem: FiberProblem, measure: LinkMetric['lengthM']): LinkMetric['lengthM'] {
  const nodeCount = problem.sites.length;
  if (problem.hubCount * nodeCount > MOST_KEPT_PAIRS) return measure;
  const lengths = new Float64Array(problem.hubCount * nodeCount).fill(-1);
  return (hub, node) => {
    const known = lengths[hub * nodeCount + node];
    return known >= 0 ? known : (lengths[hub * nodeCount + node] = measure(hub, node));
  };
}

const straightMetrics = new WeakMap<FiberProblem, LinkMetric>();

export function straightMetric(problem: FiberProblem): LinkMetric {
  const metric = straightMetrics.get(problem) ?? {
    lengthM: remembering(problem, (hub, node) => problem.straightM(hub, node)),
  };
  straightMetrics.set(problem, metric);
  return metric;
}
