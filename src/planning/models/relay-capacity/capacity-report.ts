import { maxOf, sortedBy, sumOf } from '../../collections.js';
import type { Site } from '../../scenario/features.js';
import { builtRelays } from '../relay-cell.js';
import type { Candidate } from '../solve-run.js';
import type { CapacityProblem } from './capacity-problem.js';
import type { RelayCapacityPlan } from './schema.js';

function capacityWithAll(problem: CapacityProblem): number {
  const { allRelays, totalMbps, bandwidthMHz } = problem;
  return (
    totalMbps +
    (bandwidthMHz - problem.usedMHz(allRelays)) * maxOf(problem.efficienciesWith(allRelays), Number)
  );
}

export function capacityCandidate(
  problem: CapacityProblem,
  open: readonly number[],
  curve: RelayCapacityPlan['capacityByRelayCount'] = [],
): Candidate {
  const { cell, direct, bandwidthMHz } = problem;
  const efficiencies = problem.efficienciesWith(open);
  const neededMHz = problem.widthsMHz(efficiencies);
  const usedMHz = sumOf(neededMHz, Number);
  const fastest = efficiencies.indexOf(maxOf(efficiencies, Number));
  const used = new Set(cell.forced);
  const pairs: [Site, Site][] = [];
  const subscribers = cell.subscribers.map((site, subscriber) => {
    const efficiency = efficiencies[subscriber];
    const relay =
      efficiency > direct[subscriber]
        ? open.find((one) => problem.efficiency[one][subscriber] === efficiency)
        : undefined;
    if (relay !== undefined) used.add(relay);
    pairs.push([relay === undefined ? cell.base : cell.relays[relay], site]);
    const spareMHz = subscriber === fastest ? Math.max(0, bandwidthMHz - usedMHz) : 0;
    const widthMHz = problem.isHeadroom
      ? (neededMHz[subscriber] * bandwidthMHz) / usedMHz
      : neededMHz[subscriber] + spareMHz;
    return {
      siteId: site.id,
      relayId: relay === undefined ? null : cell.relays[relay].id,
      theta: relay === undefined ? null : problem.relayed(relay, subscriber).theta,
      bandwidthMHz: widthMHz,
      demandMbps: cell.demandMbps[subscriber],
      spectralEfficiency: efficiency,
      rateMbps: widthMHz * efficiency,
      gainOverDirect: direct[subscriber] > 0 ? efficiency / direct[subscriber] : null,
    };
  });
  const { relays, bill } = builtRelays(
    sortedBy(used, Number).map((relay) => cell.relays[relay]),
    0,
  );
  const relayCapacity = {
    capacityMbps: sumOf(subscribers, ({ rateMbps }) => rateMbps),
    headroom: usedMHz > 0 ? bandwidthMHz / usedMHz : null,
    capacityBoundMbps: capacityWithAll(problem),
    subscribers,
    capacityByRelayCount: curve,
  };
  return {
    parts: { relays, relayCapacity },
    bill,
    objective: problem.objectiveOf(open),
    warnings: cell.links.validityWarnings(pairs),
  };
}
