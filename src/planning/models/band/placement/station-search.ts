import { removeFrom, sumOf } from '../../../collections.js';
import { coolingOf } from '../../../search/cooling.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Random } from '../../../search/random.js';
import type { Allocator } from '../allocation/allocator.js';
import { Coverage } from '../../stations/coverage.js';
import type { RadioProblem } from '../radio-problem.js';
import { similarStations } from './similar-stations.js';

/** About 10 MB of answers. */
const REMEMBERED_SETS = 200_000;
/** Moves between two updates of the penalties: this many, and so many more for each open station. */
const [LEAST_PERIOD, MOVES_IN_A_PERIOD] = [10, 4];
/** The kinds of move, as rising thresholds on one draw. The rest swap a station for a similar one, which gains most. */
const MOVE_MIX = { open: 0.08, close: 0.16, swapAnywhere: 0.3 };

/** The weights on missing bandwidth and coverage. */
const PENALTY = {
  /** At first, 1% too much of the band, or of the test points missed, costs one station. */
  first: 100,
  /** With few test points, one of them counts as if there were this many. */
  leastPoints: 20,
  /** Factors for a period in which the limit is broken, and in which it holds. So about two thirds are broken. */
  rise: 1.08,
  fall: 0.85,
  /** Times the least weight. Any higher, and rounding would hide the costs. */
  most: 1e6,
};

/** Estimates what it costs to reach the open stations with fiber. A station of -1 stands for none. */
export interface Connector {
  readonly cost: number;
  /** Makes a change, which `keep` or `undo` must follow. The cost may be Infinity once it passes `limit`. */
  change(closed: number, opened: number, limit: number): void;
  keep(): void;
  undo(): void;
  /** Improves the layout for the stations as they are. */
  refine(temperature: number): void;
}

export const NO_FIBER: Connector = { cost: 0, change() {}, keep() {}, undo() {}, refine() {} };

export interface SearchPlan {
  moves: number;
  /** As shares of a station's cost. */
  temperatures: [start: number, end: number];
  /** No set with fewer stations is feasible. */
  leastCount: number;
  deadline: Deadline;
  /** Gets each feasible set that the search stands on. Returns true to stop. */
  onFeasible(open: readonly number[], cost: number): boolean;
}

/**
 * Simulated annealing over sets of stations. Missing bandwidth and coverage are penalties whose weights rise while
 * they are broken and fall while they hold, so the search keeps crossing the edge of what is feasible.
 */
export class StationSearch {
  private readonly problem: RadioProblem;
  private readonly similarTo: (station: number) => number[];
  private readonly stationKeys: number[];
  private readonly unitCost: number;
  private readonly knownExcess = new Map<number, number>();

  private open: number[] = [];
  private isOpen: boolean[] = [];
  private coverage: Coverage;
  private connector = NO_FIBER;
  private setKey = 0;
  private stationsCost = 0;
  private excess = 0;
  private shortfall = 0;
  private excessWeight = 0;
  private shortfallWeight = 0;

  constructor(
    private readonly allocator: Allocator,
    private readonly random: Random,
  ) {
    const { problem } = allocator;
    this.problem = problem;
    this.similarTo = similarStations(problem);
    this.stationKeys = problem.snr.map(() => random.below(2 ** 22) * 2 ** 20 + random.below(2 ** 20));
    this.unitCost = sumOf(problem.stationCost, (cost) => cost) / problem.stationCost.length;
    this.coverage = new Coverage(problem);
  }

  /** `connector` must already hold the stations of `start`. */
  anneal(start: readonly number[], plan: SearchPlan, connector = NO_FIBER): void {
    if (this.problem.isForced.every(Boolean)) return;
    this.reset(start, connector);
    const scale = this.unitCost + connector.cost / Math.max(1, start.length) / 2 || 1;
    this.excessWeight = PENALTY.first * scale;
    this.shortfallWeight = (PENALTY.first * scale) / Math.max(PENALTY.leastPoints, this.problem.pointCount);
    const period = LEAST_PERIOD + MOVES_IN_A_PERIOD * start.length;
    const temperatureAt = coolingOf(plan.temperatures, plan.deadline);
    for (let move = 0; move < plan.moves; move += period) {
      if (plan.deadline.hasPassed()) return;
      const temperature = scale * temperatureAt(move / plan.moves);
      for (let step = 0; step < period; step++) {
        if (this.tryMove(temperature, plan.leastCount) && this.report(plan)) return;
      }
      const costBefore = connector.cost;
      connector.refine(temperature);
      if (connector.cost < costBefore && this.report(plan)) return;
      const adapted = (weight: number, isBroken: boolean, least: number): number =>
        Math.min(PENALTY.most * least, Math.max(least, weight * (isBroken ? PENALTY.rise : PENALTY.fall)));
      this.excessWeight = adapted(this.excessWeight, this.excess > 0, scale);
      this.shortfallWeight = adapted(
        this.shortfallWeight,
        this.shortfall > 0,
        scale / (this.problem.pointCount + 1),
      );
    }
  }

  private reset(start: readonly number[], connector: Connector): void {
    this.connector = connector;
    this.open = [...start];
    this.isOpen = this.problem.snr.map((_, station) => start.includes(station));
    this.coverage = new Coverage(this.problem, start);
    this.setKey = sumOf(start, (station) => this.stationKeys[station]);
    this.stationsCost = sumOf(start, (station) => this.problem.stationCost[station]);
    this.excess = this.allocator.excess(start);
    this.shortfall = this.coverage.shortfall();
  }

  private report(plan: SearchPlan): boolean {
    const isFeasible = this.excess === 0 && this.shortfall === 0;
    return isFeasible && plan.onFeasible(this.open, this.stationsCost + this.connector.cost);
  }

  private propose(leastCount: number): [closed: number, opened: number] | null {
    const { random, open } = this;
    const kind = open.length === 0 ? 0 : random.next();
    const anyStation = random.below(this.isOpen.length);
    if (kind < MOVE_MIX.open) return this.isOpen[anyStation] ? null : [-1, anyStation];
    const closed = random.pick(open);
    if (this.problem.isForced[closed]) return null;
    if (kind < MOVE_MIX.close) return open.length > leastCount ? [closed, -1] : null;
    const near = this.similarTo(closed);
    const opened = kind < MOVE_MIX.swapAnywhere || near.length === 0 ? anyStation : random.pickEarly(near);
    return this.isOpen[opened] ? null : [closed, opened];
  }

  /** Spends the move's allowance on the cheapest tests first, since most moves fail one of them. */
  private tryMove(temperature: number, leastCount: number): boolean {
    const move = this.propose(leastCount);
    if (!move) return false;
    const [closed, opened] = move;
    const { connector, problem } = this;
    const difference = (values: readonly number[]): number =>
      (opened < 0 ? 0 : values[opened]) - (closed < 0 ? 0 : values[closed]);
    const shortfall = this.coverage.shortfall(closed, opened);
    const allowed =
      connector.cost +
      this.excessWeight * this.excess +
      this.shortfallWeight * (this.shortfall - shortfall) -
      difference(problem.stationCost) +
      this.random.allowance(temperature);
    if (allowed < 0) return false;

    connector.change(closed, opened, allowed);
    const open = [...this.open];
    if (closed >= 0) removeFrom(open, closed);
    if (opened >= 0) open.push(opened);
    const setKey = this.setKey + difference(this.stationKeys);
    const allowedExcess = (allowed - connector.cost) / this.excessWeight;
    const excess = allowedExcess < 0 ? Infinity : this.excessOf(open, setKey, allowedExcess, move);
    if (excess > allowedExcess) {
      connector.undo();
      return false;
    }

    connector.keep();
    this.coverage.change(closed, opened);
    if (closed >= 0) this.isOpen[closed] = false;
    if (opened >= 0) this.isOpen[opened] = true;
    this.stationsCost += difference(problem.stationCost);
    this.open = open;
    this.setKey = setKey;
    this.excess = excess;
    this.shortfall = shortfall;
    return true;
  }

  /** A negative entry in `knownExcess` is only a lower limit. */
  private excessOf(
    open: readonly number[],
    setKey: number,
    giveUpAt: number,
    [closed, opened]: number[],
  ): number {
    const known = this.knownExcess.get(setKey);
    if (known !== undefined && (known >= 0 || -known > giveUpAt)) return Math.abs(known);
    const { logPrice } = this.allocator.market;
    const pricesBefore = logPrice.slice();
    if (opened >= 0 && this.open.length > 0) logPrice[opened] = logPrice[closed < 0 ? this.open[0] : closed];
    const excess = this.allocator.excess(open, giveUpAt);
    if (excess > giveUpAt) logPrice.set(pricesBefore);
    if (this.knownExcess.size >= REMEMBERED_SETS) this.knownExcess.clear();
    this.knownExcess.set(setKey, excess > giveUpAt ? -excess : excess);
    return excess;
  }
}
