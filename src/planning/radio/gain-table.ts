import { LRUCache } from 'lru-cache';
import { minOf } from '../collections.js';
import { bearingDeg } from '../geometry/ground.js';
import type { Site } from '../scenario/features.js';
import type { Scenario } from '../scenario/scenario.js';
import { cellsAt, hasPattern, patternLossDb, type Cell } from './antenna.js';
import { NearestSenders } from './nearest-senders.js';
import type { RadioPath } from './path-loss-model.js';
import type { PathEnd, Paths } from './paths.js';

/** Pairs are kept in pages of this many receivers, made when first touched, so a large area stays sparse. */
const PAGE_PAIRS = 64;
/** 64 MB. Past it, the pages are dropped and filled again. */
const MOST_PAGES = 131_072;
/** Holds the rows of every station that a plan for a city builds. */
const MOST_ROW_BYTES = 250_000_000;

export const gainOf = (lossDb: number): number => Math.exp((-Math.LN10 / 10) * lossDb);

/** `sender` is a position in the list of senders. */
export type GainListener = (sender: number, sector: number, gain: number) => void;
/** The same before the sender's pattern, with the path that the pattern needs. */
export type PathListener = (sender: number, gain: number, path: RadioPath) => void;

/** All that solvers, reports and checkers know of propagation. It is directed: from a sender to a receiver. */
export interface GainTable {
  cellsOf(sender: Site): readonly Cell[];
  /** Without the antenna's pattern. Infinity where there is no signal. */
  pathLossDb(sender: Site, receiver: Site): number;
  /** Of the sender's best sector. */
  antennaLossDb(sender: Site, receiver: Site): number;
  /**
   * By sector and then receiver: the linear gain of path and pattern together, with what the sender has in power and
   * antenna gain over the usual station, and the gain of a terminal that faces it. Rows are shared, so must not be written to,
   * and are found again only for the same list object.
   */
  rows(sender: Site, receivers: readonly Site[]): readonly Float64Array[];
  /** The same for the sender's best sector, in a new row that is not kept. */
  bestRow(sender: Site, receivers: readonly Site[]): Float64Array;
  /**
   * For a large area: gives the gain of each cell of the `count` senders nearest to the receiver, and of those with
   * a surveyed link to it. Returns a gain that no other sender reaches.
   */
  around(senders: readonly Site[], receiver: Site, count: number, onGain: GainListener): number;
  /** The same by sender, so that an antenna can be turned with no path worked out again. */
  pathsAround(senders: readonly Site[], receiver: Site, count: number, onPath: PathListener): number;
  /** By receiver: its bearing from the sender. */
  bearingsDeg(sender: Site, receivers: readonly Site[]): Float64Array;
}

interface Sender {
  end: PathEnd;
  cells: Cell[];
  /** Its own power and antenna gain, over those of the usual station. */
  advantageDb: number;
  /** Path loss in dB, or NaN where it is not worked out yet. */
  pages: (Float64Array | undefined)[];
  /** By list of receivers: what its rows are kept under. */
  rowKeys: WeakMap<readonly Site[], { rows?: Float64Array[] }>;
}

/** The gains of paths and antennas, worked out when first asked for. */
export class CachedGains implements GainTable {
  /** A search tries many antennas at one site, each as a site of its own that soon goes. */
  private readonly senders = new WeakMap<Site, Sender>();
  private readonly paged = new Set<Sender>();
  private readonly receiverIndex = new Map<Site, number>();
  private readonly endsOfList = new WeakMap<readonly Site[], PathEnd[]>();
  private readonly indexOfList = new WeakMap<readonly Site[], NearestSenders>();
  private readonly givenSites: ReadonlySet<Site>;
  private pageCount = 0;
  private readonly keptRows = new LRUCache<object, Float64Array[]>({
    maxSize: MOST_ROW_BYTES,
    sizeCalculation: (rows) => 1 + rows.length * rows[0].byteLength,
  });

  constructor(
    private readonly paths: Paths,
    private readonly scenario: Pick<Scenario, 'parameters' | 'antennaPatterns' | 'sites'>,
  ) {
    this.givenSites = new Set(scenario.sites);
  }

  cellsOf(sender: Site): readonly Cell[] {
    return this.senderAt(sender).cells;
  }

  pathLossDb(sender: Site, receiver: Site): number {
    let index = this.receiverIndex.get(receiver);
    if (index === undefined) this.receiverIndex.set(receiver, (index = this.receiverIndex.size));
    const own = this.senderAt(sender);
    const { end, pages } = own;
    const page = (pages[Math.floor(index / PAGE_PAIRS)] ??= this.newPage(own));
    const slot = index % PAGE_PAIRS;
    if (Number.isNaN(page[slot])) {
      const other = this.paths.endAt(receiver);
      page[slot] = this.paths.lossDb(end, other, this.paths.between(end, other, false));
    }
    return page[slot];
  }

  antennaLossDb(sender: Site, receiver: Site): number {
    const { end, cells } = this.senderAt(sender);
    if (!hasPattern(cells[0])) return 0;
    const path = this.paths.between(end, this.paths.endAt(receiver));
    return minOf(cells, (cell) => patternLossDb(cell, path));
  }

  rows(sender: Site, receivers: readonly Site[]): readonly Float64Array[] {
    const { rowKeys } = this.senderAt(sender);
    const key = rowKeys.get(receivers) ?? {};
    const kept = key.rows ?? this.keptRows.get(key);
    if (kept) return kept;
    const rows = this.newRows(sender, receivers);
    rowKeys.set(receivers, key);
    // The rows of a site that a search made go with that site.
    if (this.givenSites.has(sender)) this.keptRows.set(key, rows);
    else key.rows = rows;
    return rows;
  }

  bestRow(sender: Site, receivers: readonly Site[]): Float64Array {
    const [best, ...others] = this.newRows(sender, receivers);
    for (const row of others)
      for (let index = 0; index < row.length; index++) best[index] = Math.max(best[index], row[index]);
    return best;
  }

  private newRows(sender: Site, receivers: readonly Site[]): Float64Array[] {
    const { end, cells, advantageDb } = this.senderAt(sender);
    const isDirected = hasPattern(cells[0]);
    const ends = this.endsOf(receivers);
    const rows = cells.map(() => new Float64Array(ends.length));
    for (let receiver = 0; receiver < ends.length; receiver++) {
      const path = this.paths.between(end, ends[receiver], isDirected);
      const lossDb =
        this.paths.lossDb(end, ends[receiver], path) - advantageDb - ends[receiver].terminalGainDb;
      for (let sector = 0; sector < cells.length; sector++)
        rows[sector][receiver] = gainOf(isDirected ? lossDb + patternLossDb(cells[sector], path) : lossDb);
    }
    return rows;
  }

  bearingsDeg(sender: Site, receivers: readonly Site[]): Float64Array {
    const end = this.paths.endAt(sender);
    return Float64Array.from(this.endsOf(receivers), ({ position }) =>
      bearingDeg(end.position, end.axes, position),
    );
  }

  around(senders: readonly Site[], receiver: Site, count: number, onGain: GainListener): number {
    return this.lossesAround(senders, receiver, count, (sender, lossDb, path) => {
      for (const cell of this.cellsOf(senders[sender]))
        onGain(sender, cell.sector, gainOf(lossDb + patternLossDb(cell, path)));
    });
  }

  pathsAround(senders: readonly Site[], receiver: Site, count: number, onPath: PathListener): number {
    return this.lossesAround(senders, receiver, count, (sender, lossDb, path) =>
      onPath(sender, gainOf(lossDb), path),
    );
  }

  private lossesAround(
    senders: readonly Site[],
    receiver: Site,
    count: number,
    onLoss: (sender: number, lossDb: number, path: RadioPath) => void,
  ): number {
    const { paths } = this;
    const index =
      this.indexOfList.get(senders) ?? new NearestSenders(senders.map((site) => paths.endAt(site)));
    this.indexOfList.set(senders, index);
    const end = paths.endAt(receiver);
    const { senders: near, beyondM } = index.around(end, count);
    for (const sender of near) {
      const path = paths.between(index.ends[sender], end);
      const { advantageDb } = this.senderAt(senders[sender]);
      onLoss(sender, paths.lossDb(index.ends[sender], end, path) - advantageDb - end.terminalGainDb, path);
    }
    if (near.length === senders.length) return 0;
    const leastLossDb = (sender: PathEnd): number =>
      paths.leastLossDb(sender, end, beyondM) - this.senderAt(sender.site).advantageDb;
    return gainOf(minOf(index.ofEachKind, leastLossDb) - end.terminalGainDb);
  }

  private endsOf(receivers: readonly Site[]): PathEnd[] {
    const ends = this.endsOfList.get(receivers) ?? receivers.map((site) => this.paths.endAt(site));
    this.endsOfList.set(receivers, ends);
    return ends;
  }

  private senderAt(site: Site): Sender {
    let sender = this.senders.get(site);
    if (sender) return sender;
    const { radio } = this.scenario.parameters;
    const cells = cellsAt(site, radio, this.scenario.antennaPatterns);
    const advantageDb =
      (site.powerDbm ?? radio.stationPowerDbm) -
      radio.stationPowerDbm +
      cells[0].gainDb -
      radio.antennaGainDb;
    sender = { end: this.paths.endAt(site), cells, advantageDb, pages: [], rowKeys: new WeakMap() };
    this.senders.set(site, sender);
    return sender;
  }

  private newPage(owner: Sender): Float64Array {
    if (++this.pageCount > MOST_PAGES) {
      for (const { pages } of this.paged) pages.length = 0;
      this.paged.clear();
      this.pageCount = 1;
    }
    this.paged.add(owner);
    return new Float64Array(PAGE_PAIRS).fill(NaN);
  }
}
