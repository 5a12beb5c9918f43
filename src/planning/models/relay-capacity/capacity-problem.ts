import { maxOf, range, sumOf } from '../../collections.js';
import type { RelayCell } from '../relay-cell.js';

/**
 * The θ that maximises min(θa, b + c + 2√((1 − θ)bc)), for the SNRs a from base to relay, b from base to subscriber
 * and c from relay to subscriber. The first term rises with θ and the second falls, so it is where they meet, or 1.
 */
export function bestTheta(a: number, b: number, c: number): number {
  if (a <= b + c) return 1;
  const root = (Math.sqrt(b * c + a * (a - b - c)) - Math.sqrt(b * c)) / a;
  // 1 − root² loses every digit when θ is tiny. The meeting point itself does not.
  return Math.min(1, (b + c + 2 * root * Math.sqrt(b * c)) / a);
}

/** Efficiencies and bandwidth needs, by relay and then subscriber. A relay's entry is never worse than direct. */
export class CapacityProblem {
  readonly direct: Float64Array;
  readonly efficiency: Float64Array[];
  readonly totalMbps: number;
  readonly bandwidthMHz: number;
  readonly isHeadroom: boolean;
  private readonly directSnr: number[];

  constructor(readonly cell: RelayCell) {
    const { scenario, links, base, subscribers, relays } = cell;
    const { radio, relayCapacity } = scenario.parameters;
    this.directSnr = subscribers.map((site) => links.snr(base, site, radio.stationPowerDbm));
    this.direct = Float64Array.from(this.directSnr, (snr) => links.efficiency(snr));
    this.efficiency = relays.map((_, relay) =>
      this.direct.map((direct, subscriber) => Math.max(direct, this.relayed(relay, subscriber).efficiency)),
    );
    this.totalMbps = sumOf(cell.demandMbps, Number);
    this.bandwidthMHz = radio.bandwidthMHz;
    this.isHeadroom = relayCapacity.goal === 'MOST_HEADROOM';
  }

  get allRelays(): number[] {
    return range(this.efficiency.length);
  }

  relayed(relay: number, subscriber: number): { efficiency: number; theta: number | null } {
    const { scenario, links, base, subscribers, relays } = this.cell;
    const { radio, relayCapacity } = scenario.parameters;
    const a = links.snr(base, relays[relay], radio.stationPowerDbm);
    const c = links.snr(relays[relay], subscribers[subscriber], radio.relayPowerDbm);
    if (!relayCapacity.cooperation)
      return { efficiency: 1 / (1 / links.efficiency(a) + 1 / links.efficiency(c)), theta: null };
    const theta = bestTheta(a, this.directSnr[subscriber], c);
    return { efficiency: links.efficiency(theta * a), theta };
  }

  efficienciesWith(open: readonly number[]): Float64Array {
    return this.direct.map((direct, subscriber) =>
      Math.max(
        direct,
        maxOf(open, (relay) => this.efficiency[relay][subscriber]),
      ),
    );
  }

  widthsMHz(efficiencies: Float64Array): Float64Array {
    return efficiencies.map(
      (efficiency, subscriber) =>
        this.cell.demandMbps[subscriber] && this.cell.demandMbps[subscriber] / efficiency,
    );
  }

  /** All spare bandwidth is best given to the subscriber with `topEfficiency`. -Infinity if the demands do not fit. */
  valueOf(usedMHz: number, topEfficiency: number): number {
    if (usedMHz > this.bandwidthMHz * (1 + 1e-9)) return -Infinity;
    return this.isHeadroom
      ? this.bandwidthMHz / usedMHz
      : this.totalMbps + (this.bandwidthMHz - usedMHz) * topEfficiency;
  }

  usedMHz(open: readonly number[]): number {
    return sumOf(this.widthsMHz(this.efficienciesWith(open)), Number);
  }

  objectiveOf(open: readonly number[]): number {
    const efficiencies = this.efficienciesWith(open);
    return this.valueOf(sumOf(this.widthsMHz(efficiencies), Number), maxOf(efficiencies, Number));
  }
}
