import { InputError } from '../../input-error.js';
import { assertPairsFit, type RelayCell } from '../relay-cell.js';

/** Hops worked out in one walk: a few seconds. */
const MOST_STEPS = 60_000_000;

/** About 400 MB. */
export const MOST_SETS = 3_000_000;

export interface Chain {
  relays: number[];
  efficiency: number;
}

/**
 * Walks ordered chains of relays from the base. A chain's quality is its weakest SNR with cooperation, and minus its
 * time per bit without. Either only falls as the chain grows, so a poor start is dropped with all that follows it.
 */
export class ChainWalker {
  /** By subscriber: the quality that meets its demand. */
  readonly needed: number[];
  readonly mostRelays: number;
  private readonly isCooperative: boolean;
  /** By sender, the base last, and then receiver, relays before subscribers: amplitude, or time per bit. */
  private readonly hop: Float64Array[];
  private steps = 0;

  constructor(readonly cell: RelayCell) {
    const { scenario, links, base, relays, subscribers } = cell;
    const { radio, relayChains } = scenario.parameters;
    assertPairsFit(relays.length * (relays.length + subscribers.length));
    this.isCooperative = relayChains.cooperation;
    this.mostRelays = Math.min(relayChains.maxRelaysPerChain, relays.length);
    const receivers = [...relays, ...subscribers];
    this.hop = [...relays, base].map((sender, index) =>
      Float64Array.from(receivers, (receiver) => {
        const snr = links.snr(
          sender,
          receiver,
          index === relays.length ? radio.stationPowerDbm : radio.relayPowerDbm,
        );
        return this.isCooperative ? Math.sqrt(snr) : 1 / links.efficiency(snr);
      }),
    );
    this.needed = cell.demandMbps.map((mbps) => {
      const efficiency = (mbps / radio.bandwidthMHz) * (1 - 1e-9);
      if (efficiency > links.downlink.mostEfficiency) return Infinity;
      return this.isCooperative ? links.downlink.sinrFor(efficiency) : -1 / efficiency;
    });
  }

  /** The quality of `chain`, which has `quality` so far, once it ends at the subscriber. */
  toSubscriber(chain: readonly number[], quality: number, subscriber: number): number {
    return this.extended(chain, quality, this.cell.relays.length + subscriber);
  }

  /** Visits the empty chain and each longer one whose quality reaches `floor()`. Throws if there are too many. */
  walk(
    candidates: readonly number[],
    mostRelays: number,
    floor: () => number,
    visit: (chain: readonly number[], quality: number) => void,
  ): void {
    const chain: number[] = [];
    const descend = (quality: number): void => {
      visit(chain, quality);
      if (this.steps > MOST_STEPS) throw this.tooMany();
      for (const relay of chain.length < mostRelays ? candidates : []) {
        const next = chain.includes(relay) ? NaN : this.extended(chain, quality, relay);
        if (!(next >= floor())) continue;
        chain.push(relay);
        descend(next);
        chain.pop();
      }
    };
    this.steps = 0;
    descend(this.isCooperative ? Infinity : 0);
  }

  /** The fastest chain through these relays, and the shortest among equals. */
  fastest(open: readonly number[], subscriber: number): Chain {
    let [relays, best]: [number[], number] = [[], -Infinity];
    this.walk(
      open,
      this.mostRelays,
      () => best,
      (chain, quality) => {
        const reached = this.toSubscriber(chain, quality, subscriber);
        if (reached > best || (reached === best && chain.length < relays.length))
          [relays, best] = [[...chain], reached];
      },
    );
    const efficiency = this.isCooperative ? this.cell.links.efficiency(best) : -1 / best;
    return { relays, efficiency };
  }

  tooMany(): InputError {
    const message =
      `Chains of up to ${this.mostRelays} among ${this.cell.relays.length} relay sites are too many to list: the limits are ` +
      `${MOST_STEPS} hops and ${MOST_SETS} sets of relays. Lower relayChains.maxRelaysPerChain, or use fewer sites.`;
    return new InputError({
      code: 'LIMIT_EXCEEDED',
      field: 'parameters.relayChains.maxRelaysPerChain',
      message,
    });
  }

  private extended(chain: readonly number[], quality: number, receiver: number): number {
    const { hop } = this;
    const base = hop.length - 1;
    this.steps++;
    if (!this.isCooperative)
      return quality - hop[chain.length > 0 ? chain[chain.length - 1] : base][receiver];
    let amplitude = hop[base][receiver];
    let snr = amplitude * amplitude;
    for (const relay of chain) {
      amplitude += hop[relay][receiver];
      snr += amplitude * amplitude;
    }
    return Math.min(quality, snr);
  }
}
