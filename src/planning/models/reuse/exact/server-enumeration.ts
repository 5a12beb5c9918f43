import { range, sortedBy, sumOf } from '../../../collections.js';
import type { Allowance } from '../../stations/station-enumeration.js';
import { cellsOf, shareAt, type ReuseProblem } from '../reuse-problem.js';
import type { Assignment } from './exact-loads.js';
import { ROUNDING } from '../../stations/site-choice.js';

/** Loads only have to be lower limits on the way down, so a few rounds are enough. */
const ROUNDS_AT_A_NODE = 3;
const MOST_SERVER_SETS = 20_000;

interface ServerSet {
  /** Positions among the open cells. */
  cells: number[];
  signal: number;
}

function subsets(items: readonly number[], mostSize: number): number[][] {
  const sets: number[][] = [[]];
  for (const item of items) {
    for (const set of sets.slice()) if (set.length < mostSize) sets.push([...set, item]);
    if (sets.length > MOST_SERVER_SETS) break;
  }
  return sets.slice(1);
}

/**
 * Tries every choice of servers on a set of stations. Serving more demands only raises loads, so the loads of the
 * demands placed so far rule out servers for the others. The demand with the fewest left is placed next.
 */
export class ServerEnumeration {
  private readonly cells: number[];
  /** By demand, then position among the open cells. */
  private readonly snr: number[][] = [];
  private readonly chosen = new Map<number, ServerSet>();
  private isCut = false;

  constructor(
    private readonly problem: ReuseProblem,
    private readonly open: readonly number[],
    private readonly allowance: Allowance,
    /** Gets each choice that is not ruled out, and so still needs its exact loads. Returns true to stop. */
    private readonly visit: (assignment: Assignment) => boolean,
  ) {
    this.cells = open.flatMap((station) => cellsOf(problem, station));
  }

  /** False if the allowance ran out before the end, or before `visit` asked to stop. */
  run(): boolean {
    const { problem, cells, allowance } = this;
    const rows = cells.map((cell) => problem.gainsOf(cell));
    const waiting = new Map<number, ServerSet[]>();
    for (const demand of problem.demands) {
      const snr = (this.snr[demand] = rows.map((gains) => problem.snrPerGain * gains[demand]));
      const heard = range(cells.length).filter((cell) => snr[cell] > 0);
      const sets = subsets(heard, problem.maxServers);
      allowance.steps -= 4 * (sets.length + cells.length);
      if (sets.length >= MOST_SERVER_SETS || allowance.steps < 0) return false;
      waiting.set(
        demand,
        sets.map((own) => ({ cells: own, signal: sumOf(own, (cell) => snr[cell]) })),
      );
    }
    this.explore(waiting, new Float64Array(cells.length), 0);
    return !this.isCut;
  }

  private shareOf(demand: number, { cells, signal }: ServerSet, load: Float64Array): number {
    const snr = this.snr[demand];
    let disturbance = 1;
    for (let cell = 0, own = 0; cell < snr.length; cell++) {
      if (cell === cells[own]) own++;
      else disturbance += load[cell] * snr[cell];
    }
    this.allowance.steps -= 1 + (snr.length >> 4);
    return shareAt(this.problem, demand, signal / disturbance);
  }

  private fits(load: number): boolean {
    return load <= this.problem.maxLoad * (1 + ROUNDING);
  }

  /** Null if a cell or a station's port is overfull. */
  private loadsFrom(start: Float64Array): Float64Array | null {
    const { stationOf, demandMbps, portMbps } = this.problem;
    const stationMbps = new Map<number, number>();
    for (const [demand, { cells }] of portMbps < Infinity ? this.chosen : []) {
      for (const station of new Set(cells.map((cell) => stationOf[this.cells[cell]])))
        stationMbps.set(station, (stationMbps.get(station) ?? 0) + demandMbps[demand]);
    }
    for (const mbps of stationMbps.values()) if (mbps > portMbps * (1 + ROUNDING)) return null;
    let load = start;
    for (let round = 0; round < ROUNDS_AT_A_NODE; round++) {
      const next = new Float64Array(load.length);
      for (const [demand, set] of this.chosen) {
        const share = this.shareOf(demand, set, load);
        for (const cell of set.cells) if (!this.fits((next[cell] += share))) return null;
      }
      load = next;
    }
    return load;
  }

  /** Returns true to stop. */
  private explore(waiting: Map<number, ServerSet[]>, start: Float64Array, leftOutMbps: number): boolean {
    const { problem, allowance, chosen } = this;
    if (allowance.steps < 0 || allowance.deadline.hasPassed()) return (this.isCut = true);
    const load = this.loadsFrom(start);
    if (!load) return false;
    const rest = new Map<number, ServerSet[]>();
    let [next, lostMbps, leastLoad] = [-1, leftOutMbps, sumOf(load, Number)];
    for (const [demand, sets] of waiting) {
      let least = Infinity;
      const viable = sets.filter((set) => {
        const share = this.shareOf(demand, set, load);
        const isViable = set.cells.every((cell) => this.fits(load[cell] + share));
        if (isViable) least = Math.min(least, share * set.cells.length);
        return isViable;
      });
      if (viable.length === 0 && (lostMbps += problem.demandMbps[demand]) > problem.spareMbps) return false;
      if (viable.length === 0) continue;
      if (problem.demandMbps[demand] > problem.spareMbps) leastLoad += least;
      if (viable.length < (rest.get(next)?.length ?? Infinity)) next = demand;
      rest.set(demand, viable);
    }
    if (load.length > 0 && !this.fits(leastLoad / load.length)) return false;
    if (next < 0) return this.visit(this.assignment());
    const sets = sortedBy(rest.get(next) ?? [], (set) => this.shareOf(next, set, load) * set.cells.length);
    rest.delete(next);
    for (const set of sets) {
      chosen.set(next, set);
      if (this.explore(rest, load, lostMbps)) return true;
    }
    chosen.delete(next);
    const withoutMbps = lostMbps + problem.demandMbps[next];
    return withoutMbps <= problem.spareMbps && this.explore(rest, load, withoutMbps);
  }

  private assignment(): Assignment {
    return {
      open: [...this.open],
      servers: range(this.problem.demandMbps.length).map(
        (demand) => this.chosen.get(demand)?.cells.map((cell) => this.cells[cell]) ?? [],
      ),
    };
  }
}
