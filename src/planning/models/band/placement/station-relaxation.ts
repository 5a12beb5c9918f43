// See "Stations on a shared band" in docs/models/mathematics.md.
import { clamp, maxOf, minOf, range, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Allocator } from '../allocation/allocator.js';
import type { RadioProblem } from '../radio-problem.js';
import { BandwidthCut } from './bandwidth-cut.js';
import { CoverageCut } from './coverage-cut.js';

export interface Multipliers {
  appeals: Float64Array;
  pointWeights: Float64Array;
  /** The weight of the coverage row against the bandwidth row. At 0 or Infinity, only one is used. */
  coverageWeight: number;
  /** The price of the row "at least `leastCount` stations". */
  countPrice: number;
}

export interface Decisions {
  open: readonly number[];
  undecided: readonly number[];
}

export interface RelaxedSolution {
  bound: number;
  multipliers: Multipliers;
  /** By undecided station: opening it, if positive, or closing it, if negative, adds at least this to the bound. */
  reducedCost: Float64Array;
  /** By undecided station: how far the relaxation opens it, on average. */
  usage: Float64Array;
  /** True if the open stations are proven not to be enough. */
  needsMore: boolean;
}

/** Appeals stay inside the demand curve's table. */
export const APPEAL_RANGE: [number, number] = [-22, 38];
/** Smooths the subgradient, whose sign flips as stations drop in and out. */
const MOMENTUM = 0.7;
/** The first and the last step, in appeals and point weights. Mixed rows start from good multipliers, so shorter. */
const ROOT_STEP_LENGTHS: [number, number] = [0.3, 0.004];
const MIXED_STEP_LENGTHS: [number, number] = [0.15, 0.004];
/** Rows are mixed only if the weaker gives this share of the stronger's bound, and kept mixed only for this gain. */
const LEAST_SHARE_TO_MIX = 0.5;
const LEAST_MIXED_GAIN = 1.002;
/** The stronger row starts with this many times its even weight. */
const STRONGER_ROW_WEIGHT = 3;
/** The coverage row's weight moves at full pace when this share of the points is missed or spare. */
const TELLING_POINT_SHARE = 0.05;
/** The price of the count moves by this share of a station's, and stays under this share so that no station is free. */
const COUNT_PACE = 0.3;
const MOST_COUNT_PRICE = 0.95;
/** `usage` forgets at least this share of its past at each step. */
const USAGE_SMOOTHING = 0.08;
/** Prices for the first appeals need be no finer. */
const FIRST_PRICE_PRECISION = 1e-3;

const copyOf = (multipliers: Multipliers): Multipliers => ({
  ...multipliers,
  appeals: multipliers.appeals.slice(),
  pointWeights: multipliers.pointWeights.slice(),
});

/**
 * A Lagrangian lower bound on the cost of a feasible set of stations. Bandwidth and coverage each become a valid
 * row; their weighted sum is a fractional knapsack, whose value subgradient steps then raise.
 */
export class StationRelaxation {
  readonly bandwidth: BandwidthCut;
  private readonly coverage: CoverageCut;
  private readonly problem: RadioProblem;
  private readonly worth: Float64Array;
  private readonly usage: Float64Array;
  private readonly leastCost: number;
  /** Cost per unit of worth at the knapsack's margin. */
  marginalCost = 0;
  private needsMore = false;

  constructor(
    private readonly allocator: Pick<Allocator, 'problem' | 'curve' | 'market'>,
    readonly costs: readonly number[],
    private readonly leastCount: number,
  ) {
    this.problem = allocator.problem;
    this.bandwidth = new BandwidthCut(allocator.curve, this.problem);
    this.coverage = new CoverageCut(this.problem);
    this.worth = new Float64Array(costs.length);
    this.usage = new Float64Array(costs.length);
    this.leastCost = minOf(this.root.undecided, (station) => costs[station]);
  }

  get root(): Decisions {
    const all = range(this.costs.length);
    const { isForced } = this.problem;
    return { open: all.filter((one) => isForced[one]), undecided: all.filter((one) => !isForced[one]) };
  }

  /** Tries each row alone and then both, since usually one of them binds. `feasible` gives the first prices. */
  solveRoot(feasible: readonly number[], steps: number, deadline?: Deadline): RelaxedSolution {
    const { market, curve } = this.allocator;
    market.settle(feasible, 0, Infinity, FIRST_PRICE_PRECISION);
    const start: Multipliers = {
      appeals: curve.size.map((_, demand) =>
        clamp(
          maxOf(feasible, (station) => curve.logGain[station][demand] - market.logPrice[station]),
          ...APPEAL_RANGE,
        ),
      ),
      pointWeights: new Float64Array(this.problem.pointCount).fill(0.5),
      coverageWeight: 0,
      countPrice: 0,
    };
    const byBandwidth = this.solve(this.root, start, Infinity, steps, ROOT_STEP_LENGTHS, deadline);
    if (this.problem.pointsNeeded === 0) return byBandwidth;
    const costPerMHz = this.marginalCost;
    const byCoverage = this.solve(
      this.root,
      { ...start, coverageWeight: Infinity },
      Infinity,
      steps,
      ROOT_STEP_LENGTHS,
      deadline,
    );
    const better = byCoverage.bound > byBandwidth.bound ? byCoverage : byBandwidth;
    const evenWeight = this.marginalCost / costPerMHz;
    const isMixable = evenWeight > 0 && evenWeight < Infinity;
    if (!isMixable || Math.min(byCoverage.bound, byBandwidth.bound) < LEAST_SHARE_TO_MIX * better.bound)
      return better;
    const mixed: Multipliers = {
      ...better.multipliers,
      appeals: byBandwidth.multipliers.appeals,
      pointWeights: byCoverage.multipliers.pointWeights,
      coverageWeight: evenWeight * (better === byCoverage ? STRONGER_ROW_WEIGHT : 1 / STRONGER_ROW_WEIGHT),
    };
    const byBoth = this.solve(this.root, mixed, Infinity, steps, MIXED_STEP_LENGTHS, deadline);
    return byBoth.bound > better.bound * LEAST_MIXED_GAIN ? byBoth : better;
  }

  /** Stops early once the bound passes `limit`. */
  solve(
    decisions: Decisions,
    start: Multipliers,
    limit: number,
    steps: number,
    [longStep, shortStep]: [number, number],
    deadline?: Deadline,
  ): RelaxedSolution {
    const multipliers = copyOf(start);
    const { appeals, pointWeights } = multipliers;
    const { undecided, open } = decisions;
    const stations = [...open, ...undecided];
    const unserved = new Float64Array(appeals.length);
    const demandDrift = new Float64Array(appeals.length);
    const lack = new Float64Array(pointWeights.length);
    const pointDrift = new Float64Array(pointWeights.length);
    const usesBandwidth = start.coverageWeight < Infinity;
    const usesCoverage = start.coverageWeight > 0;
    const meanUsage = new Float64Array(this.costs.length);
    const best = {
      bound: -Infinity,
      multipliers,
      reducedCost: meanUsage.slice(),
      usage: meanUsage,
      needsMore: false,
    };
    if (usesCoverage) this.coverage.startFrom(open);

    for (let step = 0; step < steps; step++) {
      if (usesBandwidth) this.bandwidth.update(appeals, stations);
      if (usesCoverage) this.coverage.update(pointWeights, undecided);
      const bound = this.knapsack(decisions, multipliers);
      best.needsMore ||= this.needsMore;
      if (bound > best.bound) {
        best.bound = bound;
        best.multipliers = copyOf(multipliers);
        for (const station of undecided) {
          best.reducedCost[station] =
            this.costs[station] - multipliers.countPrice - this.marginalCost * this.worth[station];
        }
      }
      if (bound > limit || bound === Infinity || deadline?.hasPassed()) break;
      for (const station of undecided) {
        meanUsage[station] +=
          (this.usage[station] - meanUsage[station]) * Math.max(USAGE_SMOOTHING, 1 / (step + 1));
      }

      const length = longStep * (shortStep / longStep) ** (step / steps);
      if (usesBandwidth) {
        unserved.set(this.bandwidth.served);
        for (const station of open) this.bandwidth.subtractService(station, 1, unserved);
        for (const station of undecided) {
          if (this.usage[station] > 0) this.bandwidth.subtractService(station, this.usage[station], unserved);
        }
        for (let demand = 0; demand < appeals.length; demand++) {
          demandDrift[demand] = MOMENTUM * demandDrift[demand] + (1 - MOMENTUM) * unserved[demand];
          appeals[demand] = clamp(appeals[demand] - length * demandDrift[demand], ...APPEAL_RANGE);
        }
      }
      if (usesCoverage) {
        this.coverage.measureLack(undecided, this.usage, lack);
        for (let point = 0; point < pointWeights.length; point++) {
          pointDrift[point] = MOMENTUM * pointDrift[point] + (1 - MOMENTUM) * lack[point];
          pointWeights[point] = clamp(pointWeights[point] + length * pointDrift[point], 0, 1);
        }
      }
      if (usesBandwidth && usesCoverage) {
        const missed =
          this.coverage.need - sumOf(undecided, (one) => this.usage[one] * this.coverage.worth[one]);
        multipliers.coverageWeight *= Math.exp(
          length * clamp(missed / (TELLING_POINT_SHARE * this.problem.pointCount), -1, 1),
        );
      }
      if (this.leastCount > 0 && undecided.length > 0) {
        const fewer = this.leastCount - open.length - sumOf(undecided, (station) => this.usage[station]);
        const change = COUNT_PACE * length * this.leastCost * clamp(fewer, -1, 1);
        multipliers.countPrice = clamp(multipliers.countPrice + change, 0, MOST_COUNT_PRICE * this.leastCost);
      }
    }
    return best;
  }

  /** The cheapest fractional set that meets the combined row. Sets `usage`, `worth` and `marginalCost`. */
  private knapsack({ open, undecided }: Decisions, { coverageWeight, countPrice }: Multipliers): number {
    const { bandwidth, coverage, worth, usage, costs } = this;
    const [perMHz, perPoint] = coverageWeight === Infinity ? [0, 1] : [1, coverageWeight];
    let need =
      perMHz * (bandwidth.need - sumOf(open, (station) => bandwidth.worth[station])) +
      perPoint * coverage.need;
    let bound = sumOf(open, (station) => costs[station]) + countPrice * (this.leastCount - open.length);
    for (const station of undecided) {
      worth[station] = perMHz * bandwidth.worth[station] + perPoint * coverage.worth[station];
      usage[station] = 0;
    }
    this.needsMore = need > 0;
    this.marginalCost = 0;
    // Few stations are taken, so picking each in turn beats a sort.
    while (need > 0) {
      let cheapest = -1;
      let leastRatio = Infinity;
      for (const station of undecided) {
        const ratio = (costs[station] - countPrice) / worth[station];
        if (usage[station] === 0 && ratio < leastRatio) {
          cheapest = station;
          leastRatio = ratio;
        }
      }
      if (cheapest < 0) return Infinity;
      usage[cheapest] = Math.min(1, need / worth[cheapest]);
      bound += usage[cheapest] * (costs[cheapest] - countPrice);
      need -= worth[cheapest];
      this.marginalCost = leastRatio;
    }
    return bound;
  }
}
