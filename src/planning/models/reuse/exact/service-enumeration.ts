import { range, sortedBy, sumOf } from '../../../collections.js';
import type { Allowance } from '../../stations/station-enumeration.js';
import { cellsOf, shareAt, type ReuseProblem } from '../reuse-problem.js';
import { isValid, type Assignment } from './exact-loads.js';
import type { Served } from '../../stations/radio-model.js';
import { ROUNDING, type Ports } from '../../stations/site-choice.js';

/** Loads only have to be lower limits on the way down, so a few rounds are enough. */
const ROUNDS_AT_A_NODE = 3;
const MOST_SERVING_SETS = 20_000;

interface ServingSet {
  /** Positions among the open cells. */
  cells: number[];
  signal: number;
}

function subsets(items: readonly number[], mostSize: number): number[][] {
  const sets: number[][] = [[]];
  for (const item of items) {
    for (const set of sets.slice()) if (set.length < mostSize) sets.push([...set, item]);
    if (sets.length > MOST_SERVING_SETS) break;
  }
  return sets.slice(1);
}

/**
 * Tries every choice of serving cells on a set of stations. Serving more demands only raises loads, so the loads of the
 * demands placed so far rule out serving cells for the others. The demand with the fewest left is placed next.
 */
class ServiceEnumeration {
  private readonly cells: number[];
  /** By demand, then position among the open cells. */
  private readonly snr: number[][] = [];
  private readonly chosen = new Map<number, ServingSet>();
  private outcome: Served<Assignment> = 'IMPOSSIBLE';

  constructor(
    private readonly problem: ReuseProblem,
    private readonly open: readonly number[],
    /** Null where each station has a port of its own. */
    private readonly ports: Ports | null,
    private readonly allowance: Allowance,
  ) {
    this.cells = open.flatMap((station) => cellsOf(problem, station));
  }

  run(): Served<Assignment> {
    const { problem, cells, allowance } = this;
    const rows = cells.map((cell) => problem.gainsOf(cell));
    const waiting = new Map<number, ServingSet[]>();
    for (const demand of problem.demands) {
      const snr = (this.snr[demand] = rows.map((gains) => problem.snrPerGain * gains[demand]));
      const heard = range(cells.length).filter((cell) => snr[cell] > 0);
      const sets = subsets(heard, problem.maxServers);
      allowance.steps -= 4 * (sets.length + cells.length);
      if (sets.length >= MOST_SERVING_SETS || allowance.steps < 0) return 'UNDECIDED';
      waiting.set(
        demand,
        sets.map((own) => ({ cells: own, signal: sumOf(own, (cell) => snr[cell]) })),
      );
    }
    this.explore(waiting, new Float64Array(cells.length), 0);
    return this.outcome;
  }

  private shareOf(demand: number, { cells, signal }: ServingSet, load: Float64Array): number {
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

  /** Null if a cell or a port is overfull. */
  private loadsFrom(start: Float64Array): Float64Array | null {
    const { stationOf, demandMbps, portMbps } = this.problem;
    const mbpsByPort = new Map<number, number>();
    for (const [demand, { cells }] of portMbps < Infinity ? this.chosen : []) {
      const stations = cells.map((cell) => stationOf[this.cells[cell]]);
      for (const port of new Set(stations.map((station) => this.ports?.[station] ?? station)))
        mbpsByPort.set(port, (mbpsByPort.get(port) ?? 0) + demandMbps[demand]);
    }
    for (const mbps of mbpsByPort.values()) if (mbps > portMbps * (1 + ROUNDING)) return null;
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
  private explore(waiting: Map<number, ServingSet[]>, start: Float64Array, leftOutMbps: number): boolean {
    const { problem, allowance, chosen } = this;
    if (allowance.steps < 0 || allowance.deadline.hasPassed()) {
      this.outcome = 'UNDECIDED';
      return true;
    }
    const load = this.loadsFrom(start);
    if (!load) return false;
    const rest = new Map<number, ServingSet[]>();
    let next = -1;
    let lostMbps = leftOutMbps;
    let leastLoad = sumOf(load, Number);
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
    if (next < 0) return this.takeIfValid();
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

  /** A choice that is not ruled out still needs its exact loads. */
  private takeIfValid(): boolean {
    const assignment = {
      open: [...this.open],
      serving: range(this.problem.demandMbps.length).map(
        (demand) => this.chosen.get(demand)?.cells.map((cell) => this.cells[cell]) ?? [],
      ),
    };
    if (isValid(this.problem, assignment)) this.outcome = assignment;
    return this.outcome === assignment;
  }
}

/** Decides whether the stations can carry the traffic. 'UNDECIDED' if the allowance runs out. */
export function serveExactly(
  problem: ReuseProblem,
  open: readonly number[],
  ports: Ports | null,
  allowance: Allowance,
): Served<Assignment> {
  return new ServiceEnumeration(problem, open, ports, allowance).run();
}
