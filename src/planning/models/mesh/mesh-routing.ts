import { range, sortedBy, sumOf } from '../../collections.js';
import { bothWaysMbps, DIRECTIONS, type MeshFlows, type MeshProblem } from './mesh-problem.js';

const NEGLIGIBLE_MBPS = 1e-10;

export interface Routing<Part> {
  part: Part;
  unservedMbps: number;
}

/** Gives each subscriber to its cheapest nodes that have time left, the subscribers with least choice first. */
export function assignAccess(
  problem: MeshProblem,
  channel: readonly number[],
  growth = 1,
): Routing<MeshFlows['access']> & { unserved: number[] } {
  const connected = [0];
  const timeLeft = new Float64Array(channel.length).fill(-1).fill(1, 0, 1);
  for (const node of connected) {
    for (const next of problem.neighbours[node]) {
      if (channel[next] === 0 || timeLeft[next] >= 0) continue;
      timeLeft[next] = 1;
      connected.push(next);
    }
  }
  const choices = problem.access.map((links) => links.filter(({ node }) => timeLeft[node] >= 0));
  const regret = (subscriber: number): number =>
    (choices[subscriber][1]?.airtimePerMbps ?? 1e9) - (choices[subscriber][0]?.airtimePerMbps ?? 0);
  const result = { part: [] as MeshFlows['access'], unservedMbps: 0, unserved: [] as number[] };
  for (const subscriber of sortedBy(range(choices.length), (one) => -regret(one))) {
    const { downlinkMbps, uplinkMbps } = problem.traffic[subscriber];
    const totalMbps = growth * (downlinkMbps + uplinkMbps);
    let left = totalMbps > 0 ? 1 : 0;
    for (const { node, airtimePerMbps } of choices[subscriber]) {
      const share =
        airtimePerMbps === 0 ? left : Math.min(left, timeLeft[node] / (airtimePerMbps * totalMbps));
      if (!(share > 1e-12)) continue;
      timeLeft[node] = Math.max(0, timeLeft[node] - share * totalMbps * airtimePerMbps);
      result.part.push({
        subscriber,
        node,
        downlinkMbps: growth * share * downlinkMbps,
        uplinkMbps: growth * share * uplinkMbps,
      });
      left -= share;
    }
    if (left < 1e-10) continue;
    result.unservedMbps += left * totalMbps;
    result.unserved.push(subscriber);
  }
  return result;
}

/** Augmenting paths from the base, for the downlink and then, in what room is left, for the uplink. */
export function routeBackbone(
  problem: MeshProblem,
  channel: readonly number[],
  access: MeshFlows['access'],
): Routing<MeshFlows['backbone']> {
  const open = range(channel.length).filter((node) => channel[node] > 0);
  const placeOf = new Map(open.map((node, place) => [node, place]));
  const neighbours = open.map((node) =>
    problem.neighbours[node].flatMap((other) => placeOf.get(other) ?? []),
  );
  // Both are flows away from the base; the uplink runs against its own.
  const [down, up] = DIRECTIONS.map(() => open.map(() => new Float64Array(open.length)));
  const unservedMbps = sumOf(DIRECTIONS, (direction) => {
    const flow = direction === 'downlinkMbps' ? down : up;
    const room = (from: number, to: number): number =>
      problem.backboneMbps - flow[from][to] - (flow === up ? Math.max(0, down[to][from]) : 0);
    const need = new Float64Array(open.length);
    for (const entry of access)
      if (entry.node > 0) need[placeOf.get(entry.node) as number] += entry[direction];
    for (let hasSent = true; hasSent;) {
      hasSent = false;
      const [before, reached] = [new Int32Array(open.length).fill(-1).fill(0, 0, 1), [0]];
      for (const from of reached) {
        for (const to of neighbours[from]) {
          if (before[to] >= 0 || room(from, to) <= NEGLIGIBLE_MBPS) continue;
          before[to] = from;
          reached.push(to);
        }
      }
      for (const end of reached) {
        let mbps = need[end];
        for (let at = end; at > 0; at = before[at]) mbps = Math.min(mbps, room(before[at], at));
        if (mbps <= NEGLIGIBLE_MBPS) continue;
        for (let at = end; at > 0; at = before[at]) flow[at][before[at]] = -(flow[before[at]][at] += mbps);
        need[end] -= mbps;
        hasSent = true;
      }
    }
    return sumOf(need, (mbps) => (mbps > 10 * NEGLIGIBLE_MBPS ? mbps : 0));
  });
  const links = neighbours.flatMap((own, from) =>
    own.map((to) => ({
      from: open[from],
      to: open[to],
      downlinkMbps: Math.max(0, down[from][to]),
      uplinkMbps: Math.max(0, up[to][from]),
    })),
  );
  return { part: links.filter((link) => bothWaysMbps(link) > NEGLIGIBLE_MBPS), unservedMbps };
}
