// The thesis's DSP-W (5.2 to 5.16), with its curve replaced by chords (5.31 to 5.41). It is kept as a baseline.
import { InputError } from '../../input-error.js';
import type { Instance } from '../../instance.js';
import { groupBy, range, sumOf } from '../../collections.js';
import type { MilpEngine } from '../../milp/engine.js';
import { LinearProgram, termsOf, type Term } from '../../milp/linear-program.js';
import type { Deadline } from '../../search/deadline.js';
import type { Allocator } from './allocation/allocator.js';
import { addPowerShares } from './allocation/exact-allocation.js';
import { Coverage } from '../stations/coverage.js';
import type { Placement } from './placement/place-stations.js';

/** ε: how far a chord may lie above the curve, as a share of the curve. */
const CHORD_ERROR = 0.002;

/** The thesis's splitting: halve the step until its chord is close enough, then go on from its end. */
export function chordEnds(curve: (snr: number) => number, leastSnr: number, mostSnr: number): number[] {
  const errorOf = (from: number, to: number): number =>
    Math.max(
      ...range(15, 1).map(
        (step) =>
          (curve(from) + ((curve(to) - curve(from)) * step) / 16) / curve(from + ((to - from) * step) / 16) -
          1,
      ),
    );
  const ends = [leastSnr];
  for (let from = leastSnr; from < mostSnr; from = ends[ends.length - 1]) {
    let to = mostSnr;
    while (errorOf(from, to) > CHORD_ERROR) to = (from + to) / 2;
    ends.push(to);
  }
  return ends;
}

/** Chords overstate the need, so its plans are safe, but its bound is not one on the true model. */
export function placeByThesis(
  allocator: Allocator,
  engine: MilpEngine,
  deadline: Deadline,
  onPlacement: (placement: Placement) => void,
): void {
  const { problem, curve } = allocator;
  const program = new LinearProgram();
  const stations = range(problem.snr.length);
  const isOpen = stations.map((station) =>
    program.binary(problem.stationCost[station], problem.isForced[station]),
  );
  const byDemand = groupBy(
    addPowerShares(program, problem, stations, (station) => isOpen[station]),
    ({ demand }) => demand,
  );

  const widths = problem.demandMbps.map((_, demand) => {
    const offers = byDemand.get(demand) ?? [];
    const mostSnr = Math.min(
      curve.capSnr,
      sumOf(offers, ({ station }) => problem.snr[station][demand]),
    );
    const leastSnr = Math.min(mostSnr / 2, Math.expm1(curve.size[demand] / problem.bandwidthMHz));
    const snr = program.continuous(0, mostSnr, leastSnr);
    const width = program.continuous();
    program.atMost(
      [[snr, 1], ...offers.map(({ station, share }): Term => [share, -problem.snr[station][demand]])],
      0,
    );
    const widthAt = (value: number): number => curve.bandwidthMHz(demand, value);
    const ends = chordEnds(widthAt, leastSnr, mostSnr);
    ends.slice(1).forEach((to, index) => {
      const slope = (widthAt(to) - widthAt(ends[index])) / (to - ends[index]);
      program.atLeast(
        [
          [width, 1],
          [snr, -slope],
        ],
        widthAt(to) - slope * to,
      );
    });
    return width;
  });
  program.atMost(termsOf(widths), problem.bandwidthMHz);

  const isCovered = range(problem.pointCount).map((point) => {
    const variable = program.binary();
    program.atLeast(
      [[variable, -1], ...stations.map((station): Term => [isOpen[station], problem.pilot[station][point]])],
      0,
    );
    return variable;
  });
  program.atLeast(termsOf(isCovered), problem.pointsNeeded);

  // An engine's tolerance can pass a sliver of a closed station, so the power is shared out again for the set it chose.
  const onSolution = (values: Float64Array): void => {
    const open = stations.filter((station) => values[isOpen[station]] > 0.5);
    const allocation = allocator.leanest(open);
    const isValid =
      allocation.bandwidthMHz <= problem.bandwidthMHz && new Coverage(problem, open).shortfall() === 0;
    if (isValid) onPlacement({ open, allocation });
  };
  const { values } = engine.solve(program, deadline, { onSolution });
  if (values) onSolution(values);
}

export function refuseThesisUnlessItsModel({ parameters: { wcn } }: Instance): void {
  if (wcn.spectrum === 'SHARED' && wcn.servedRatio === 1) return;
  const message =
    'The method thesis takes only a SHARED spectrum and a servedRatio of 1. Use the default method.';
  throw new InputError({ code: 'INVALID_VALUE', field: 'method', message });
}
