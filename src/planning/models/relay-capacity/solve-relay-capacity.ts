import { range } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import { figure, listed } from '../../wording.js';
import { limitFinding, roundedDown, siteFinding } from '../findings.js';
import type { Method } from '../model.js';
import { relayCell } from '../relay-cell.js';
import type { SolveRun } from '../solve-run.js';
import { CapacityProblem } from './capacity-problem.js';
import { capacityCandidate } from './capacity-report.js';
import { CapacitySearch } from './capacity-search.js';
import { geneticRelays, greedyRelays } from './heuristics.js';
import type { RelayCapacityPlan } from './schema.js';

const CURVE_STEPS = 12;

/** Finds relays, given how many it may place besides the forced ones. */
type Search = (problem: CapacityProblem, free: number, run: SolveRun) => number[];

function requiredCount({ cell }: CapacityProblem): number {
  return cell.forced.filter((relay) => cell.relays[relay].state === 'REQUIRED').length;
}

function diagnose(problem: CapacityProblem, tried: readonly number[], run: SolveRun): Finding[] {
  const { cell, bandwidthMHz, allRelays } = problem;
  const { growthRatio, relayCapacity } = cell.scenario.parameters;
  const widthsMHz = problem.widthsMHz(problem.efficienciesWith(allRelays));
  const deaf = cell.subscribers
    .filter((_, subscriber) => widthsMHz[subscriber] === Infinity)
    .map(({ id }) => id);
  if (deaf.length > 0)
    return [
      siteFinding(
        'NO_SIGNAL',
        `Neither the base nor any relay reaches ${listed(deaf, cell.subscribers)}.`,
        deaf,
      ),
    ];
  const usedMHz = problem.usedMHz(tried);
  const largest = roundedDown((growthRatio * bandwidthMHz) / usedMHz);
  const overfillingIds = cell.subscribers
    .filter((_, subscriber) => widthsMHz[subscriber] > bandwidthMHz)
    .map(({ id }) => id);
  const message =
    overfillingIds.length > 0
      ? `With any relay, even the whole band is too little for ${listed(overfillingIds, cell.subscribers)}.`
      : `With the best relays found, the demands need ${figure(usedMHz / bandwidthMHz, 3)} times the band.`;
  const findings =
    usedMHz < Infinity
      ? [limitFinding('BANDWIDTH', message, 'growthRatio', [growthRatio, largest], overfillingIds)]
      : [];
  if (problem.objectiveOf(allRelays) === -Infinity) return findings;
  let [tooFew, enough] = [relayCapacity.relays, allRelays.length];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (new CapacitySearch(problem, middle - requiredCount(problem), null).run(run.deadline.share(0.2)).open)
      enough = middle;
    else tooFew = middle;
  }
  return [
    ...findings,
    limitFinding('RELAY_COUNT', 'The demands need more relays than may be placed.', 'relayCapacity.relays', [
      relayCapacity.relays,
      enough,
    ]),
  ];
}

function curveOf(
  problem: CapacityProblem,
  best: CapacitySearch,
  run: SolveRun,
): RelayCapacityPlan['capacityByRelayCount'] {
  const [least, most] = [requiredCount(problem), problem.cell.scenario.parameters.relayCapacity.relays];
  const counts = [
    ...new Set(
      range(CURVE_STEPS + 1).map((step) => least + Math.round((step * (most - least)) / CURVE_STEPS)),
    ),
  ];
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return counts.map((relayCount, index) => {
    const { open, objective, bound } =
      relayCount === most
        ? best
        : new CapacitySearch(problem, relayCount - least, null).run(
            run.deadline.share(1 / (counts.length - index)),
          );
    return {
      relayCount,
      objective: finite(objective),
      bound: finite(bound),
      relayIds: (open ?? []).map((relay) => problem.cell.relays[relay].id),
    };
  });
}

function searchExactly(problem: CapacityProblem, free: number, run: SolveRun): number[] {
  const search = new CapacitySearch(problem, free, run.engine, (open) =>
    run.offer(capacityCandidate(problem, open)),
  ).run(run.deadline.share(0.7));
  run.capObjective(search.bound);
  if (!search.open) return search.leanest;
  run.enter('Trying fewer relays');
  run.offer(capacityCandidate(problem, search.open, curveOf(problem, search, run)), true);
  return search.open;
}

function methodOf(search: Search): Method {
  return (scenario, run) => {
    const problem = new CapacityProblem(relayCell(scenario));
    const [most, required] = [scenario.parameters.relayCapacity.relays, requiredCount(problem)];
    if (required > most) {
      run.capObjective(-Infinity);
      return run.explain([
        limitFinding(
          'RELAY_COUNT',
          `${required} relays are required, but at most ${most} may be placed.`,
          'relayCapacity.relays',
          [most, required],
        ),
      ]);
    }
    run.enter('Placing relays');
    run.capObjective(problem.objectiveOf(problem.allRelays));
    const open = search(problem, most - required, run);
    if (problem.objectiveOf(open) > -Infinity) run.offer(capacityCandidate(problem, open));
    else run.explain(diagnose(problem, open, run));
  };
}

export const RELAY_CAPACITY_METHODS: Record<string, Method> = {
  exact: methodOf(searchExactly),
  greedy: methodOf(greedyRelays),
  genetic: methodOf((problem, free, run) => geneticRelays(problem, free, run.random, run.deadline)),
};
