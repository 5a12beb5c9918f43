import type { Deadline } from '../../../search/deadline.js';
import { DualAscent } from '../../../search/dual-ascent.js';
import { layeredGraph } from '../bounds/layered-graph.js';
import type { WindowCase } from '../bounds/length-windows.js';
import type { FiberProblem, FiberTask } from '../fiber-problem.js';
import type { LinkMetric } from '../tree/link-metric.js';

/** A link between two nodes of the problem, as an arc between two states of the layered graph. */
export interface PossibleLink {
  parent: number;
  node: number;
  from: number;
  to: number;
  lengthM: number;
}

/** The links that a tree of this case can use if it is to cost at most `mostCost`, parents first. */
export function possibleLinks(
  problem: FiberProblem,
  task: FiberTask,
  lengthM: LinkMetric['lengthM'],
  windows: WindowCase,
  mostCost: number,
  deadline: Deadline,
): PossibleLink[] {
  const { graph, terminals, hubOf } = layeredGraph(problem, task, lengthM, windows, Infinity);
  const { tail, head } = graph;
  let cost = Float64Array.from(graph.cost);
  // Each round's bound gains from the arcs that the last one ruled out.
  for (let round = 0; round < 3; round++) {
    const { bound, reducedCost } = new DualAscent(graph).run(cost, terminals, deadline);
    if (bound === Infinity) return [];
    // Arcs are listed layer by layer, so one pass each way gives the shortest paths.
    const before = new Float64Array(graph.nodeCount).fill(Infinity).fill(0, 0, 1);
    const after = new Float64Array(graph.nodeCount).fill(Infinity);
    for (const terminal of terminals) after[terminal] = 0;
    tail.forEach(
      (from, arc) => (before[head[arc]] = Math.min(before[head[arc]], before[from] + reducedCost[arc])),
    );
    for (let arc = tail.length - 1; arc >= 0; arc--)
      after[tail[arc]] = Math.min(after[tail[arc]], after[head[arc]] + reducedCost[arc]);
    cost = cost.map((own, arc) =>
      bound + before[tail[arc]] + reducedCost[arc] + after[head[arc]] < mostCost ? own : Infinity,
    );
  }
  const stationAt = new Map(task.stations.map((station, index) => [terminals[index], station]));
  return tail.flatMap((from, arc) => {
    const [parent, to] = [hubOf[from], head[arc]];
    const node = stationAt.get(to) ?? hubOf[to];
    return cost[arc] < Infinity && parent >= 0 && node >= 0
      ? [{ parent, node, from, to, lengthM: lengthM(parent, node) }]
      : [];
  });
}
