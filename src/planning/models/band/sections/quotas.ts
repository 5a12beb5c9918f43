// An automatic division meets coverageRatio and servedRatio as a whole. Its sections are solved apart, so each gets a
// quota: the ratio itself where it can, with the others making up for those that cannot.
import { range, sumOf } from '../../../collections.js';
import { Coverage } from '../../stations/coverage.js';
import { COVERED, ROUNDING } from '../../stations/site-choice.js';
import { Allocator } from '../allocation/allocator.js';
import type { RadioProblem } from '../radio-problem.js';

/** The traffic that a section must leave out is found to a 4,000th of what the whole area may. */
const HALVINGS = 12;

const everyStation = ({ isForced }: RadioProblem): number[] => range(isForced.length);

function pointQuotas(sections: readonly RadioProblem[], coverageRatio: number): number[] {
  const coverable = sections.map(
    (section) =>
      new Coverage(section, everyStation(section)).level.filter((level) => level >= COVERED).length,
  );
  const quotas = sections.map(({ pointsNeeded }, index) => Math.min(pointsNeeded, coverable[index]));
  const needed = Math.ceil(coverageRatio * sumOf(sections, ({ pointCount }) => pointCount) - ROUNDING);
  if (needed > sumOf(coverable, Number)) return sections.map(({ pointsNeeded }) => pointsNeeded);
  for (
    let missing = needed - sumOf(quotas, Number), turn = 0;
    missing > 0;
    turn = (turn + 1) % quotas.length
  ) {
    if (quotas[turn] === coverable[turn]) continue;
    quotas[turn]++;
    missing--;
  }
  return quotas;
}

function spareQuotas(sections: readonly RadioProblem[]): number[] {
  const own = sections.map(({ spareMbps }) => spareMbps);
  const allSpareMbps = sumOf(own, Number);
  const fits = (section: RadioProblem, spareMbps: number): boolean =>
    new Allocator({ ...section, spareMbps }, null).excess(everyStation(section), 0) === 0;
  if (allSpareMbps === 0 || sections.every((section) => fits(section, section.spareMbps))) return own;
  const least = sections.map((section) => {
    if (fits(section, 0)) return 0;
    let enoughMbps = allSpareMbps;
    for (const halving of range(HALVINGS, 1))
      if (fits(section, enoughMbps - allSpareMbps / 2 ** halving)) enoughMbps -= allSpareMbps / 2 ** halving;
    return enoughMbps;
  });
  const restShare = 1 - sumOf(least, Number) / allSpareMbps;
  return restShare < 0 ? own : least.map((mbps, index) => mbps + restShare * own[index]);
}

/** `sections` each have the scenario's ratios. */
export function withQuotas(sections: readonly RadioProblem[], coverageRatio: number): RadioProblem[] {
  const points = pointQuotas(sections, coverageRatio);
  const spare = spareQuotas(sections);
  return sections.map((section, index) => ({
    ...section,
    pointsNeeded: points[index],
    spareMbps: spare[index],
  }));
}
