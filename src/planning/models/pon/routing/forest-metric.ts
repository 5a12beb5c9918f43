import { getOrAdd } from '../../../collections.js';
import type { Forest } from '../../../ducts/forest.js';
import type { FiberProblem } from '../fiber-problem.js';
import { remembering, type LinkMetric } from '../tree/link-metric.js';

export type Ducts = NonNullable<FiberProblem['ducts']>;

/** Links that follow a forest of trenches. */
export function forestMetric(
  problem: FiberProblem,
  { graphNode, maxFibers }: Ducts,
  forest: Forest,
): LinkMetric {
  const narrowEdges = new Map<number, number[]>();
  const edgesOf = (hub: number, node: number): number[] =>
    getOrAdd(narrowEdges, hub * graphNode.length + node, () =>
      forest.route(graphNode[hub], graphNode[node]).filter((edge) => maxFibers[edge] < Infinity),
    );
  return {
    lengthM: remembering(problem, (hub, node) => forest.lengthM(graphNode[hub], graphNode[node])),
    spurCost: (hub) => forest.spurCost[graphNode[hub]],
    ...(maxFibers.some(Number.isFinite) && { crowding: { edgesOf, maxFibers } }),
  };
}
