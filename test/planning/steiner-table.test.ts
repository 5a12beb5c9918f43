import { expect, test } from '@jest/globals';
import { range } from '../../src/planning/collections.js';
import { DisjointSets } from '../../src/planning/ducts/disjoint-sets.js';
import { graphOf } from '../../src/planning/ducts/graph.js';
import { shrunkGraph } from '../../src/planning/ducts/shrunk-graph.js';
import { SteinerTable } from '../../src/planning/ducts/steiner-table.js';
import { Random } from '../../src/planning/search/random.js';
import { subsetsOf } from '../support/brute-force.js';

const NODES = 12;

/** Whole weights from 0 up, so that ties and free edges are common. */
function randomGraph(random) {
  const pairs = range(NODES + 5).map((edge) =>
    edge < NODES - 1 ? [edge + 1, random.below(edge + 1)] : [random.below(NODES), random.below(NODES)],
  );
  const [from, to] = [0, 1].map((end) => pairs.map((pair) => pair[end]));
  return graphOf(NODES, { from, to, lengthM: [], cost: pairs.map(() => random.below(6)) });
}

/** The least spanning tree over every choice of further nodes. */
function lightestTree({ from, to, cost }, terminals) {
  const edges = range(cost.length).sort((one, other) => cost[one] - cost[other]);
  const weights = subsetsOf(range(NODES).filter((node) => !terminals.includes(node))).map((further) => {
    const [nodes, pieces] = [new Set([...terminals, ...further]), new DisjointSets(NODES)];
    let [weight, joins] = [0, 0];
    for (const edge of edges) {
      if (!nodes.has(from[edge]) || !nodes.has(to[edge])) continue;
      if (pieces.find(from[edge]) === pieces.find(to[edge])) continue;
      pieces.join(from[edge], to[edge]);
      [weight, joins] = [weight + cost[edge], joins + 1];
    }
    return joins === nodes.size - 1 ? weight : Infinity;
  });
  return Math.min(...weights);
}

test.each(range(25))(
  'the table on a shrunk graph has the lightest trees of the whole one (seed %i)',
  (seed) => {
    const random = new Random(seed);
    const whole = randomGraph(random);
    const kept = random.shuffle(range(NODES)).slice(0, 7);
    const { graph, nodes } = shrunkGraph(whole, whole.cost, kept);
    const table = new SteinerTable(graph);
    table.push(nodes[0]);
    for (const count of [1, 2, 3, 4, 5]) {
      // A terminal that is taken back must leave no trace.
      table.push(nodes[6]);
      table.pop();
      table.push(nodes[count]);
      expect(table.weightWith(nodes[6])).toBe(lightestTree(whole, [...kept.slice(0, count + 1), kept[6]]));
    }
  },
);
