// See "Stations with frequency reuse" in docs/models/mathematics.md.
import { maxOf, range, sortedBy, sumOf } from '../../../collections.js';
import type { MilpEngine } from '../../../milp/engine.js';
import type { Deadline } from '../../../search/deadline.js';
import { granuleOf, roundedUp } from '../../../search/granule.js';
import { Random } from '../../../search/random.js';
import { Allocator } from '../../band/allocation/allocator.js';
import { StationPlacer } from '../../band/placement/place-stations.js';
import type { RadioProblem } from '../../band/radio-problem.js';
import type { SiteChoice } from '../../stations/site-choice.js';
import { totalMbps, type ReuseProblem } from '../reuse-problem.js';
import { InterferenceFloors } from './interference-floors.js';
import { LoadRelaxation, type Budget } from './load-relaxation.js';
import { ServiceOptions } from './service-options.js';

const STEPS = 400;
const STEP_LENGTHS: [number, number] = [0.1, 0.003];
/** A round of floors takes demands × list entries × about 120 steps, so this size takes a few seconds. */
const MOST_FLOOR_SIZE = 8_000_000;
const MOST_FLOOR_ROUNDS = 10;
/** Floors are given up when this many more rounds at the last one's gain would not be enough. */
const FLOOR_ROUNDS_AHEAD = 8;
/** Stations × test points. Above it, the coverage bound would take minutes. */
const MOST_COVERAGE_SIZE = 1_500_000;
/** An argument is worth refining if it accounts for this share of a known plan's stations, or those are few. */
const BINDING_SHARE = 0.5;
const FEW_STATIONS = 20;
/** Counts rise by at most this factor, so that a search cut short has still gained. */
const COUNT_STEP = 1.3;
const COST_HALVINGS = 7;

const isWorthRefining = (count: number, enoughCount: number): boolean =>
  enoughCount <= FEW_STATIONS || count >= BINDING_SHARE * enoughCount;

/** The stations needed if every cell were full, at the highest efficiency that the radio has. */
function countByBestRate(
  { demands, size, demandMbps, capNats, maxLoad, firstCell, stations }: ReuseProblem,
  neededMbps: number,
): number {
  if (neededMbps <= 0 || stations.length === 0) return 0;
  const mostSectors = maxOf(stations.keys(), (station) => firstCell[station + 1] - firstCell[station]);
  const loadPerMbps = size[demands[0]] / demandMbps[demands[0]] / capNats;
  return Math.ceil((neededMbps * loadPerMbps) / (maxLoad * mostSectors) - 1e-6);
}

/** Its stations and test points, as a question for one shared band. */
export function withoutTraffic(sites: SiteChoice, cooperation: boolean): RadioProblem {
  const { stationCost, isForced, pilot, pointCount, pointsNeeded } = sites;
  const noTraffic = { demandMbps: [], snr: pilot.map(() => new Float64Array()), spareMbps: 0, minShare: 0 };
  const anyBand = { bandwidthMHz: 1, shannonFactor: 1, maxEfficiency: 1, maxStationMbps: Infinity };
  return {
    stationCost,
    isForced,
    pilot,
    pointCount,
    pointsNeeded,
    cooperation,
    ...noTraffic,
    ...anyBand,
  };
}

/** Lower limits on the stations of any plan, by number and by cost. Both are Infinity if there is no plan. */
export class StationBound {
  leastCount: number;
  private leastCost = 0;
  private readonly counts: number[];
  private readonly forced: number[];
  private plain?: ServiceOptions;

  constructor(private readonly problem: ReuseProblem) {
    this.counts = problem.stations.map(() => 1);
    this.forced = range(problem.stations.length).filter((station) => problem.isForced[station]);
    const neededMbps = totalMbps(problem) - problem.spareMbps;
    const byPorts = Math.max(Number(neededMbps > 0), Math.ceil(neededMbps / problem.portMbps - 1e-6));
    this.leastCount = Math.max(this.forced.length, byPorts, countByBestRate(problem, neededMbps));
  }

  /** With no interference. */
  get plainOptions(): ServiceOptions {
    return (this.plain ??= new ServiceOptions(this.problem));
  }

  get cost(): number {
    const { stationCost, isForced } = this.problem;
    if (this.leastCount > stationCost.length) return Infinity;
    const cheapestFirst = sortedBy(stationCost.keys(), (one) => (isForced[one] ? -1 : stationCost[one]));
    const byCount = sumOf(cheapestFirst.slice(0, this.leastCount), (station) => stationCost[station]);
    return roundedUp(Math.max(byCount, this.leastCost), granuleOf(stationCost));
  }

  /** With no interference. A plan with `enoughCount` stations is known, unless that is above all of them. */
  raiseByLoad(enoughCount: number, deadline: Deadline): void {
    const { stationCost } = this.problem;
    if (deadline.hasPassed()) return;
    const options = this.plainOptions;
    for (let most = enoughCount; this.leastCount < most && !deadline.hasPassed();) {
      const count = Math.min((this.leastCount + most - 1) >> 1, Math.floor(COUNT_STEP * this.leastCount));
      if (this.excess(options, { costs: this.counts, most: count }) > 0) this.leastCount = count + 1;
      else most = count;
    }
    const isFarOff = !isWorthRefining(this.leastCount, enoughCount);
    if (new Set(stationCost).size === 1 || this.cost === Infinity || isFarOff) return;
    let mostCost = sumOf(
      sortedBy(stationCost, (cost) => -cost).slice(0, this.leastCount + this.forced.length),
      Number,
    );
    for (
      let halving = 0;
      halving < COST_HALVINGS && this.cost < mostCost && !deadline.hasPassed();
      halving++
    ) {
      const most = (this.cost + mostCost) / 2;
      if (this.excess(options, { costs: stationCost, most }) > 0) this.leastCost = most;
      else mostCost = most;
    }
  }

  /** Rules out one count after another, from `firstCount`, while the interference that it forces is too much. */
  raiseByInterference(enoughCount: number, deadline: Deadline, firstCount = this.leastCount): void {
    const { demands, heard, stations, beams } = this.problem;
    // A ceiling says how strong a cell can be, and nothing of how little it may disturb.
    if (beams || demands.length * heard.index.length > MOST_FLOOR_SIZE) return;
    for (let count = Math.max(firstCount, this.leastCount); count < enoughCount; count++) {
      const options = new ServiceOptions(this.problem);
      const budget = { costs: this.counts, most: count };
      const floors = new InterferenceFloors(
        options,
        new LoadRelaxation(options, budget),
        count / stations.length,
      );
      let excess = this.excess(options, budget);
      for (let round = 0; excess <= 0; round++) {
        if (round === MOST_FLOOR_ROUNDS || deadline.hasPassed()) return;
        floors.raise(deadline);
        const former = excess;
        excess = this.excess(options, budget);
        if (round > 0 && excess + FLOOR_ROUNDS_AHEAD * (excess - former) <= 0) return;
      }
      this.leastCount = count + 1;
    }
  }

  /** Coverage is the same question as with one shared band and no demands, so that model's search bounds it. */
  raiseByCoverage(engine: MilpEngine, enoughCount: number, deadline: Deadline): void {
    const { pilot, pointCount, pointsNeeded } = this.problem;
    if (
      pointsNeeded === 0 ||
      !this.problem.arePilotsWhole ||
      pilot.length * pointCount > MOST_COVERAGE_SIZE ||
      deadline.hasPassed()
    )
      return;
    const placer = new StationPlacer(
      new Allocator(withoutTraffic(this.problem, this.problem.maxServers > 1), engine),
      new Random(1),
    );
    placer.start(deadline);
    placer.relax(deadline);
    const mayBind = placer.cost > this.cost && isWorthRefining(placer.best?.open.length ?? 0, enoughCount);
    if (mayBind) placer.improve(2, deadline);
    this.leastCount = Math.max(this.leastCount, placer.leastCount);
    this.leastCost = Math.max(this.leastCost, placer.bound);
  }

  /** Above zero, it proves that no plan fits the budget. */
  private excess(options: ServiceOptions, budget: Budget): number {
    if (this.problem.demands.length === 0) return 0;
    const relaxation = new LoadRelaxation(options, budget);
    const free = new Float64Array(this.problem.cells.length);
    return relaxation.solve(free, relaxation.firstMultipliers(free, 1), STEPS, STEP_LENGTHS, 0).value;
  }
}
