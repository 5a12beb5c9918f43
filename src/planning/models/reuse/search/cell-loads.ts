import { range } from '../../../collections.js';
import { quickLog } from '../../../search/quick-log.js';
import { sharedBlock } from '../../../search/shared-block.js';
import type { Assignment } from '../exact/exact-loads.js';
import { cellsOf, type ReuseProblem } from '../reuse-problem.js';

/** Stands for a share that no cell could hold, and keeps sums finite. */
const MOST_SHARE = 1e3;
/** A demand chooses among this many of its strongest open cells, or among maxServers if that is more. */
export const OFFERS = 4;
/** Each round leaves about half of a change. The far cells are heard again after each pass of that many. */
const SETTLING_ROUNDS = 8;
const SETTLING_PASSES = 3;
/** Places in `totals`. */
const LEFT_OUT = 0;
const PORT_EXCESS = 1;
const OPEN_COUNT = 2;

/**
 * The search's working picture of the network: open cells, each demand's serving cells, and the loads that follow.
 * Interference lags: a cell's load reaches the demands that list it only when it is published, and that of the
 * cells outside a demand's list only in `listenFar`. All that a move changes is in one block, to be saved whole.
 */
export class CellLoads {
  /** By cell: the sum of its demands' shares, which may pass the limit. */
  readonly load!: Float64Array;
  /** By cell: the load that the demands hear. It stops at the limit, as a real cell's would. */
  readonly sent!: Float64Array;
  /** By cell: its load when the demands around it last chose their serving cells. */
  readonly loadWhenChosen!: Float64Array;
  /** By demand: the noise, and all that it hears, its own serving cells included. */
  readonly heard!: Float64Array;
  readonly share!: Float64Array;
  /** By demand: its strongest open cell when it last chose. */
  readonly bestSnr!: Float64Array;
  /** How many of its strongest open cells a demand chooses among. */
  readonly mostOffers: number;
  /** By demand, `mostOffers` slots each: those cells as entries of its list, and -1 after the last. */
  private readonly offerEntry!: Int32Array;
  /** By demand: no weaker cell changes its offers by opening or closing. NaN while they must be found again. */
  private readonly offerFloor!: Float64Array;
  /** By demand, `maxServers` slots each. */
  readonly servingSnr!: Float64Array;
  readonly servingCell!: Int32Array;
  readonly servingCount!: Uint8Array;
  readonly isOpen!: Uint8Array;
  /** The open cells, in its first `openCount` places. */
  readonly openCells!: Int32Array;
  /** By port: a demand counts once, however many of the port's cells serve it. */
  readonly portMbps!: Float64Array;
  /** By cell. Until fiber is laid, each station is a port of its own. */
  readonly portOf: Int32Array;
  private readonly totals!: Float64Array;
  private readonly bytes: Uint8Array;
  private readonly far: Float64Array;

  constructor(readonly problem: ReuseProblem) {
    const cells = problem.cells.length;
    const demands = problem.demandMbps.length;
    const slots = demands * problem.maxServers;
    this.mostOffers = Math.max(OFFERS, problem.maxServers);
    const { bytes, arrays } = sharedBlock({
      load: [Float64Array, cells],
      sent: [Float64Array, cells],
      loadWhenChosen: [Float64Array, cells],
      heard: [Float64Array, demands],
      share: [Float64Array, demands],
      bestSnr: [Float64Array, demands],
      offerFloor: [Float64Array, demands],
      servingSnr: [Float64Array, slots],
      portMbps: [Float64Array, problem.stations.length],
      totals: [Float64Array, OPEN_COUNT + 1],
      servingCell: [Int32Array, slots],
      openCells: [Int32Array, cells],
      offerEntry: [Int32Array, demands * this.mostOffers],
      servingCount: [Uint8Array, demands],
      isOpen: [Uint8Array, cells],
    });
    Object.assign(this, arrays);
    this.bytes = bytes;
    this.far = new Float64Array(demands);
    this.portOf = problem.stationOf.slice();
    this.recount();
  }

  get leftOutMbps(): number {
    return this.totals[LEFT_OUT];
  }

  /** Over all ports. */
  get portExcessMbps(): number {
    return this.totals[PORT_EXCESS];
  }

  get openCount(): number {
    return this.totals[OPEN_COUNT];
  }

  /** A closed cell's demands must then choose again. */
  setOpen(cell: number, isOpen: boolean): void {
    const { openCells, totals, offerFloor } = this;
    this.isOpen[cell] = Number(isOpen);
    if (isOpen) openCells[totals[OPEN_COUNT]++] = cell;
    else openCells[openCells.indexOf(cell)] = openCells[--totals[OPEN_COUNT]];
    const { first, index, snr } = this.problem.hearers;
    for (let entry = first[cell]; entry < first[cell + 1]; entry++)
      if (snr[entry] >= offerFloor[index[entry]]) offerFloor[index[entry]] = NaN;
  }

  /** The entry in the demand's list of its open cell of this rank, or -1. Ask for rank 0 first. */
  offer(demand: number, rank: number): number {
    if (rank === 0 && Number.isNaN(this.offerFloor[demand])) this.findOffers(demand);
    return this.offerEntry[demand * this.mostOffers + rank];
  }

  /** A copy of the state, in `into` if it is given. */
  save(into: Uint8Array = new Uint8Array(this.bytes.length)): Uint8Array {
    into.set(this.bytes);
    return into;
  }

  restore(saved: Uint8Array): void {
    this.bytes.set(saved);
  }

  assignment(): Assignment {
    const { stations, firstCell, maxServers } = this.problem;
    return {
      open: range(stations.length).filter((station) => this.isOpen[firstCell[station]]),
      serving: Array.from(this.servingCount, (count, demand) =>
        range(count, demand * maxServers).map((slot) => this.servingCell[slot]),
      ),
    };
  }

  /** Serving cells outside a demand's list are left out. */
  adopt({ open, serving }: Assignment): void {
    const { problem } = this;
    const { first, index, snr } = problem.heard;
    this.bytes.fill(0);
    this.offerFloor.fill(NaN);
    for (const station of open) for (const cell of cellsOf(problem, station)) this.setOpen(cell, true);
    serving.forEach((own, demand) => {
      for (
        let entry = first[demand];
        entry < first[demand + 1] && this.servingCount[demand] < own.length;
        entry++
      ) {
        if (!own.includes(index[entry]) || !this.isOpen[index[entry]]) continue;
        const slot = demand * problem.maxServers + this.servingCount[demand]++;
        this.servingCell[slot] = index[entry];
        this.servingSnr[slot] = snr[entry];
      }
    });
    this.far.fill(0);
    this.recount();
  }

  /** The same, with the loads brought near their fixed point. */
  adoptSettled(assignment: Assignment): void {
    this.adopt(assignment);
    for (let pass = 0; pass < SETTLING_PASSES; pass++) {
      this.settle();
      this.listenFar();
    }
  }

  /** Lets the loads take in a change. */
  settle(): void {
    for (let round = 0; round < SETTLING_ROUNDS; round++) this.iterate();
  }

  /** Takes a demand off its serving cells (-1), or puts it on those in its slots (+1). */
  book(demand: number, sign: number): void {
    const { servingCell, portOf } = this;
    const first = demand * this.problem.maxServers;
    const end = first + this.servingCount[demand];
    const mbps = sign * this.problem.demandMbps[demand];
    if (end === first) this.totals[LEFT_OUT] += mbps;
    for (let slot = first; slot < end; slot++) {
      this.load[servingCell[slot]] += sign * this.share[demand];
      let earlier = first;
      while (portOf[servingCell[earlier]] !== portOf[servingCell[slot]]) earlier++;
      if (earlier < slot) continue;
      const excessMbps = (this.portMbps[portOf[servingCell[slot]]] += mbps) - this.problem.portMbps;
      this.totals[PORT_EXCESS] += Math.max(0, excessMbps) - Math.max(0, excessMbps - mbps);
    }
  }

  leaveOut(demand: number): void {
    this.book(demand, -1);
    this.servingCount[demand] = 0;
    this.book(demand, 1);
  }

  /** The model's formula. The disturbance is a difference of large sums, so is held to the noise. */
  shareAt(demand: number, signal: number, disturbance: number): number {
    const nats = quickLog(1 + signal / (disturbance > 1 ? disturbance : 1));
    const { size, capNats } = this.problem;
    const share = size[demand] / (nats < capNats ? nats : capNats);
    return share < MOST_SHARE ? share : MOST_SHARE;
  }

  /** Brings a demand's share, and its serving cells' loads, up to what it hears. */
  reprice(demand: number): void {
    const { servingCell, servingSnr, sent, load } = this;
    const first = demand * this.problem.maxServers;
    const end = first + this.servingCount[demand];
    if (end === first) return;
    let signal = 0;
    let disturbance = this.heard[demand];
    for (let slot = first; slot < end; slot++) {
      signal += servingSnr[slot];
      disturbance -= sent[servingCell[slot]] * servingSnr[slot];
    }
    const change = this.shareAt(demand, signal, disturbance) - this.share[demand];
    this.share[demand] += change;
    for (let slot = first; slot < end; slot++) load[servingCell[slot]] += change;
  }

  /** How much of a cell's load the demands have yet to hear. */
  unsent(cell: number): number {
    const load = this.isOpen[cell] ? this.load[cell] : 0;
    return (load < this.problem.maxLoad ? load : this.problem.maxLoad) - this.sent[cell];
  }

  /** `change` may differ from what is unsent, for a cell whose load is yet to come. */
  publish(cell: number, change = this.unsent(cell)): void {
    const { first, index, snr } = this.problem.hearers;
    const { heard } = this;
    if (change === 0) return;
    this.sent[cell] += change;
    for (let entry = first[cell], end = first[cell + 1]; entry < end; entry++)
      heard[index[entry]] += change * snr[entry];
  }

  /** One step toward the fixed point, for the whole network. */
  iterate(): void {
    for (let at = 0; at < this.openCount; at++) this.publish(this.openCells[at]);
    for (const demand of this.problem.demands) this.reprice(demand);
  }

  /** Adds everything up afresh, which clears the rounding of many small changes. */
  recount(): void {
    for (const sums of [this.load, this.sent, this.portMbps, this.totals.subarray(0, OPEN_COUNT)])
      sums.fill(0);
    this.far.forEach((far, demand) => (this.heard[demand] = 1 + far));
    for (const demand of this.problem.demands) this.book(demand, 1);
    this.iterate();
  }

  /** Measures what each demand hears from the cells outside its list. */
  listenFar(): void {
    const { problem, far } = this;
    const { unlistedSnr, snrPerGain } = problem;
    if (unlistedSnr.some((snr) => snr > 0)) {
      far.fill(0);
      const { first, index } = problem.hearers;
      this.sent.forEach((sent, cell) => {
        if (!(sent > 1e-9)) return;
        const gains = problem.gainsOf(cell);
        // A cell's hearers are in order, so the others are the stretches between them.
        for (let demand = 0, entry = first[cell]; entry <= first[cell + 1]; entry++, demand++) {
          const end = entry < first[cell + 1] ? index[entry] : gains.length;
          for (; demand < end; demand++) far[demand] += sent * snrPerGain * gains[demand];
        }
      });
    }
    this.recount();
  }

  private findOffers(demand: number): void {
    const { offerEntry, mostOffers, isOpen } = this;
    const { first, index, snr } = this.problem.heard;
    let slot = demand * mostOffers;
    let entry = first[demand];
    const end = slot + mostOffers;
    for (; entry < first[demand + 1] && slot < end; entry++)
      if (isOpen[index[entry]]) offerEntry[slot++] = entry;
    this.offerFloor[demand] = slot === end ? snr[entry - 1] : 0;
    if (slot < end) offerEntry[slot] = -1;
  }
}
