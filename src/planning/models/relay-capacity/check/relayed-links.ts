import type { Instance } from '../../../instance.js';
import type { Site } from '../../../scenario/features.js';

/** The cooperative SNR is the lesser of what the relay decodes and what the subscriber combines. */
function cooperativeSnr(feedSnr: number, directSnr: number, lastSnr: number, theta: number | 'BEST'): number {
  const coherent = Math.sqrt(directSnr * lastSnr);
  const combined = (rest: number): number => directSnr + lastSnr + 2 * rest * coherent;
  if (theta !== 'BEST') return Math.min(theta * feedSnr, combined(Math.sqrt(1 - theta)));
  if (feedSnr <= combined(0)) return feedSnr;
  // The two are equal where u = √(1 − θ) solves feedSnr (1 − u²) = combined(u).
  return combined((Math.sqrt(coherent ** 2 + feedSnr * (feedSnr - combined(0))) - coherent) / feedSnr);
}

/** The efficiencies, in bit/s/Hz, of the ways from the base to a subscriber. */
export class RelayedLinks {
  constructor(
    private readonly scenario: Instance,
    private readonly base: Site,
  ) {}

  direct(subscriber: Site): number {
    return this.scenario.linkModel.efficiency(this.snrFromBase(subscriber));
  }

  through(relay: Site, subscriber: Site, theta: number | 'BEST'): number {
    const { linkModel, parameters } = this.scenario;
    const feedSnr = this.snrFromBase(relay);
    const lastSnr = linkModel.snr(relay, subscriber, parameters.radio.relayPowerDbm);
    return parameters.relayCapacity.cooperation
      ? linkModel.efficiency(cooperativeSnr(feedSnr, this.snrFromBase(subscriber), lastSnr, theta))
      : 1 / (1 / linkModel.efficiency(feedSnr) + 1 / linkModel.efficiency(lastSnr));
  }

  private snrFromBase(receiver: Site): number {
    const { linkModel, parameters } = this.scenario;
    return linkModel.snr(this.base, receiver, parameters.radio.stationPowerDbm);
  }
}
