import { removeFrom, sumOf } from '../../../collections.js';
import { coolingOf } from '../../../search/cooling.js';
import type { Deadline } from '../../../search/deadline.js';
import { Coverage } from '../../stations/coverage.js';
import { NO_FIBER, type Connector } from '../../band/placement/station-search.js';
import type { Assignment } from '../exact/exact-loads.js';
import { Ambition } from './ambition.js';
import { fitServers } from './fit-servers.js';
import type { Network } from './network.js';

/** Of the moves, these shares open any station, close one, and swap one for any. The rest swap with a neighbour. */
const [OPENING, CLOSING, FAR_SWAP] = [0.08, 0.08, 0.06];
/** A period has this many moves for each open station. After it, prices are updated and all demands choose again. */
const MOVES_IN_A_PERIOD = 4;
const LEAST_PERIOD = 20;
const PERIODS_FOR_A_FIT = 4;
const PERIODS_FOR_FAR_CELLS = 8;
const FIT_SWEEPS = 80;
/** A swap is taken to save at most this many stations' cost in strain. One with dearer fiber is not evaluated. */
const MOST_SWAP_GAIN = 0.5;
/** Among sets below the record, money counts for this share of its price: a fit matters more than its gain. */
const MONEY_IN_A_TRY = 0.3;
/** The price of an uncovered point rises by the first factor while coverage is short, and else falls by the second. */
const [SHORTFALL_RISE, SHORTFALL_FALL] = [1.08, 0.85];

export interface AnnealPlan<Memo> {
  moves: number;
  /** As shares of a station's cost. */
  temperatures: [start: number, end: number];
  deadline: Deadline;
  isStartValid: boolean;
  /** Called on a set that may later be given to `onPlan`. */
  remember(): Memo;
  /** Gets ever cheaper plans. Returns true to stop. */
  onPlan(assignment: Assignment, cost: number, memo: Memo): boolean | void;
}

/** Simulated annealing over sets of stations, with strain and missing coverage as penalties. */
export class StationAnnealer {
  private readonly ambition = new Ambition();
  /** The network before the move in hand. */
  private readonly saved: Uint8Array;
  private open: number[] = [];
  private coverage: Coverage;
  private connector = NO_FIBER;
  private scale = 1;
  private stationsCost = 0;
  private strain = 0;
  private shortfall = 0;
  private shortfallPrice = 0;

  /** `neighbours` has, for each station, those likeliest to take its place. */
  constructor(
    private readonly network: Network,
    private readonly neighbours: readonly number[][],
  ) {
    this.saved = network.loads.save();
    this.coverage = new Coverage(network.problem);
  }

  private get cost(): number {
    return this.stationsCost + this.connector.cost;
  }

  /** `connector` must already hold the stations of `start`. */
  anneal<Memo>(start: Assignment, plan: AnnealPlan<Memo>, connector = NO_FIBER): void {
    const { ambition, network } = this;
    const { deadline, moves, temperatures } = plan;
    this.reset(start, plan.isStartValid, connector);
    const [temperatureAt, hopefulState] = [coolingOf(temperatures, deadline), network.loads.save()];
    let hopeful: { cost: number; strain: number; memo: Memo } | null = null;
    for (let move = 0, period = 0; move < moves && !deadline.hasPassed(); period++) {
      const temperature = this.scale * temperatureAt(move / moves);
      const length = LEAST_PERIOD + MOVES_IN_A_PERIOD * this.open.length;
      this.refresh(period);
      let costSum = 0;
      for (let step = 0; step < length; step++, move++) {
        const isNew = this.tryMove(temperature) || step === 0;
        const { cost, strain } = this;
        costSum += cost;
        if (!isNew || this.shortfall > 0 || cost >= ambition.record * (1 - 1e-6)) continue;
        if (
          hopeful &&
          strain + (MONEY_IN_A_TRY * (cost - hopeful.cost)) / ambition.strainPrice >= hopeful.strain
        )
          continue;
        hopeful = { cost, strain, memo: plan.remember() };
        network.loads.save(hopefulState);
      }
      connector.refine(temperature);
      this.steer(costSum / length);
      if (!hopeful || (period % PERIODS_FOR_A_FIT !== 0 && move < moves)) continue;
      const found = ambition.isWorthFitting(hopeful.strain)
        ? this.fit(hopefulState, hopeful, deadline)
        : null;
      if (found && plan.onPlan(found, hopeful.cost, hopeful.memo)) return;
      hopeful = null;
    }
  }

  private reset(start: Assignment, isValid: boolean, connector: Connector): void {
    const { problem } = this.network;
    const { stationCost, stations, cells, pointCount } = problem;
    this.network.start(start);
    this.open = [...start.open];
    this.connector = connector;
    this.coverage = new Coverage(problem, start.open);
    this.shortfall = this.coverage.shortfall();
    this.stationsCost = sumOf(start.open, (station) => stationCost[station]);
    const free = stationCost.filter((_, station) => !problem.isForced[station]);
    this.scale =
      sumOf(free, Number) / Math.max(1, free.length) + connector.cost / Math.max(1, start.open.length) / 2 ||
      1;
    this.shortfallPrice = (100 * this.scale) / Math.max(20, Math.min(pointCount, 200));
    const stationMbps = (problem.usualCellMbps * cells.length) / stations.length;
    this.ambition.begin(isValid ? this.cost : Infinity, this.scale, Math.min(stationMbps, problem.portMbps));
  }

  private refresh(period: number): void {
    const { network } = this;
    if (period % PERIODS_FOR_FAR_CELLS === 0) network.loads.listenFar();
    network.prices.updateExternal();
    network.sweep();
    network.loads.save(this.saved);
    this.strain = network.prices.strain();
  }

  private steer(meanCost: number): void {
    const leastPrice = this.scale / (this.network.problem.pointCount + 1);
    const price = this.shortfallPrice * (this.shortfall > 0 ? SHORTFALL_RISE : SHORTFALL_FALL);
    this.shortfallPrice = Math.max(leastPrice, Math.min(1e6 * leastPrice, price));
    this.ambition.steer(meanCost, this.strain);
  }

  private fit(
    state: Uint8Array,
    { cost, strain }: { cost: number; strain: number },
    deadline: Deadline,
  ): Assignment | null {
    const { loads } = this.network;
    loads.restore(state);
    loads.listenFar();
    const found = fitServers(this.network, FIT_SWEEPS, deadline);
    loads.restore(this.saved);
    loads.listenFar();
    if (found) this.ambition.noteSuccess(cost, strain);
    else this.ambition.noteFailure(strain);
    return found;
  }

  private propose(): [closed: number, opened: number] | null {
    const { random, problem, loads } = this.network;
    const isOpen = (station: number): boolean => loads.isOpen[problem.firstCell[station]] === 1;
    const kind = this.open.length === 0 ? 0 : random.next();
    const anyStation = random.below(problem.stations.length);
    if (kind < OPENING) return isOpen(anyStation) ? null : [-1, anyStation];
    const closed = random.pick(this.open);
    if (problem.isForced[closed]) return null;
    if (kind < OPENING + CLOSING) return [closed, -1];
    const near = this.neighbours[closed];
    const opened =
      kind < OPENING + CLOSING + FAR_SWAP || near.length === 0 ? anyStation : random.pickEarly(near);
    return isOpen(opened) ? null : [closed, opened];
  }

  /** Spends the move's allowance on coverage, then fiber, then radio: the cheapest tests first. */
  private tryMove(temperature: number): boolean {
    const move = this.propose();
    if (!move) return false;
    const [closed, opened] = move;
    const { connector, network, ambition } = this;
    const { stationCost } = network.problem;
    const change = (opened < 0 ? 0 : stationCost[opened]) - (closed < 0 ? 0 : stationCost[closed]);
    const shortfall = this.coverage.shortfall(closed, opened);
    const allowed =
      ambition.felt(this.cost) +
      this.shortfallPrice * (this.shortfall - shortfall) +
      network.random.allowance(temperature);
    const allStrain = opened < 0 ? 0 : ambition.strainPrice * this.strain;
    const mostGain = closed < 0 ? allStrain : Math.min(allStrain, MOST_SWAP_GAIN * this.scale);
    const room = allowed + mostGain - ambition.felt(this.cost + change);
    // The spring changes the worth of money by less than a factor of two.
    const fiberLimit = connector.cost + (room > 0 ? 2 * room : room / 2);
    if (fiberLimit < 0) return false;

    connector.change(closed, opened, fiberLimit);
    const left = allowed - ambition.felt(this.cost + change);
    const mostStrain = this.strain + left / ambition.strainPrice;
    const isEvaluated = left + mostGain >= 0;
    const strain = isEvaluated ? network.exchange(closed, opened, mostStrain) : Infinity;
    if (!isEvaluated || strain > mostStrain) {
      connector.undo();
      if (isEvaluated) network.loads.restore(this.saved);
      return false;
    }

    connector.keep();
    network.loads.save(this.saved);
    this.coverage.change(closed, opened);
    if (closed >= 0) removeFrom(this.open, closed);
    if (opened >= 0) this.open.push(opened);
    this.stationsCost += change;
    this.strain = strain;
    this.shortfall = shortfall;
    return true;
  }
}
