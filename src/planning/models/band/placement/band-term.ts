import { removeFrom, sumOf } from '../../../collections.js';
import type { Random } from '../../../search/random.js';
import type { StationSearch } from '../../stations/annealer.js';
import { adaptedWeight, FIRST_WEIGHT, type RadioTerm } from '../../stations/cost-terms.js';
import { changeOf, NO_STATION, type Move } from '../../stations/moves.js';
import type { RadioDesign } from '../../stations/radio-model.js';
import type { Allocator } from '../allocation/allocator.js';
import { similarStations } from './similar-stations.js';

/** About 10 MB of answers. */
const REMEMBERED_SETS = 200_000;
/** A period has this many moves, and so many more for each open station. */
const LEAST_PERIOD = 10;
const MOVES_IN_A_PERIOD = 4;

interface StationSet {
  open: number[];
  /** The sum of its stations' keys. */
  key: number;
  /** By what share of the band it falls short. */
  excess: number;
}

/** A penalty on the bandwidth that the open stations need beyond the band. It finds sets, and no allocation. */
class BandTerm implements RadioTerm<RadioDesign> {
  readonly periodMoves: number;
  private readonly stationKeys: number[];
  /** By a set's key. A negative entry is only a lower limit. */
  private readonly knownExcess = new Map<number, number>();
  private set: StationSet;
  private kept: StationSet;
  private weight = 0;
  private leastWeight = 0;

  constructor(
    private readonly allocator: Allocator,
    open: readonly number[],
    random: Random,
  ) {
    this.periodMoves = LEAST_PERIOD + MOVES_IN_A_PERIOD * open.length;
    this.stationKeys = allocator.problem.snr.map(
      () => random.below(2 ** 22) * 2 ** 20 + random.below(2 ** 20),
    );
    const key = sumOf(open, (station) => this.stationKeys[station]);
    this.set = { open: [...open], key, excess: allocator.excess(open) };
    this.kept = this.set;
  }

  get cost(): number {
    return this.weight * this.set.excess;
  }

  begin(scale: number): void {
    this.weight = FIRST_WEIGHT * scale;
    this.leastWeight = scale;
  }

  steered(cost: number): number {
    return cost;
  }

  mostGain(): number {
    return this.cost;
  }

  try(move: Move, limit: number): void {
    const open = [...this.kept.open];
    if (move.closed !== NO_STATION) removeFrom(open, move.closed);
    if (move.opened !== NO_STATION) open.push(move.opened);
    const key = this.kept.key + changeOf(move, this.stationKeys);
    this.set = { open, key, excess: this.excessOf(open, key, limit / this.weight, move) };
  }

  keep(): void {
    this.kept = this.set;
  }

  undo(): void {
    this.set = this.kept;
  }

  isPromising(): boolean {
    return this.set.excess === 0;
  }

  verify(_cost: number, accept: (found: RadioDesign) => void): void {
    accept({ open: this.set.open });
  }

  endPeriod(): void {
    this.weight = adaptedWeight(this.weight, this.set.excess > 0, this.leastWeight);
  }

  private excessOf(open: readonly number[], key: number, giveUpAt: number, { closed, opened }: Move): number {
    const known = this.knownExcess.get(key);
    if (known !== undefined && (known >= 0 || -known > giveUpAt)) return Math.abs(known);
    const { logPrice } = this.allocator.market;
    const pricesBefore = logPrice.slice();
    const forerunner = closed === NO_STATION ? this.kept.open.at(0) : closed;
    if (opened !== NO_STATION && forerunner !== undefined) logPrice[opened] = logPrice[forerunner];
    const excess = this.allocator.excess(open, giveUpAt);
    if (excess > giveUpAt) logPrice.set(pricesBefore);
    if (this.knownExcess.size >= REMEMBERED_SETS) this.knownExcess.clear();
    this.knownExcess.set(key, excess > giveUpAt ? -excess : excess);
    return excess;
  }
}

/** The annealer's view of one band, from the stations `open`. */
export function bandSearch(
  allocator: Allocator,
  open: readonly number[],
  leastCount: number,
  random: Random,
): StationSearch<RadioDesign> {
  const sites = allocator.problem;
  const radio = new BandTerm(allocator, open, random);
  return { sites, open, leastCount, radio, neighboursOf: similarStations(sites) };
}
