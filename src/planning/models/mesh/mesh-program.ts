import { range, sumOf } from '../../collections.js';
import { termsOf, type LinearProgram, type Term } from '../../milp/linear-program.js';
import { bothWaysMbps, DIRECTIONS, type MeshFlows, type MeshProblem, type Traffic } from './mesh-problem.js';

/** Gives each open node a channel, with one row for each channel of each group of mutual interferers. */
export function addChannels(
  program: LinearProgram,
  problem: MeshProblem,
  isOpen: readonly number[],
): (values: Float64Array) => number[] {
  const { interferers, channels } = problem;
  // Channels are alike, so the base may as well have the first.
  const has = isOpen.map((_, node) =>
    range(channels).map((channel) => program.binary(0, node === 0 && channel === 0)),
  );
  has.forEach((own, node) => program.equal([...termsOf(own), [isOpen[node], -1]], 0));
  const near = interferers.map((own) => new Set(own));
  const ungrouped = interferers.map((own) => new Set(own));
  ungrouped.forEach((left, node) => {
    for (const partner of left) {
      const group = [node, partner];
      for (const other of [...left, ...interferers[node]])
        if (group.every((member) => near[member].has(other))) group.push(other);
      for (const member of group) for (const other of group) ungrouped[member].delete(other);
      for (const channel of range(channels))
        program.atMost(termsOf(group.map((member) => has[member][channel])), 1);
    }
  });
  return (values) => has.map((own) => 1 + own.findIndex((variable) => values[variable] > 0.5));
}

export interface FlowOptions {
  /** Only these nodes may carry traffic. */
  isUsable?: (node: number) => boolean;
  /** With a price, traffic may be left unserved. */
  unservedCostPerMbps?: number;
  /** Leaving the backbone out gives a smaller program, and a bound. */
  hasBackbone?: boolean;
  /** A variable for the highest share of any node's time or link's capacity in use. It replaces the limit of 1. */
  peakLoad?: number;
}

/** Access shares, airtime and backbone flows. `share ≤ open` rows stand in for the paper's large constant. */
export function addFlows(
  program: LinearProgram,
  problem: MeshProblem,
  isOpen: readonly number[],
  options: FlowOptions = {},
): (values: Float64Array) => MeshFlows {
  const { isUsable = () => true, unservedCostPerMbps, hasBackbone = true, peakLoad } = options;
  const airtime = isOpen.map((open): Term[] => [[peakLoad ?? open, -1]]);
  const balance = { downlinkMbps: isOpen.map((): Term[] => []), uplinkMbps: isOpen.map((): Term[] => []) };
  const totalMbps = sumOf(problem.traffic, bothWaysMbps);
  // Where the backbone cannot fill, nothing is gained by sending the two directions through different nodes.
  const groups =
    hasBackbone && (peakLoad !== undefined || totalMbps > problem.backboneMbps)
      ? DIRECTIONS.map((direction) => [direction])
      : [DIRECTIONS];
  const shares = problem.traffic.flatMap((whole, subscriber) =>
    groups.flatMap((directions) => {
      const traffic: Traffic = {
        downlinkMbps: 0,
        uplinkMbps: 0,
        ...Object.fromEntries(directions.map((direction) => [direction, whole[direction]])),
      };
      const mbps = bothWaysMbps(traffic);
      if (mbps === 0) return [];
      const own = problem.access[subscriber]
        .filter(({ node }) => isUsable(node))
        .map(({ node, airtimePerMbps }) => {
          const share = program.continuous(0, 1);
          program.atMost(
            [
              [share, 1],
              [isOpen[node], -1],
            ],
            0,
          );
          airtime[node].push([share, mbps * airtimePerMbps]);
          for (const direction of directions) balance[direction][node].push([share, -traffic[direction]]);
          return { subscriber, node, share, traffic };
        });
      const unserved =
        unservedCostPerMbps === undefined ? [] : [program.continuous(unservedCostPerMbps * mbps)];
      program.equal(termsOf([...own.map(({ share }) => share), ...unserved]), 1);
      return own;
    }),
  );
  for (const terms of airtime) program.atMost(terms, 0);

  const capacityMbps =
    peakLoad === undefined ? Math.min(problem.backboneMbps, totalMbps) : problem.backboneMbps;
  const links = (hasBackbone ? problem.neighbours : []).flatMap((own, from) =>
    own
      .filter((to) => isUsable(from) && isUsable(to))
      .map((to) => {
        // When balancing, a token price keeps flows from going round in circles.
        const [down, up] = [to, from].map((end) =>
          program.continuous(peakLoad === undefined ? 0 : 1e-6 / totalMbps, end === 0 ? 0 : Infinity),
        );
        for (const end of [from, to])
          program.atMost(
            [
              [down, 1],
              [up, 1],
              [peakLoad ?? isOpen[end], -capacityMbps],
            ],
            0,
          );
        balance.downlinkMbps[to].push([down, 1]);
        balance.downlinkMbps[from].push([down, -1]);
        balance.uplinkMbps[from].push([up, 1]);
        balance.uplinkMbps[to].push([up, -1]);
        return { from, to, down, up };
      }),
  );
  for (const direction of hasBackbone ? DIRECTIONS : [])
    for (const terms of balance[direction].slice(1)) program.equal(terms, 0);

  const amount = (value: number): number => (value > 1e-11 ? value : 0);
  return (values) => ({
    access: shares
      .map(({ subscriber, node, share, traffic }) => ({
        subscriber,
        node,
        downlinkMbps: amount(values[share] * traffic.downlinkMbps),
        uplinkMbps: amount(values[share] * traffic.uplinkMbps),
      }))
      .filter(bothWaysMbps),
    backbone: links
      .map(({ from, to, down, up }) => ({
        from,
        to,
        downlinkMbps: amount(values[down]),
        uplinkMbps: amount(values[up]),
      }))
      .filter(bothWaysMbps),
  });
}
