import { isSameAim, type SectorAim, type Setup } from '../../stations/setups.js';
import { sectorSnrs, type Beams } from '../beams.js';
import type { ReuseProblem } from '../reuse-problem.js';
import type { Reception } from './reception.js';
import { BEARING_MASK, bearingStep, gainTableOf } from './terminal-gains.js';

/**
 * For antennas or terminals that turn. No order of a demand's list lasts, so each keeps a list of its open stations.
 * All cells of a station have the same hearers, so a demand has the same place in each of their rows.
 */
export class AimedReception implements Reception {
  readonly snr: Float64Array;
  readonly offerCell: Int32Array;
  readonly offerSnr: Float64Array;
  readonly setups: (Setup | null)[];
  /** By entry, in steps. Empty where no terminal has a direction. */
  readonly bearing: Uint16Array;
  /** By demand: its terminal's table. */
  readonly terminalGains: Float32Array[];
  /** By cell: what its row of `snr` was worked out for. */
  private readonly shown: ({ mast: number; aim: SectorAim } | undefined)[] = [];
  /** By station. */
  private readonly sectorCount: Uint8Array;
  /** By demand: its open stations are in the places from `firstOpen` up to `endOpen`. */
  private readonly firstOpen: Int32Array;
  private readonly endOpen: Int32Array;
  /** By such a place: the entry of the station's first cell. */
  private readonly openEntry: Int32Array;
  /** By entry of an open station's first cell: that place. */
  private readonly placeOf: Int32Array;

  constructor(
    private readonly problem: ReuseProblem,
    private readonly beams: readonly Beams[],
  ) {
    const { hearers, stationOf, terminals, demandMbps } = problem;
    const entries = hearers.index.length;
    this.snr = this.offerSnr = new Float64Array(entries);
    this.offerCell = new Int32Array(entries);
    this.bearing = new Uint16Array(terminals ? entries : 0);
    stationOf.forEach((station, cell) => {
      this.offerCell.fill(cell, hearers.first[cell], hearers.first[cell + 1]);
      if (terminals) this.bearing.set(beams[station].bearingDeg.map(bearingStep), hearers.first[cell]);
    });
    this.terminalGains = terminals?.map(gainTableOf) ?? [];
    this.setups = beams.map(() => null);
    this.sectorCount = new Uint8Array(beams.length);
    this.firstOpen = new Int32Array(demandMbps.length + 1);
    for (const { receivers } of beams) for (const demand of receivers) this.firstOpen[demand + 1]++;
    for (let demand = 0; demand < demandMbps.length; demand++)
      this.firstOpen[demand + 1] += this.firstOpen[demand];
    this.endOpen = this.firstOpen.slice();
    this.openEntry = new Int32Array(this.firstOpen[demandMbps.length]);
    this.placeOf = new Int32Array(entries);
  }

  show(station: number, setup: Setup | null): void {
    const { firstCell, hearers, cells } = this.problem;
    if (!setup !== !this.setups[station]) this.list(firstCell[station], setup !== null);
    this.setups[station] = setup;
    this.sectorCount[station] = setup?.sectors.length ?? 0;
    setup?.sectors.forEach((aim, sector) => {
      const cell = firstCell[station] + sector;
      const shown = this.shown[cell];
      if (shown?.mast === setup.mast && isSameAim(shown.aim, aim)) return;
      sectorSnrs(this.beams[station], cells[cell], setup.mast, aim, this.snr, hearers.first[cell]);
      this.shown[cell] = { mast: setup.mast, aim };
    });
  }

  findOffers(demand: number, into: Int32Array, firstSlot: number, end: number): number {
    const { snr, openEntry, offerCell, sectorCount } = this;
    const {
      stationOf,
      hearers: { first },
    } = this.problem;
    let count = firstSlot;
    let floor = 0;
    for (let place = this.firstOpen[demand], last = this.endOpen[demand]; place < last; place++) {
      let entry = openEntry[place];
      const cell = offerCell[entry];
      const stride = first[cell + 1] - first[cell];
      for (let left = sectorCount[stationOf[cell]]; left > 0; left--, entry += stride) {
        if (snr[entry] <= floor) continue;
        let slot = count < end ? count++ : end - 1;
        for (; slot > firstSlot && snr[into[slot - 1]] < snr[entry]; slot--) into[slot] = into[slot - 1];
        into[slot] = entry;
        if (count === end) floor = snr[into[end - 1]];
      }
    }
    if (count < end) into[count] = -1;
    return floor;
  }

  /** Sets `heard[i]` to the noise and what the demand hears of the open cells at the loads `sent`, when it faces `facings[i]`. */
  listen(
    demand: number,
    sent: Float64Array,
    facings: Int32Array,
    count: number,
    heard: Float64Array,
    noise: number,
  ): void {
    const { snr, openEntry, offerCell, sectorCount, bearing } = this;
    const {
      stationOf,
      hearers: { first },
    } = this.problem;
    const gains = this.terminalGains[demand];
    for (let facing = 0; facing < count; facing++) heard[facing] = noise;
    for (let place = this.firstOpen[demand], last = this.endOpen[demand]; place < last; place++) {
      let entry = openEntry[place];
      let cell = offerCell[entry];
      const step = bearing[entry];
      const stride = first[cell + 1] - first[cell];
      let level = 0;
      for (let left = sectorCount[stationOf[cell]]; left > 0; left--, entry += stride)
        level += sent[cell++] * snr[entry];
      for (let facing = 0; facing < count; facing++)
        heard[facing] += level * gains[(step - facings[facing]) & BEARING_MASK];
    }
  }

  /** Puts a station on its hearers' lists, or takes it off. */
  private list(firstCell: number, isOpen: boolean): void {
    const { openEntry, placeOf, endOpen } = this;
    const { first, index } = this.problem.hearers;
    for (let entry = first[firstCell], end = first[firstCell + 1]; entry < end; entry++) {
      const place = isOpen ? endOpen[index[entry]]++ : placeOf[entry];
      const moved = isOpen ? entry : openEntry[--endOpen[index[entry]]];
      openEntry[place] = moved;
      placeOf[moved] = place;
    }
  }
}
