import type { PlanWarning } from '../plan/plan.js';
import type { Link, Site } from '../scenario/features.js';
import type { RadioParameters } from '../scenario/parameters/radio.js';
import type { Scenario } from '../scenario/scenario.js';
import { CachedGains, type GainTable } from './gain-table.js';
import type { PathLossModel, RadioPath, Validity } from './path-loss-model.js';
import { Paths } from './paths.js';
import { pathLossModel } from './propagation.js';

export const fromDb = (decibels: number): number => 10 ** (decibels / 10);
export const toDb = (ratio: number): number => 10 * Math.log10(ratio);

/** The link budget over a gain table. Solvers and checkers share this and ground distance, and nothing else. */
export class LinkModel {
  readonly noiseDbm: number;
  readonly gains: GainTable;
  private readonly radio: RadioParameters;
  private readonly model: PathLossModel;
  private readonly paths: Paths;

  constructor(scenario: Scenario) {
    this.radio = scenario.parameters.radio;
    this.model = pathLossModel(this.radio.propagation);
    this.paths = new Paths(scenario, this.model);
    this.gains = new CachedGains(this.paths, this.model, this.radio.antenna);
    this.noiseDbm = this.radio.noiseDbmPerHz + toDb(this.radio.bandwidthMHz * 1e6);
  }

  link(one: Site, other: Site): Link | undefined {
    return this.paths.endAt(one).links?.get(other.id);
  }

  path(sender: Site, receiver: Site): RadioPath {
    return this.paths.between(this.paths.endAt(sender), this.paths.endAt(receiver));
  }

  distanceM(one: Site, other: Site): number {
    return this.paths.distanceM(this.paths.endAt(one), this.paths.endAt(other));
  }

  /** From the sender's best sector. */
  receivedDbm(sender: Site, receiver: Site, powerDbm: number): number {
    const lossDb = this.gains.pathLossDb(sender, receiver) + this.gains.antennaLossDb(sender, receiver);
    return this.beamDbm(powerDbm) - lossDb;
  }

  /** What turns a gain of the table into a linear SNR over the whole band. */
  snrPerGain(powerDbm: number): number {
    return fromDb(this.beamDbm(powerDbm) - this.noiseDbm);
  }

  /** Linear, over the whole band. */
  snr(sender: Site, receiver: Site, powerDbm: number): number {
    return fromDb(this.receivedDbm(sender, receiver, powerDbm) - this.noiseDbm);
  }

  /** In bit/s/Hz, for a linear SNR. */
  efficiency(snr: number): number {
    return Math.min(
      this.radio.maxSpectralEfficiency,
      (this.radio.shannonFactor * Math.log1p(snr)) / Math.LN2,
    );
  }

  /** One warning for each quantity that leaves the model's range on the pairs that a plan relies on. */
  validityWarnings(pairs: readonly (readonly [Site, Site])[]): PlanWarning[] {
    const { frequencyMHz, model } = this.radio.propagation;
    const paths = pairs
      .filter(([sender, receiver]) => this.link(sender, receiver)?.pathLossDb === undefined)
      .map(([sender, receiver]) => ({ frequencyMHz, ...this.path(sender, receiver) }));
    return Object.entries(this.model.validity).flatMap(([quantity, [least, most]]) => {
      const values = paths.map((path) => path[quantity as keyof Validity]);
      const outside = values.filter((value) => value < least || value > most);
      if (outside.length === 0) return [];
      const range = least === most ? `of ${least}` : `from ${least} to ${most}`;
      const message =
        `${model} holds for ${quantity} ${range}, but ${outside.length} of ${paths.length} radio paths ` +
        `in use are outside that, such as one at ${Number(outside[0].toFixed(1))}.`;
      return [{ code: 'OUTSIDE_MODEL_RANGE', message }];
    });
  }

  private beamDbm(powerDbm: number): number {
    return powerDbm + this.radio.antennaGainDb - this.radio.shadowMarginDb;
  }
}
