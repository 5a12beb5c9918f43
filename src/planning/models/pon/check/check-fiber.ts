import { z } from 'zod';
import { exceeds, readPlan, reported, type Audit } from '../../../checking/audit.js';
import { groupBy, maxOf, minOf, sumOf } from '../../../collections.js';
import type { Site } from '../../../scenario/features.js';
import { RouteChecker } from './check-routes.js';

const feedSchema = z.object({
  parentKind: z.enum(['OLT', 'SPLITTER']),
  parentId: z.string(),
  route: z.array(z.object({ ductId: z.string(), from: z.number(), to: z.number() })).default([]),
  lengthM: reported,
});
const nodeSchema = z.object({ siteId: z.string(), feed: feedSchema, pathLengthM: reported });
const stationSchema = nodeSchema.extend({ lossDb: reported, attenuatorDb: reported, marginDb: reported });
const planSchema = z.object({
  pon: z.object({
    splitters: z.array(nodeSchema.extend({ ratio: z.int() })).default([]),
    stations: z.array(stationSchema),
    trenches: z.array(z.object({ cost: z.number() })).optional(),
    nearFarM: reported,
  }),
});
type Part = z.output<typeof planSchema>['pon'];

interface TreeNode {
  site: Site;
  entry: z.output<typeof nodeSchema>;
  /** The link that the scenario says is in the ground. */
  built: Site['stationFeed'];
  feedM: number;
  olt?: Site;
  parent?: TreeNode;
  /** Zero for a station. */
  splitterLossDb: number;
}

interface Path {
  station: Site;
  /** The node that the OLT feeds. It stands for the port. */
  top: TreeNode;
  lengthM: number;
}

const isOnlySplitter = (site: Site): boolean =>
  !site.roles.includes('STATION') && !site.roles.includes('OLT');

/** Equal for the same link, however its legs are cut. */
function wayOf({ parentKind, parentId, route }: NonNullable<Site['stationFeed']>): string {
  const ends = route.flatMap(({ ductId, from, to }) =>
    [from, to].map((place) => `${place.toFixed(6)} ${ductId}`),
  );
  return JSON.stringify([
    parentKind,
    parentId,
    ends.filter((end, index) => end !== ends[index - 1] && end !== ends[index + 1]),
  ]);
}

function checkSplitters(audit: Audit, part: Part): Map<Site, TreeNode> {
  const { splitterTypes } = audit.scenario.parameters.pon;
  const entries = audit.bySite(part.splitters, 'SPLITTER');
  const governed = audit
    .sitesOf('SPLITTER')
    .filter((site) => isOnlySplitter(site) || site.state === 'FORBIDDEN');
  audit.checkStates(governed, (site) => entries.has(site), 'a splitter');
  for (const { id } of audit.sitesOf('SPLITTER').filter((site) => site.splitterFeed && !entries.has(site))) {
    audit.fail('BUILT_LINK_CHANGED', `The built splitter at "${id}" is missing.`, id);
  }
  const fed = [...part.splitters, ...part.stations].filter(({ feed }) => feed.parentKind === 'SPLITTER');
  const children = groupBy(fed, ({ feed }) => feed.parentId);
  const nodes = new Map<Site, TreeNode>();
  for (const [site, entry] of entries) {
    const type = splitterTypes.find(({ ratio }) => ratio === entry.ratio);
    if (!type || (site.splitterRatio ?? type.ratio) !== type.ratio) {
      audit.fail('SPLITTER_TYPE', `A 1:${entry.ratio} splitter is not on offer at "${site.id}".`, site.id);
    }
    const childCount = children.get(site.id)?.length ?? 0;
    audit.atMost(
      'SPLITTER_RATIO',
      `The number of links out of "${site.id}"`,
      childCount,
      entry.ratio,
      site.id,
    );
    if (!site.splitterFeed && !(site.state === 'EXISTING' && isOnlySplitter(site)))
      audit.pay('SPLITTERS', type?.cost ?? 0);
    audit.paySite(site);
    nodes.set(site, { site, entry, built: site.splitterFeed, feedM: 0, splitterLossDb: type?.lossDb ?? 0 });
  }
  return nodes;
}

function checkFeeds(
  audit: Audit,
  part: Part,
  nodes: readonly TreeNode[],
  splitters: Map<Site, TreeNode>,
): void {
  const routes = new RouteChecker(audit);
  for (const node of nodes) {
    const { feed } = node.entry;
    const parentSite = audit.site(feed.parentId, feed.parentKind);
    if (!parentSite) continue;
    if (feed.parentKind === 'OLT') node.olt = parentSite;
    else node.parent = splitters.get(parentSite);
    node.feedM = routes.lengthM(parentSite, node.site, feed.route, Boolean(node.built));
    if (node.built && wayOf(node.built) !== wayOf(feed))
      audit.fail(
        'BUILT_LINK_CHANGED',
        `The link to "${node.site.id}" is not the one that was built.`,
        node.site.id,
      );
    audit.verify(`The length of the link to "${node.site.id}"`, feed.lengthM, node.feedM, node.site.id);
    if (!node.built) audit.pay('FIBER', node.feedM * audit.scenario.parameters.pon.fiberCostPerM);
  }
  const claimedCost = part.trenches && sumOf(part.trenches, ({ cost }) => cost);
  audit.verify('The cost of the trenches', claimedCost, routes.payCivilWorks());
}

function checkOlts(audit: Audit, nodes: readonly TreeNode[]): void {
  const { oltPorts, oltPortCost } = audit.scenario.parameters.pon;
  for (const olt of audit.sitesOf('OLT')) {
    const ports = nodes.filter((node) => node.olt === olt).length;
    if (ports > 0 && olt.state === 'FORBIDDEN') {
      audit.fail('FORBIDDEN_SITE', `"${olt.id}" is FORBIDDEN but has an OLT.`, olt.id);
    }
    audit.atMost('OLT_PORTS', `The number of ports at "${olt.id}"`, ports, oltPorts, olt.id);
    audit.pay('OLT_PORTS', nodes.filter((node) => node.olt === olt && !node.built).length * oltPortCost);
    if (ports > 0 || olt.state === 'REQUIRED') audit.paySite(olt);
  }
}

/** The node and its ancestors, or null if they never reach an OLT. */
function chainOf(audit: Audit, node: TreeNode): TreeNode[] | null {
  const chain = [node];
  for (let above = node.parent; above && !chain.includes(above); above = above.parent) chain.push(above);
  const { id } = node.site;
  if (!chain[chain.length - 1].olt) {
    audit.fail('NOT_CONNECTED', `"${id}" has no path to an OLT.`, id);
    return null;
  }
  audit.verify(
    `The path length of "${id}"`,
    node.entry.pathLengthM,
    sumOf(chain, ({ feedM }) => feedM),
    id,
  );
  return chain;
}

function checkPath(audit: Audit, chain: TreeNode[], claims: z.output<typeof stationSchema>): Path {
  const { pon } = audit.scenario.parameters;
  const station = chain[0].site;
  const { id } = station;
  const lengthM = sumOf(chain, ({ feedM }) => feedM);
  const lossDb =
    pon.fixedLossDb + (pon.fiberLossDbPerKm * lengthM) / 1000 + sumOf(chain, (node) => node.splitterLossDb);
  audit.atMost('MAX_REACH', `The path to "${id}", in metres,`, lengthM, pon.maxReachM, id);
  audit.atMost('LOSS_BUDGET', `The loss to "${id}", in dB,`, lossDb, pon.lossBudgetDb, id);
  if (exceeds(pon.minLossDb, lossDb) && !chain[0].built) audit.pay('ATTENUATORS', pon.attenuatorCost);
  audit.verify(`The loss to "${id}"`, claims.lossDb, lossDb, id);
  audit.verify(`The margin of "${id}"`, claims.marginDb, pon.lossBudgetDb - lossDb, id);
  audit.verify(`The attenuator of "${id}"`, claims.attenuatorDb, Math.max(0, pon.minLossDb - lossDb), id);
  return { station, top: chain[chain.length - 1], lengthM };
}

function spreadM(paths: readonly Path[]): number {
  return paths.length ? maxOf(paths, ({ lengthM }) => lengthM) - minOf(paths, ({ lengthM }) => lengthM) : 0;
}

function checkPorts(audit: Audit, paths: readonly Path[], demandsOf: Map<Site, Set<Site>>): void {
  const { pon, growthRatio } = audit.scenario.parameters;
  const nearFarM = pon.nearFarM ?? Infinity;
  for (const [top, onPort] of groupBy(paths, (path) => path.top)) {
    const { id } = top.site;
    const where = `on the port that feeds "${id}"`;
    audit.atMost(
      'PORT_STATIONS',
      `The number of stations ${where}`,
      onPort.length,
      pon.maxStationsPerPort,
      id,
    );
    const demands = new Set(onPort.flatMap(({ station }) => [...(demandsOf.get(station) ?? [])]));
    const trafficMbps = growthRatio * sumOf(demands, (demand) => demand.demandMbps ?? 0);
    audit.atMost('PORT_CAPACITY', `The traffic ${where}, in Mbit/s,`, trafficMbps, pon.portCapacityMbps, id);
    if (pon.nearFarScope === 'PORT') {
      audit.atMost(
        'NEAR_FAR',
        `The spread of path lengths ${where}, in metres,`,
        spreadM(onPort),
        nearFarM,
        id,
      );
    }
  }
  if (pon.nearFarScope === 'NETWORK') {
    audit.atMost('NEAR_FAR', 'The spread of path lengths, in metres,', spreadM(paths), nearFarM);
  }
}

/** Checks that the fiber part connects exactly the stations in `demandsOf`, and carries their demands. */
export function checkFiber(audit: Audit, plan: unknown, demandsOf: Map<Site, Set<Site>>): void {
  const part = readPlan(planSchema, plan).pon;
  const entries = audit.bySite(part.stations, 'STATION');
  for (const site of new Set([...demandsOf.keys(), ...entries.keys()])) {
    if (!entries.has(site)) audit.fail('NOT_CONNECTED', `The station "${site.id}" has no fiber.`, site.id);
    if (!demandsOf.has(site)) {
      audit.fail('STATION_NOT_BUILT', `"${site.id}" has fiber but is not a built station.`, site.id);
    }
  }
  const splitters = checkSplitters(audit, part);
  const stations = [...entries].map(([site, entry]) => ({
    site,
    entry,
    built: site.stationFeed,
    feedM: 0,
    splitterLossDb: 0,
  }));
  const nodes = [...splitters.values(), ...stations];
  checkFeeds(audit, part, nodes, splitters);
  checkOlts(audit, nodes);

  const { maxStages } = audit.scenario.parameters.pon;
  for (const node of splitters.values()) {
    const stage = chainOf(audit, node)?.length ?? 0;
    audit.atMost('MAX_STAGES', `The stage of the splitter "${node.site.id}"`, stage, maxStages, node.site.id);
  }
  const paths = stations.flatMap((node) => {
    const chain = chainOf(audit, node);
    return chain ? [checkPath(audit, chain, node.entry)] : [];
  });
  checkPorts(audit, paths, demandsOf);
  audit.verify('The spread of path lengths', part.nearFarM, spreadM(paths));
}
