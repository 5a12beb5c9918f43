import { getOrAdd, range } from '../../collections.js';
import type { LinkModel } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import { buildCost, isInEveryPlan, usableSites } from '../../scenario/roles.js';
import type { Instance } from '../../instance.js';
import { assertPairsFit } from '../relay-cell.js';

/** A station or a relay that a site may hold. */
export interface Node {
  site: Site;
  isRelay: boolean;
  cost: number;
  powerDbm: number;
  /** Indices of the groups that it serves. */
  groups: number[];
  /** For a relay: the station nodes that it hears. */
  parents: number[];
}

/** Points that the same nodes serve count as one. */
export interface Group {
  points: Site[];
  weight: number;
  nodes: number[];
}

export interface CoverageProblem {
  scenario: Instance;
  links: LinkModel;
  nodes: Node[];
  /** The one or two nodes of each site, and whether it must hold one. */
  sites: { nodes: number[]; isForced: boolean }[];
  groups: Group[];
  points: Site[];
}

export function thresholdDbm({ parameters: { coverage } }: Instance, { roles }: Site): number {
  return Math.max(
    roles.includes('DEMAND') ? coverage.demandThresholdDbm : -Infinity,
    roles.includes('TEST_POINT') ? coverage.testPointThresholdDbm : -Infinity,
  );
}

export function coverageProblem(scenario: Instance): CoverageProblem {
  const { radio, coverage } = scenario.parameters;
  const links = scenario.linkModel;
  const points = scenario.sites.filter((site) => thresholdDbm(scenario, site) > -Infinity);
  const nodeAt = (site: Site, isRelay: boolean): Node => ({
    site,
    isRelay,
    cost: buildCost(site, isRelay ? coverage.relayCost : coverage.stationCost),
    powerDbm: site.powerDbm ?? (isRelay ? radio.relayPowerDbm : radio.stationPowerDbm),
    groups: [],
    parents: [],
  });
  const stations = usableSites(scenario, 'STATION').map((site) => nodeAt(site, false));
  // An existing site that could be either is a station.
  const relays = usableSites(scenario, 'RELAY')
    .filter((site) => site.state !== 'EXISTING' || !site.roles.includes('STATION'))
    .map((site) => nodeAt(site, true));
  const nodes = [...stations, ...relays];
  assertPairsFit(new Set(nodes.map(({ site }) => site)).size * (points.length + relays.length));
  const hears = (node: Node, site: Site, leastDbm: number): boolean =>
    links.receivedDbm(node.site, site, node.powerDbm) >= leastDbm;
  for (const relay of relays) {
    relay.parents = range(stations.length).filter(
      (node) =>
        stations[node].site !== relay.site && hears(stations[node], relay.site, coverage.relayThresholdDbm),
    );
  }

  const bySite = new Map<Site, number[]>();
  nodes.forEach(({ site }, node) => getOrAdd(bySite, site, () => []).push(node));
  const groups = new Map<string, Group>();
  for (const point of points) {
    const [serving, leastDbm] = [[] as number[], thresholdDbm(scenario, point)];
    for (const [site, own] of bySite) {
      const gainDb = links.receivedAtDbm(site, point, 0);
      for (const node of own)
        if (
          gainDb + nodes[node].powerDbm >= leastDbm &&
          (!nodes[node].isRelay || nodes[node].parents.length > 0)
        )
          serving.push(node);
    }
    const group = getOrAdd(groups, serving.join(), () => ({ points: [], weight: 0, nodes: serving }));
    group.points.push(point);
    group.weight += coverage.goal === 'MOST_WEIGHT' ? (point.weight ?? 1) : 1;
  }
  [...groups.values()].forEach((group, index) =>
    group.nodes.forEach((node) => nodes[node].groups.push(index)),
  );
  const sites = [...bySite].map(([site, own]) => ({ nodes: own, isForced: isInEveryPlan(site) }));
  return { scenario, links, nodes, sites, groups: [...groups.values()], points };
}
