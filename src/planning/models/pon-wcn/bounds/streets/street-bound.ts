// The bound on streets: the flow relaxation at any size, and then enumeration where plans have few stations.
import { getOrAdd, keyOf, minOf, range, sortedBy, sumOf } from '../../../../collections.js';
import { Deadline } from '../../../../search/deadline.js';
import { FINE_PRECISION } from '../../../band/allocation/allocator.js';
import { DemandCurve } from '../../../band/allocation/demand-curve.js';
import { PowerMarket } from '../../../band/allocation/power-market.js';
import { Coverage } from '../../../stations/coverage.js';
import { StationRelaxation } from '../../../band/placement/station-relaxation.js';
import { BandPrices } from './band-prices.js';
import { BandRows } from './band-rows.js';
import type { AreaTask, BoundOutcome, BoundTask } from './bound-task.js';
import { CellPrices } from './cell-prices.js';
import { CoverageRows } from './coverage-rows.js';
import type { Area } from './customers.js';
import { deepen, type Round } from './deepening.js';
import { flowBound, tollsOf } from './flow-bound.js';
import type { StationRows } from './station-rows.js';
import { StreetEnumeration, type StationSet } from './street-enumeration.js';
import { StreetFlows } from './street-flows.js';
import { TollRows } from './toll-rows.js';

/** With more stations to choose, or more candidates, enumeration gains less than further steps of the flows. */
const [MOST_ENUMERATED_COUNT, MOST_ENUMERATED_CANDIDATES] = [14, 300];
/** The search can price about this many sets' fiber in a few seconds. */
const MOST_SETS = 400;
/** Steps of the flows before an enumeration: for the least count, and for each of the next few. */
const [FIRST_STEPS, LATER_STEPS, COUNTS_WITH_STEPS] = [800, 200, 3];
/** Of the time, the most that those may take. */
const FLOW_SHARE = 0.3;
/** On their own, the flows go on until the later half of their batches has gained less than this share. */
const [BATCH_STEPS, LEAST_BATCHES, LEAST_GAIN] = [100, 8, 0.003];
/** A set's plan mostly costs under this factor more than its bound, so dearer sets are not worth listing. */
const SET_MARGIN = 1.02;
/** For the first prices of the band. */
const ROOT_STEPS = 200;
/** The first price of a resource that does not bind, as a share of the stations' cost. Prices move by factors, so it is not 0. */
const SLACK_PRICE_SHARE = 0.01;

interface PricedArea extends Area {
  /** Null with reuse. */
  band: { appeals: Float64Array; market: PowerMarket } | null;
}

function pricedArea(task: AreaTask, firstStation: number, prices: number[], deadline: Deadline): PricedArea {
  const { radio, reuse, leastCount, open } = task;
  const { demandMbps, spareMbps } = reuse ?? radio;
  const common = { firstStation, sites: radio, leastCount, knownCount: open.length, demandMbps, spareMbps };
  if (reuse) {
    const pricePerLoad = sumOf(prices, Number) / (reuse.stationOf.length * reuse.maxLoad);
    return { ...common, band: null, prices: new CellPrices(reuse, prices.length, leastCount, pricePerLoad) };
  }
  const curve = new DemandCurve(radio);
  const market = new PowerMarket(radio, curve);
  const relaxation = new StationRelaxation(
    { problem: { ...radio, pointsNeeded: 0 }, curve, market },
    prices,
    0,
  );
  const { appeals } = relaxation.solveRoot(open, ROOT_STEPS, deadline).multipliers;
  const slackPrice = (SLACK_PRICE_SHARE * sumOf(open, (station) => prices[station])) / radio.bandwidthMHz;
  const start = {
    costPerMHz: Math.max(slackPrice, relaxation.marginalCost),
    logPrice: relaxation.bandwidth.logPrice,
  };
  return { ...common, band: { appeals, market }, prices: new BandPrices(radio, leastCount, start) };
}

function isEnumerable({ areas: [first, ...others] }: BoundTask): boolean {
  const { isForced } = first.radio;
  const count = (first.reuse ? first.leastCount : first.open.length) - sumOf(isForced, Number);
  return (
    others.length === 0 && count <= MOST_ENUMERATED_COUNT && isForced.length <= MOST_ENUMERATED_CANDIDATES
  );
}

function settled(flows: StreetFlows, knownCost: number, deadline: Deadline): number {
  const best = [0];
  for (let batch = 1; best[batch - 1] < knownCost && !deadline.hasPassed(); batch++) {
    flows.run(BATCH_STEPS, deadline);
    best.push(Math.max(best[batch - 1], flowBound(flows)));
    if (batch >= LEAST_BATCHES && best[batch] - best[batch >> 1] < LEAST_GAIN * knownCost) break;
  }
  return best[best.length - 1];
}

function lacksCoverage({ firstStation, sites }: Area, built: Float64Array): boolean {
  const levelAt = (point: number): number =>
    sumOf(sites.pilot.keys(), (own) => built[firstStation + own] * sites.pilot[own][point]);
  return sumOf(range(sites.pointCount), (point) => Math.min(1, levelAt(point))) < sites.pointsNeeded;
}

/** Test points slow the steps severalfold, so on a shared band they join only once the demands are seen to need them. */
function byFlows(
  { streets, knownCost }: BoundTask,
  areas: readonly PricedArea[],
  deadline: Deadline,
): number {
  const flows = new StreetFlows(streets, areas, knownCost, !areas[0].band);
  const bound = settled(flows, knownCost, deadline);
  const lacking = areas.filter((area) => area.band && lacksCoverage(area, flows.built));
  if (2 * lacking.length < areas.length || deadline.hasPassed()) return bound;
  return Math.max(bound, settled(new StreetFlows(streets, areas, knownCost, true), knownCost, deadline));
}

function byEnumeration(
  task: BoundTask,
  area: PricedArea,
  deadline: Deadline,
): Omit<BoundOutcome, 'wasCutShort'> {
  const { radio } = task.areas[0];
  const { band, leastCount } = area;
  const flows = new StreetFlows(task.streets, [area], task.knownCost, false);
  const flowDeadline = deadline.share(FLOW_SHARE);
  const counts = range(radio.isForced.length + 1 - leastCount, leastCount);
  const relaxed = new Map<number, { bound: number; rows: StationRows }>();
  const relax = (count: number): { bound: number; rows: StationRows } => {
    area.leastCount = count;
    if (count < leastCount + COUNTS_WITH_STEPS)
      flows.run(count > leastCount ? LATER_STEPS : FIRST_STEPS, flowDeadline);
    const tolls = tollsOf(flows);
    return { bound: flowBound(flows, tolls), rows: new TollRows(tolls) };
  };
  const relaxedFor = (count: number): ReturnType<typeof relax> =>
    getOrAdd(relaxed, count, () => relax(count));
  const [coverageRows, bandRows] = [new CoverageRows(radio), band ? [new BandRows(radio, band.appeals)] : []];
  const mayServe = (open: readonly number[]): boolean => {
    if (new Coverage(radio, open).shortfall() > 0) return false;
    band?.market.settle(open, radio.bandwidthMHz, radio.bandwidthMHz, FINE_PRECISION);
    return !band || band.market.lowerMHz <= radio.bandwidthMHz;
  };
  const enumeration = new StreetEnumeration(task.streets, radio.isForced);
  let sets: StationSet[] = [];
  const round = (limit: number, roundDeadline: Deadline): Round => {
    const [found, workBefore] = [[] as StationSet[], enumeration.branchCount];
    for (const count of counts) {
      const { bound, rows } = relaxedFor(count);
      if (bound > limit) break;
      const onSet = (set: StationSet): boolean =>
        found.push({ ...set, bound: Math.max(set.bound, bound) }) <= MOST_SETS;
      if (
        !enumeration.ask({
          count,
          limit,
          rows: [coverageRows, rows, ...bandRows],
          mayServe,
          onSet,
          deadline: roundDeadline,
        })
      )
        return { verdict: 'TOO_HIGH', work: 0 };
    }
    // No earlier round found these, so no plan with them is within its limit.
    const earlier = new Map(sets.map(({ open, bound }) => [keyOf(open), bound]));
    sets = found.map(({ open, bound }) => ({
      open,
      bound: Math.max(bound, earlier.get(keyOf(open)) ?? lastLimit),
    }));
    lastLimit = limit;
    // With reuse, the search cannot settle a set, so the first one found is as far as the bound gets.
    const isEnough = limit >= minOf(sets, (set) => set.bound) * (band ? SET_MARGIN : 1);
    return { verdict: isEnough ? 'ENOUGH' : 'DONE', work: enumeration.branchCount - workBefore };
  };
  let lastLimit = Math.max(0, relaxedFor(leastCount).bound);
  const bound = deepen(lastLimit, task.knownCost, deadline, round);
  return { bound, sets: sortedBy(sets, (set) => set.bound) };
}

export function boundOnStreets(task: BoundTask, isCancelled?: () => boolean): BoundOutcome {
  const deadline = Deadline.after((task.endsAtMs - Date.now()) / 1000, isCancelled);
  const areas: PricedArea[] = [];
  let first = 0;
  for (const area of task.areas) {
    if (deadline.hasPassed()) return { bound: 0, sets: [], wasCutShort: true };
    const end = first + area.radio.isForced.length;
    areas.push(pricedArea(area, first, task.streets.prices.slice(first, end), deadline));
    first = end;
  }
  const outcome = isEnumerable(task)
    ? byEnumeration(task, areas[0], deadline)
    : { bound: byFlows(task, areas, deadline), sets: [] };
  return { ...outcome, wasCutShort: deadline.interruption !== null };
}
