import { otherEnd, type Graph } from './graph.js';
import { PathFinder } from './path-finder.js';

/** Rooted trees in a graph, with the one route and its length between any two nodes of a tree. */
export class Forest {
  /** The cost of the edges by which a node hangs off the trunk. */
  readonly spurCost: Float64Array;
  private readonly parentEdge: Int32Array;
  private readonly parent: Int32Array;
  private readonly level: Int32Array;
  private readonly depthM: Float64Array;
  /** Skew-binary jump pointers, which reach any ancestor in logarithmic time. */
  private readonly jump: Int32Array;

  /** Takes the `trunk` edges as they are, from `roots`, and hangs each wanted node off them by its lightest path. */
  constructor(
    private readonly graph: Graph,
    roots: readonly number[],
    trunk: Uint8Array,
    weight: ArrayLike<number>,
    wanted: readonly number[],
  ) {
    const { nodeCount, firstSlot, edgeAt, neighbourAt } = graph;
    this.spurCost = new Float64Array(nodeCount);
    this.parentEdge = new Int32Array(nodeCount).fill(-1);
    this.parent = new Int32Array(nodeCount).fill(-1);
    this.level = new Int32Array(nodeCount);
    this.depthM = new Float64Array(nodeCount);
    this.jump = new Int32Array(nodeCount);

    const onTrunk = [...new Set(roots)];
    for (const root of onTrunk) this.parent[root] = this.jump[root] = root;
    for (const node of onTrunk) {
      for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
        if (!trunk[edgeAt[slot]] || this.parent[neighbourAt[slot]] >= 0) continue;
        this.hang(neighbourAt[slot], edgeAt[slot]);
        onTrunk.push(neighbourAt[slot]);
      }
    }

    const waiting = new Set(wanted.filter((node) => this.parent[node] < 0));
    const finder = new PathFinder(graph).startFrom(onTrunk);
    finder.search(weight, (node) => {
      if (this.parent[node] < 0) {
        this.hang(node, finder.via[node]);
        this.spurCost[node] = this.spurCost[this.parent[node]] + graph.cost[finder.via[node]];
      }
      waiting.delete(node);
      return waiting.size === 0;
    });
  }

  /** Infinity between two trees. */
  lengthM(one: number, other: number): number {
    const meeting = this.meetingPoint(one, other);
    return meeting < 0
      ? Infinity
      : Math.max(0, this.depthM[one] + this.depthM[other] - 2 * this.depthM[meeting]);
  }

  /** The edges in order. Empty between two trees. */
  route(from: number, to: number): number[] {
    const meeting = this.meetingPoint(from, to);
    const climb = (start: number): number[] => {
      const edges: number[] = [];
      for (let node = start; meeting >= 0 && node !== meeting; node = this.parent[node])
        edges.push(this.parentEdge[node]);
      return edges;
    };
    return [...climb(from), ...climb(to).reverse()];
  }

  private hang(node: number, edge: number): void {
    const { level, jump } = this;
    const parent = otherEnd(this.graph, edge, node);
    this.parent[node] = parent;
    this.parentEdge[node] = edge;
    this.depthM[node] = this.depthM[parent] + this.graph.lengthM[edge];
    level[node] = level[parent] + 1;
    const isEven = level[parent] - level[jump[parent]] === level[jump[parent]] - level[jump[jump[parent]]];
    jump[node] = isEven ? jump[jump[parent]] : parent;
  }

  private meetingPoint(one: number, other: number): number {
    const { level, jump, parent } = this;
    if (parent[one] < 0 || parent[other] < 0) return -1;
    let deep = level[one] > level[other] ? one : other;
    let shallow = deep === one ? other : one;
    while (level[deep] > level[shallow])
      deep = level[jump[deep]] >= level[shallow] ? jump[deep] : parent[deep];
    while (deep !== shallow) {
      if (level[deep] === 0) return -1;
      const step = jump[deep] === jump[shallow] ? parent : jump;
      deep = step[deep];
      shallow = step[shallow];
    }
    return deep;
  }
}
