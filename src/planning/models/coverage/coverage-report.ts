import { maxOf, sortedBy, sumOf } from '../../collections.js';
import { equipmentBill } from '../../plan/bill.js';
import type { Site } from '../../scenario/features.js';
import { builtRelays } from '../relay-cell.js';
import type { Candidate } from '../solve-run.js';
import { thresholdDbm, type CoverageProblem, type Node } from './coverage-problem.js';
import type { CoveragePlan } from './schema.js';

export function serviceOf(
  { nodes, groups }: CoverageProblem,
  open: readonly number[],
): { servedPoints: number; servedWeight: number } {
  const served = [...new Set(open.flatMap((node) => nodes[node].groups))].flatMap(
    (group) => groups[group].points,
  );
  return { servedPoints: served.length, servedWeight: sumOf(served, ({ weight }) => weight ?? 1) };
}

export function coverageCandidate(
  problem: CoverageProblem,
  open: readonly number[],
  serviceByBudget: CoveragePlan['serviceByBudget'] = [],
): Candidate {
  const { scenario, links } = problem;
  const { goal, stationCost, relayCost, rateTable } = scenario.parameters.coverage;
  const built = sortedBy(open, Number).map((node) => problem.nodes[node]);
  const [stations, relayNodes] = [
    built.filter(({ isRelay }) => !isRelay),
    built.filter(({ isRelay }) => isRelay),
  ];
  const pairs: [Site, Site][] = [];
  const strongest = (senders: readonly Node[], site: Site): { id: string; signalDbm: number } | null => {
    const signals = senders.map((node) => links.receivedDbm(node.site, site, node.powerDbm));
    const signalDbm = maxOf(signals, Number);
    if (signalDbm === -Infinity) return null;
    const sender = senders[signals.indexOf(signalDbm)].site;
    pairs.push([sender, site]);
    return { id: sender.id, signalDbm };
  };
  const points = problem.points.map((site) => {
    const server = strongest(built, site);
    const signalDbm = server?.signalDbm ?? -Infinity;
    const rateMbps = Math.max(
      0,
      ...rateTable.filter((step) => signalDbm >= step.thresholdDbm).map((step) => step.rateMbps),
    );
    return {
      siteId: site.id,
      served: signalDbm >= thresholdDbm(scenario, site),
      serverId: server?.id ?? null,
      signalDbm: server?.signalDbm ?? null,
      rateMbps,
    };
  });
  const relayParents = relayNodes.flatMap(({ site }) => {
    const parent = strongest(stations, site);
    return parent ? [{ siteId: site.id, parentId: parent.id, signalDbm: parent.signalDbm }] : [];
  });
  const service = serviceOf(problem, open);
  const { relays, bill } = builtRelays(
    relayNodes.map(({ site }) => site),
    relayCost,
  );
  const stationBill = stations.flatMap(({ site }) => equipmentBill('STATIONS', 'Station', stationCost, site));
  return {
    parts: {
      relays,
      coverage: {
        ...service,
        stations: stations.map(({ site, cost }) => ({ siteId: site.id, cost })),
        relayParents,
        points,
        serviceByBudget,
      },
    },
    bill: [...stationBill, ...bill],
    objective: {
      LEAST_COST: undefined,
      MOST_POINTS: service.servedPoints,
      MOST_WEIGHT: service.servedWeight,
    }[goal],
    warnings: links.validityWarnings(pairs),
  };
}
