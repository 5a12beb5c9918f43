import { groupBy, range, sumOf } from '../../../collections.js';
import type { MilpEngine } from '../../../milp/engine.js';
import { LinearProgram, termsOf, type Term } from '../../../milp/linear-program.js';
import type { Deadline } from '../../../search/deadline.js';
import { isConvex, type RadioProblem } from '../radio-problem.js';
import { type Ports } from '../../stations/site-choice.js';
import { allocationOf, snrByDemand, type Allocation, type PowerShare } from './allocation.js';
import type { DemandCurve } from './demand-curve.js';

const MOST_ROUNDS = 25;
/** A signal this much weaker than a demand's best is credited in full, so it needs no variable. */
const NEGLIGIBLE = 1e-9;

export interface PowerVariable {
  station: number;
  demand: number;
  share: number;
  /** Null where serving is no yes-or-no choice. */
  serves: number | null;
}

/** Adds each station's power shares and their rules (thesis 5.10 to 5.12). Station m has `isOpen(m)` of power. */
export function addPowerShares(
  program: LinearProgram,
  problem: RadioProblem,
  stations: readonly number[],
  isOpen: (station: number) => number,
): PowerVariable[] {
  const all = stations.flatMap((station) => {
    const heard = range(problem.demandMbps.length).filter((demand) => problem.snr[station][demand] > 0);
    const own = heard.map((demand) => ({
      station,
      demand,
      share: program.continuous(0, 1),
      serves: isConvex(problem) ? null : program.binary(),
    }));
    program.atMost([...termsOf(own.map(({ share }) => share)), [isOpen(station), -1]], 0);
    const traffic: Term[] = [];
    for (const { demand, share, serves } of own) {
      if (serves === null) continue;
      program.atMost(
        [
          [share, 1],
          [serves, -1],
        ],
        0,
      );
      if (problem.minShare > 0)
        program.atLeast(
          [
            [share, 1],
            [serves, -problem.minShare],
          ],
          0,
        );
      traffic.push([serves, problem.demandMbps[demand]]);
    }
    if (problem.maxStationMbps < Infinity) program.atMost(traffic, problem.maxStationMbps);
    return own;
  });
  if (!problem.cooperation) {
    for (const own of groupBy(all, ({ demand }) => demand).values()) {
      program.atMost(termsOf(own.flatMap(({ serves }) => serves ?? [])), 1);
    }
  }
  return all;
}

/** A demand counts once on each port that serves it. */
function addPortLimits(
  program: LinearProgram,
  problem: RadioProblem,
  variables: readonly PowerVariable[],
  ports: Ports,
): void {
  for (const onPort of groupBy(variables, ({ station }) => ports[station]).values()) {
    const traffic = [...groupBy(onPort, ({ demand }) => demand)].map(([demand, own]): Term => {
      const isCarried = program.continuous(0, 1);
      for (const { serves } of own)
        program.atLeast([[isCarried, 1], ...termsOf(serves === null ? [] : [serves], -1)], 0);
      return [isCarried, problem.demandMbps[demand]];
    });
    program.atMost(traffic, problem.maxStationMbps);
  }
}

/** The engine's shares, mended for its tolerances so that they meet every limit exactly. */
export function readShares(
  problem: RadioProblem,
  variables: readonly PowerVariable[],
  values: Float64Array,
): PowerShare[] {
  const { minShare } = problem;
  const shares = variables
    .filter(({ share, serves }) => (serves === null ? values[share] > 1e-12 : values[serves] > 0.5))
    .map(({ station, demand, share }) => ({ station, demand, share: Math.max(minShare, values[share]) }));
  for (const own of groupBy(shares, ({ station }) => station).values()) {
    const spare = sumOf(own, ({ share }) => share - minShare);
    const room = Math.max(0, 1 - own.length * minShare);
    if (spare > room)
      for (const entry of own) entry.share = minShare + ((entry.share - minShare) * room) / spare;
  }
  return shares;
}

/**
 * Decides whether the open stations can serve every demand, by outer approximation: the engine minimises the
 * bandwidth over tangents to each demand's curve, and each answer adds tangents. Tangents never overstate the
 * need, so 'IMPOSSIBLE' holds for the true model.
 */
export function allocateExactly(
  problem: RadioProblem,
  curve: DemandCurve,
  open: readonly number[],
  engine: MilpEngine,
  deadline: Deadline,
  ports?: Ports,
): Allocation | 'IMPOSSIBLE' | 'UNDECIDED' {
  const program = new LinearProgram();
  const one = program.continuous(0, 1, 1);
  const variables = addPowerShares(program, problem, open, () => one);
  if (ports) addPortLimits(program, problem, variables, ports);
  const byDemand = groupBy(variables, ({ demand }) => demand);
  const demands = problem.demandMbps.map((_, demand) => {
    const offers = byDemand.get(demand) ?? [];
    const snrOf = ({ station }: PowerVariable): number => problem.snr[station][demand];
    const mostSnr = Math.min(curve.capSnr, sumOf(offers, snrOf));
    // The SNR as a fraction of the most that is of use, which keeps the coefficients near 1.
    const level = program.continuous(0, 1);
    const strong = offers.filter((offer) => snrOf(offer) >= NEGLIGIBLE * mostSnr);
    const supply = strong.map((offer): Term => [offer.share, -snrOf(offer) / mostSnr]);
    program.atMost([[level, 1], ...supply], NEGLIGIBLE * (offers.length - strong.length));
    // Without this row, a sliver of a very near station's power would pass as "not serving".
    const serving = strong.flatMap((offer): Term[] =>
      offer.serves === null ? [] : [[offer.serves, -Math.min(1, snrOf(offer) / mostSnr)]],
    );
    if (serving.length > 0) program.atMost([[level, 1], ...serving], NEGLIGIBLE * offers.length);
    const width = program.continuous(1);
    const leftOut = problem.demandMbps[demand] <= problem.spareMbps ? program.binary(0, mostSnr === 0) : null;
    return { level, mostSnr, width, leftOut };
  });
  if (demands.some(({ mostSnr, leftOut }) => mostSnr === 0 && leftOut === null)) return 'IMPOSSIBLE';
  const leftOutTerms = demands.flatMap(({ leftOut }, demand): Term[] =>
    leftOut === null ? [] : [[leftOut, problem.demandMbps[demand]]],
  );
  if (leftOutTerms.length > 0) program.atMost(leftOutTerms, problem.spareMbps);

  const addTangent = (demand: number, atSnr: number): void => {
    const { level, mostSnr, width, leftOut } = demands[demand];
    if (mostSnr === 0) return;
    const snr = Math.min(mostSnr, Math.max(atSnr, 1e-4 * Math.min(1, mostSnr)));
    const bandShare = curve.size[demand] / Math.log1p(snr) / problem.bandwidthMHz;
    const slope = bandShare / ((1 + snr) * Math.log1p(snr));
    program.atLeast(
      [
        [width, 1],
        [level, slope * mostSnr],
        ...termsOf(leftOut === null ? [] : [leftOut], bandShare + slope * snr),
      ],
      bandShare + slope * snr,
    );
  };
  demands.forEach(({ mostSnr }, demand) =>
    range(14).forEach((step) => addTangent(demand, mostSnr / 1.7 ** step)),
  );
  // Slack keeps a narrow miss feasible, so that the engine returns a bound on it and not a bare status.
  program.atMost(termsOf(demands.map(({ width }) => width)), 1.001);

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { values, bound } = engine.solve(program, deadline);
    if (bound > 1 + 1e-6) return 'IMPOSSIBLE';
    if (!values) break;
    const isServed = ({ demand }: PowerShare): boolean => !(values[demands[demand].leftOut ?? -1] > 0.5);
    const shares = readShares(problem, variables, values).filter(isServed);
    const allocation = allocationOf(problem, curve, shares);
    if (allocation.bandwidthMHz <= problem.bandwidthMHz * (1 + 1e-9)) return allocation;
    snrByDemand(problem, shares).forEach((snr, demand) => addTangent(demand, snr));
  }
  return 'UNDECIDED';
}
