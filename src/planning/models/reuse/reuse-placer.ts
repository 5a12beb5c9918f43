import { range, sumOf } from '../../collections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { Coverage } from '../stations/coverage.js';
import type { Assignment } from './exact/exact-loads.js';
import type { ReuseProblem } from './reuse-problem.js';
import { firstPlan } from './search/first-plan.js';
import { fitServers } from './search/fit-servers.js';
import { nearestStations } from './search/nearest-stations.js';
import { Network } from './search/network.js';
import { StationAnnealer } from './search/station-annealer.js';

/** Moves for each station: in the run for a first plan, and in each later one. */
const FIRST_MOVES = 100;
const ROUND_MOVES = 1000;
/** A plan counts as having at least one station for this many candidates, up to the most that is a few. */
const [CANDIDATES_FOR_A_STATION, FEW_STATIONS] = [16, 12];
/** As shares of a station's cost. Hot runs find new layouts, and cool ones refine the best. */
export const HOT: [number, number] = [0.15, 0.015];
export const COOL: [number, number] = [0.07, 0.01];
/** Of the time left. In a city, the fiber and the report of the first plan need the rest. */
const FIRST_RUN_SHARE = 0.25;
const LAST_RESORT_SWEEPS = 300;
const LAST_RESORT_MOVES = 300;

export function movesFor({ stations }: ReuseProblem, { open }: Assignment, movesPerStation: number): number {
  const few = Math.min(FEW_STATIONS, Math.ceil(stations.length / CANDIDATES_FOR_A_STATION));
  return movesPerStation * Math.max(few, open.length);
}

/** Finds cheap stations and servers, with no regard to what the stations cost to reach. */
export class ReusePlacer {
  best: Assignment | null = null;
  cost = Infinity;
  readonly annealer: StationAnnealer;
  private readonly network: Network;
  private readonly neighbours: number[][];

  constructor(
    readonly problem: ReuseProblem,
    crs: string,
    random: Random,
  ) {
    this.network = new Network(problem, random);
    this.neighbours = nearestStations(problem.stations, crs);
    this.annealer = new StationAnnealer(this.network, this.neighbours);
  }

  /** A first plan, by adding stations or else from all of them, and then a short run to thin it. */
  start(deadline: Deadline): void {
    const { problem, network } = this;
    const all = range(problem.stations.length);
    if (new Coverage(problem, all).shortfall() > 0) return;
    const fromAll = (): Assignment | null => {
      network.start({ open: all, servers: [] });
      return fitServers(network, LAST_RESORT_SWEEPS, deadline);
    };
    const found = firstPlan(network, this.neighbours, deadline) ?? (deadline.hasPassed() ? null : fromAll());
    if (!found) return;
    this.accept(found);
    if (all.length > 0) this.run(found, FIRST_MOVES, COOL, deadline.share(FIRST_RUN_SHARE), () => false);
  }

  /** A longer try for a first plan. */
  persist(deadline: Deadline): void {
    const all = { open: range(this.problem.stations.length), servers: [] };
    if (all.open.length > 0) this.run(all, LAST_RESORT_MOVES, COOL, deadline, () => true);
  }

  /** Runs from the best plan, hot and cool in turn, until `patience` in a row bring no gain. */
  improve(
    patience: number,
    deadline: Deadline,
    isEnough: (cost: number) => boolean,
    onRound?: () => void,
  ): void {
    for (let round = 0, idle = 0; this.best && idle < patience && round < 2 * patience; round++, idle++) {
      if (isEnough(this.cost) || deadline.hasPassed()) return;
      const before = this.cost;
      this.run(this.best, ROUND_MOVES, round % 2 === 0 ? HOT : COOL, deadline, isEnough);
      if (this.cost === before) continue;
      idle = -1;
      onRound?.();
    }
  }

  costOf({ open }: Pick<Assignment, 'open'>): number {
    return sumOf(open, (station) => this.problem.stationCost[station]);
  }

  /** Keeps a valid assignment if it is the cheapest so far. */
  accept(assignment: Assignment): void {
    if (this.costOf(assignment) >= this.cost) return;
    this.best = assignment;
    this.cost = this.costOf(assignment);
  }

  private run(
    start: Assignment,
    movesPerStation: number,
    temperatures: [number, number],
    deadline: Deadline,
    isEnough: (cost: number) => boolean,
  ): void {
    this.annealer.anneal(start, {
      moves: movesFor(this.problem, start, movesPerStation),
      temperatures,
      deadline,
      isStartValid: start === this.best,
      remember: () => null,
      onPlan: (found) => {
        this.accept(found);
        return isEnough(this.cost);
      },
    });
  }
}
