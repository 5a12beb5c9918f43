import { maxOf, range, sortedBy } from '../../../collections.js';
import type { MilpEngine } from '../../../milp/engine.js';
import type { Deadline } from '../../../search/deadline.js';
import { Coverage } from '../../stations/coverage.js';
import { isConvex, type RadioProblem } from '../radio-problem.js';
import { ROUNDING, type Ports } from '../../stations/site-choice.js';
import { allocationOf, NO_ALLOCATION, trafficByPort, type Allocation } from './allocation.js';
import { DemandCurve } from './demand-curve.js';
import { allocateExactly } from './exact-allocation.js';
import { PowerMarket } from './power-market.js';
import { assignSingly } from './single-assignment.js';
import { tidied } from './water-filling.js';

/** How near the market's two limits must come, as a share: for a search's guess, and for a verdict. */
const QUICK_PRECISION = 5e-4;
export const FINE_PRECISION = 1e-5;
/** Giving each demand one station loses a few percent, so prices are settled until the market has that much to spare. */
const SINGLE_SERVER_SHARE = 0.97;
/** After this many demands did not fit, the band is taken to be full. */
const MOST_MISSES = 6;

/** Answers whether a set of stations can carry the demands, and how. */
export class Allocator {
  readonly curve: DemandCurve;
  readonly market: PowerMarket;

  constructor(
    readonly problem: RadioProblem,
    /** Without one, what the quick methods leave open stays undecided. */
    private readonly engine: MilpEngine | null,
  ) {
    this.curve = new DemandCurve(problem);
    this.market = new PowerMarket(problem, this.curve);
  }

  /**
   * For searches: by what share of the band the set falls short. Zero is certain; any other value may be a little
   * high, and is only known to be at least `giveUpAt` once it passes that.
   */
  excess(open: readonly number[], giveUpAt = Infinity): number {
    const { problem, market, curve } = this;
    const bandMHz = problem.bandwidthMHz;
    const excessOf = (neededMHz: number): number => Math.max(0, neededMHz / bandMHz - 1);
    const hopelessMHz = bandMHz * (1 + giveUpAt);
    market.settle(
      open,
      bandMHz * (isConvex(problem) ? 1 : SINGLE_SERVER_SHARE),
      hopelessMHz,
      QUICK_PRECISION,
    );
    if (market.lowerMHz > hopelessMHz || market.lowerMHz === Infinity) return excessOf(market.lowerMHz);
    if (isConvex(problem)) return excessOf(market.upperMHz);
    let neededMHz = assignSingly(problem, curve, open, market).scoreMHz;
    if (problem.cooperation && neededMHz > bandMHz && market.upperMHz <= bandMHz) {
      neededMHz = Math.min(neededMHz, tidied(problem, curve, market.shares()).bandwidthMHz);
    }
    return excessOf(neededMHz);
  }

  /** The allocation of least bandwidth that the quick methods find, whether or not it fits the band. */
  leanest(open: readonly number[]): Allocation {
    const { problem, market, curve } = this;
    market.settle(open, 0, Infinity, FINE_PRECISION);
    if (market.lowerMHz === Infinity) return NO_ALLOCATION;
    const single = this.single(open);
    if (!problem.cooperation) return single;
    const shared = tidied(problem, curve, market.shares());
    return shared.bandwidthMHz < single.bandwidthMHz ? shared : single;
  }

  /** With one station for each demand, at the prices that the last set left. */
  single(open: readonly number[]): Allocation {
    const { problem, market, curve } = this;
    return allocationOf(problem, curve, assignSingly(problem, curve, open, market).shares);
  }

  /** Coverage and bandwidth both. 'IMPOSSIBLE' is proven. */
  decide(open: readonly number[], deadline: Deadline): Allocation | 'IMPOSSIBLE' | 'UNDECIDED' {
    const { problem, market } = this;
    const fits = (allocation: Allocation): boolean =>
      allocation.bandwidthMHz <= problem.bandwidthMHz * (1 + ROUNDING);
    if (new Coverage(problem, open).shortfall() > 0) return 'IMPOSSIBLE';
    market.settle(open, problem.bandwidthMHz, problem.bandwidthMHz, FINE_PRECISION);
    if (market.lowerMHz > problem.bandwidthMHz) return 'IMPOSSIBLE';
    const allocation = this.leanest(open);
    const found = fits(allocation) ? allocation : this.exactly(open, deadline);
    return typeof found === 'string' || problem.spareMbps === 0 ? found : this.fullest(open, found, fits);
  }

  /** An allocation that also fits these ports. The engine is asked only with a `deadline`. 'IMPOSSIBLE' is proven. */
  onPorts(
    open: readonly number[],
    ports: Ports,
    deadline: Deadline | null,
  ): Allocation | 'IMPOSSIBLE' | 'UNDECIDED' {
    const { problem, market, curve } = this;
    const fits = ({ shares, bandwidthMHz }: Allocation): boolean =>
      bandwidthMHz <= problem.bandwidthMHz * (1 + ROUNDING) &&
      trafficByPort(problem, shares, ports).every((mbps) => mbps <= problem.maxStationMbps * (1 + ROUNDING));
    const leanest = this.leanest(open);
    if (market.lowerMHz > problem.bandwidthMHz) return 'IMPOSSIBLE';
    if (fits(leanest)) return leanest;
    const single = allocationOf(problem, curve, assignSingly(problem, curve, open, market, ports).shares);
    if (fits(single)) return single;
    const exact = this.exactly(open, deadline, ports);
    return typeof exact === 'string' || fits(exact) ? exact : 'UNDECIDED';
  }

  private exactly(
    open: readonly number[],
    deadline: Deadline | null,
    ports?: Ports,
  ): Allocation | 'IMPOSSIBLE' | 'UNDECIDED' {
    const { problem, curve, engine } = this;
    return engine && deadline ? allocateExactly(problem, curve, open, engine, deadline, ports) : 'UNDECIDED';
  }

  /** A plan serves what it has room for, not just what it must. Takes in the others, the best heard first. */
  private fullest(
    open: readonly number[],
    lean: Allocation,
    fits: (allocation: Allocation) => boolean,
  ): Allocation {
    const { market, problem } = this;
    const isLeftOut = new Uint8Array(problem.demandMbps.length).fill(1);
    for (const { demand } of lean.shares) isLeftOut[demand] = 0;
    const snrOf = (demand: number): number => maxOf(open, (station) => problem.snr[station][demand]);
    const waiting = range(isLeftOut.length).filter((demand) => isLeftOut[demand] && snrOf(demand) > 0);
    const ranked = sortedBy(waiting, (demand) => -snrOf(demand));
    let best = lean;
    let misses = 0;
    market.givenLeftOut = isLeftOut;
    for (const added of [ranked, ...ranked.map((demand) => [demand])]) {
      for (const demand of added) isLeftOut[demand] = 0;
      const allocation = this.leanest(open);
      if (fits(allocation)) best = allocation;
      else for (const demand of added) isLeftOut[demand] = 1;
      if (fits(allocation) ? added === ranked : ++misses > MOST_MISSES) break;
    }
    market.givenLeftOut = null;
    return best;
  }
}
