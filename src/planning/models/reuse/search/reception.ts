// What the demands receive from the cells, as the search opens, closes and turns them.
import type { Setup } from '../../stations/setups.js';
import type { ReuseProblem } from '../reuse-problem.js';

export interface Reception {
  /** By entry of the problem's `hearers`, at a terminal that faces the cell. It is right for the open cells. */
  readonly snr: Float64Array;
  /** By the entries that `findOffers` gives. */
  readonly offerCell: Int32Array;
  readonly offerSnr: Float64Array;
  /** By station, and null for one that is closed. Empty where each station has only its usual setup. */
  readonly setups: readonly (Setup | null)[];
  /** Null closes the station. */
  show(station: number, setup: Setup | null): void;
  /**
   * Writes the demand's strongest open cells to `into`, from `slot` up to `end`, and -1 after the last if they are fewer.
   * Returns the SNR of the weakest, or 0 if they are fewer.
   */
  findOffers(demand: number, into: Int32Array, slot: number, end: number): number;
}

/** For antennas that stay as they are, where each demand's list is in order already. */
export class ListedReception implements Reception {
  readonly snr: Float64Array;
  readonly offerCell: Int32Array;
  readonly offerSnr: Float64Array;
  readonly setups = [];
  private readonly first: Int32Array;

  /** `isOpen` is by cell. */
  constructor(
    { heard, hearers }: ReuseProblem,
    private readonly isOpen: Uint8Array,
  ) {
    this.snr = hearers.snr;
    this.offerCell = heard.index;
    this.offerSnr = heard.snr;
    this.first = heard.first;
  }

  show(): void {}

  findOffers(demand: number, into: Int32Array, firstSlot: number, end: number): number {
    const { first, offerCell, isOpen } = this;
    let slot = firstSlot;
    let entry = first[demand];
    for (; entry < first[demand + 1] && slot < end; entry++)
      if (isOpen[offerCell[entry]]) into[slot++] = entry;
    if (slot === end) return this.offerSnr[entry - 1];
    into[slot] = -1;
    return 0;
  }
}
