// eff(ξ) = downlinkShare × layers × min(maxSpectralEfficiency, shannonFactor × log2(1 + ξ / layers)) at a linear SINR ξ.
// The layers share the power, so this is the curve of one layer, with other constants, at the SINR of one layer.
import type { RadioParameters } from '../scenario/parameters/radio.js';

/** How a link's SINR turns into bit/s/Hz. It knows no least SINR. */
export class RateCurve {
  readonly layers: number;
  /** The efficiency is this times log2(1 + ξ / layers), up to `mostEfficiency`. */
  readonly factor: number;
  readonly mostEfficiency: number;

  constructor({ shannonFactor, maxSpectralEfficiency }: RadioParameters, layers: number, timeShare: number) {
    this.layers = layers;
    this.factor = timeShare * layers * shannonFactor;
    this.mostEfficiency = timeShare * layers * maxSpectralEfficiency;
  }

  static downlink(radio: RadioParameters): RateCurve {
    return new RateCurve(radio, radio.layers, radio.downlinkShare);
  }

  /** A downlink that has all the time leaves the uplink a band of its own, as under FDD. */
  static uplink(radio: RadioParameters): RateCurve {
    return new RateCurve(radio, 1, radio.downlinkShare < 1 ? 1 - radio.downlinkShare : 1);
  }

  efficiency(sinr: number): number {
    return Math.min(this.mostEfficiency, (this.factor * Math.log1p(sinr / this.layers)) / Math.LN2);
  }

  /** The least linear SINR with this efficiency. Infinity if none has it. */
  sinrFor(efficiency: number): number {
    return efficiency > this.mostEfficiency ? Infinity : this.layers * (2 ** (efficiency / this.factor) - 1);
  }
}
