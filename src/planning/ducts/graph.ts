export interface Edges {
  from: number[];
  to: number[];
  lengthM: number[];
  /** Paid once if any fiber uses the edge. */
  cost: number[];
}

/** An undirected graph as plain arrays, so that it can be sent to another thread. */
export interface Graph extends Edges {
  nodeCount: number;
  /** The edges at node n are `edgeAt[firstSlot[n]]` up to `edgeAt[firstSlot[n + 1] - 1]`. */
  firstSlot: Int32Array;
  edgeAt: Int32Array;
  /** By slot: the node at the edge's other end. */
  neighbourAt: Int32Array;
}

export function graphOf(nodeCount: number, { from, to, lengthM, cost }: Edges): Graph {
  const firstSlot = new Int32Array(nodeCount + 1);
  for (const ends of [from, to]) for (const node of ends) firstSlot[node + 1]++;
  for (let node = 0; node < nodeCount; node++) firstSlot[node + 1] += firstSlot[node];
  const nextSlot = firstSlot.slice();
  const edgeAt = new Int32Array(2 * from.length);
  const neighbourAt = new Int32Array(2 * from.length);
  const link = (node: number, neighbour: number, edge: number): void => {
    edgeAt[nextSlot[node]] = edge;
    neighbourAt[nextSlot[node]++] = neighbour;
  };
  from.forEach((node, edge) => {
    link(node, to[edge], edge);
    link(to[edge], node, edge);
  });
  return { nodeCount, from, to, lengthM, cost, firstSlot, edgeAt, neighbourAt };
}

export function otherEnd(graph: Edges, edge: number, node: number): number {
  return graph.from[edge] === node ? graph.to[edge] : graph.from[edge];
}

/** Adds a last node, the root, with a last edge to each source. A tree from the root is a forest from the sources. */
export function withRoot(graph: Graph, sources: readonly { node: number; cost: number }[]): Graph {
  return graphOf(graph.nodeCount + 1, {
    from: graph.from.concat(sources.map(() => graph.nodeCount)),
    to: graph.to.concat(sources.map(({ node }) => node)),
    lengthM: graph.lengthM.concat(sources.map(() => 0)),
    cost: graph.cost.concat(sources.map(({ cost }) => cost)),
  });
}
