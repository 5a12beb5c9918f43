import { maxOf, minOf, range, sortedBy, sumOf } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import type { Site } from '../../scenario/features.js';
import { buildCost } from '../../scenario/roles.js';
import { counted, figure, listed } from '../../wording.js';
import { limitFinding, roundedDown, siteFinding } from '../findings.js';
import type { Method } from '../model.js';
import { builtRelays, relayCell } from '../relay-cell.js';
import type { Candidate, SolveRun } from '../solve-run.js';
import { ChainSearch } from './chain-search.js';
import { ChainWalker } from './chain-walker.js';
import { feasibleSets, type FeasibleSets } from './feasible-sets.js';
import { twoPhaseRelays } from './two-phase.js';

function chainsCandidate(walker: ChainWalker, open: readonly number[]): Candidate {
  const { scenario, links, base, relays: sites, demandMbps } = walker.cell;
  const { radio, relayChains } = scenario.parameters;
  const pairs: [Site, Site][] = [];
  const subscribers = walker.cell.subscribers.map((site, subscriber) => {
    const { relays, efficiency } = walker.fastest(open, subscriber);
    const path = [base, ...relays.map((relay) => sites[relay]), site];
    path.slice(1).forEach((receiver, hop) => pairs.push([path[hop], receiver]));
    const rateMbps = radio.bandwidthMHz * efficiency;
    const chain = relays.map((relay) => sites[relay].id);
    return {
      siteId: site.id,
      chain,
      demandMbps: demandMbps[subscriber],
      spectralEfficiency: efficiency,
      rateMbps,
      airtime: demandMbps[subscriber] && demandMbps[subscriber] / rateMbps,
    };
  });
  const totalAirtime = sumOf(subscribers, ({ airtime }) => airtime);
  const message = `Each subscriber is judged alone on the whole band. Together they need ${figure(totalAirtime)} times the airtime that there is.`;
  const { relays, bill } = builtRelays(
    sortedBy(open, Number).map((relay) => sites[relay]),
    relayChains.relayCost,
  );
  const warnings = [
    ...(totalAirtime > 1 ? [{ code: 'AIRTIME_EXCEEDED', message }] : []),
    ...links.validityWarnings(pairs),
  ];
  return { parts: { relays, relayChains: { totalAirtime, subscribers } }, bill, warnings };
}

function diagnose(walker: ChainWalker, unserved: readonly number[]): Finding {
  const { scenario, relays, subscribers, demandMbps } = walker.cell;
  const { growthRatio, radio } = scenario.parameters;
  const ids = unserved.map((subscriber) => subscribers[subscriber].id);
  const share = minOf(
    unserved,
    (subscriber) =>
      (radio.bandwidthMHz * walker.fastest(range(relays.length), subscriber).efficiency) /
      demandMbps[subscriber],
  );
  const cause = `No chain of up to ${counted(walker.mostRelays, 'relay')} is fast enough for ${listed(ids, walker.cell.subscribers)}.`;
  if (!(share > 0)) return siteFinding('NO_SIGNAL', cause, ids);
  const largest = roundedDown(growthRatio * share);
  return limitFinding('CHAIN_RATE', cause, 'growthRatio', [growthRatio, largest], ids);
}

function methodOf(
  choose: (walker: ChainWalker, sets: FeasibleSets, costs: number[], run: SolveRun) => void,
): Method {
  return (scenario, run) => {
    run.enter('Listing the chains');
    const walker = new ChainWalker(relayCell(scenario));
    const sets = feasibleSets(walker, run.deadline);
    if (!sets) return;
    const unserved = range(sets.length).filter((subscriber) => sets[subscriber].length === 0);
    if (unserved.length > 0) {
      run.raiseBound(Infinity);
      return run.explain([diagnose(walker, unserved)]);
    }
    const { relays, forced } = walker.cell;
    const costs = relays.map((site) => buildCost(site, scenario.parameters.relayChains.relayCost));
    run.raiseBound(
      maxOf(sets, (own) => minOf(own, (set) => sumOf(new Set([...forced, ...set]), (relay) => costs[relay]))),
    );
    run.enter('Placing relays');
    choose(walker, sets, costs, run);
  };
}

export const RELAY_CHAINS_METHODS: Record<string, Method> = {
  exact: methodOf((walker, sets, costs, run) => {
    const search = new ChainSearch(walker, sets, costs, run.random, (open) =>
      run.offer(chainsCandidate(walker, open)),
    );
    search.bound = run.bound;
    search.improve(sets.length, run.deadline.share(0.3));
    search.improve(30 * Math.max(0, search.best.length - 4), run.deadline.share(0.3));
    run.enter('Proving the optimum');
    search.prove(run.engine, run.deadline);
    run.raiseBound(search.bound);
  }),
  'two-phase': methodOf((walker, sets, _, run) =>
    run.offer(chainsCandidate(walker, twoPhaseRelays(sets, walker.cell.forced))),
  ),
};
