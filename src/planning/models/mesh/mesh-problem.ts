import { range, sortedBy } from '../../collections.js';
import { fromDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import { buildCost } from '../../scenario/roles.js';
import { assertPairsFit, type RelayCell } from '../relay-cell.js';

export const DIRECTIONS = ['downlinkMbps', 'uplinkMbps'] as const;
export type Traffic = Record<(typeof DIRECTIONS)[number], number>;

/** Node 0 is the base, and the others are relay sites. */
export interface MeshProblem {
  cell: RelayCell;
  nodes: Site[];
  cost: number[];
  isForced: boolean[];
  channels: number;
  backboneMbps: number;
  /** By subscriber, after growth. */
  traffic: Traffic[];
  /** By subscriber: the nodes that it hears, cheapest in airtime first. */
  access: { node: number; airtimePerMbps: number }[][];
  /** By node: those that must not share its channel. */
  interferers: number[][];
  /** By node: those that a backbone link can reach. */
  neighbours: number[][];
}

export interface MeshFlows {
  access: (Traffic & { subscriber: number; node: number })[];
  backbone: (Traffic & { from: number; to: number })[];
}

export interface MeshLayout extends MeshFlows {
  /** By node: its channel from 1, or 0 if it is closed. */
  channel: number[];
}

export function meshProblem(cell: RelayCell): MeshProblem {
  const { scenario, links, base } = cell;
  const { radio, mesh, growthRatio } = scenario.parameters;
  const nodes = [base, ...cell.relays.filter((site) => site !== base)];
  assertPairsFit(nodes.length ** 2);
  const forced = new Set([base, ...cell.forced.map((relay) => cell.relays[relay])]);
  const others = (matches: (one: Site, other: Site) => boolean): number[][] =>
    nodes.map((one) =>
      range(nodes.length).filter((node) => nodes[node] !== one && matches(one, nodes[node])),
    );
  const accessOf = (subscriber: Site): MeshProblem['access'][number] =>
    nodes.flatMap((site, node) => {
      if (site === subscriber) return [{ node, airtimePerMbps: 0 }];
      const snr = links.snr(site, subscriber, node === 0 ? radio.stationPowerDbm : radio.relayPowerDbm);
      return snr >= fromDb(mesh.minSnrDb)
        ? [{ node, airtimePerMbps: mesh.channels / (radio.bandwidthMHz * links.efficiency(snr)) }]
        : [];
    });
  return {
    cell,
    nodes,
    cost: nodes.map((site, node) => (node === 0 ? 0 : buildCost(site, mesh.relayCost))),
    isForced: nodes.map((site) => forced.has(site)),
    channels: mesh.channels,
    backboneMbps: mesh.backboneMbps,
    traffic: cell.subscribers.map((site, index) => ({
      downlinkMbps: cell.demandMbps[index],
      uplinkMbps: (site.uplinkMbps ?? 0) * growthRatio,
    })),
    access: cell.subscribers.map((site) => sortedBy(accessOf(site), ({ airtimePerMbps }) => airtimePerMbps)),
    interferers: others((one, other) => links.distanceM(one, other) <= mesh.interferenceRangeM),
    neighbours: others(
      (one, other) => links.distanceM(one, other) <= mesh.backboneRangeM && links.haveLineOfSight(one, other),
    ),
  };
}

export const bothWaysMbps = ({ downlinkMbps, uplinkMbps }: Traffic): number => downlinkMbps + uplinkMbps;

/** A channel that none of the node's open interferers has, or 0. */
export function freeChannel(problem: MeshProblem, channel: readonly number[], node: number): number {
  return (
    range(problem.channels, 1).find((one) =>
      problem.interferers[node].every((other) => channel[other] !== one),
    ) ?? 0
  );
}
