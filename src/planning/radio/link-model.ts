import { groundOf, type Ground, type Position } from '../geometry/ground.js';
import type { PlanWarning } from '../plan/plan.js';
import type { Link, Site } from '../scenario/features.js';
import type { RadioParameters } from '../scenario/parameters/radio.js';
import type { Scenario } from '../scenario/scenario.js';
import type { PathLossModel, RadioPath, Validity } from './path-loss-model.js';
import { pathLossModel } from './propagation.js';

// The fitted formulas take the logarithm of a height.
const LOWEST_ANTENNA_M = 0.5;

export const fromDb = (decibels: number): number => 10 ** (decibels / 10);
export const toDb = (ratio: number): number => 10 * Math.log10(ratio);

/** Signal between sites. Solvers and checkers share this and ground distance, and nothing else. */
export class LinkModel {
  readonly noiseDbm: number;
  private readonly radio: RadioParameters;
  private readonly model: PathLossModel;
  private readonly ground: Ground;
  private readonly positions = new Map<Site, Position>();
  private readonly surveyed = new Map<string, Map<string, Link>>();

  constructor(scenario: Scenario) {
    this.radio = scenario.parameters.radio;
    this.model = pathLossModel(this.radio.propagation);
    this.ground = groundOf(scenario.crs);
    this.noiseDbm = this.radio.noiseDbmPerHz + toDb(this.radio.bandwidthMHz * 1e6);
    for (const link of scenario.links) {
      this.linksOf(link.from).set(link.to, link);
      this.linksOf(link.to).set(link.from, link);
    }
  }

  link(one: Site, other: Site): Link | undefined {
    return this.surveyed.get(one.id)?.get(other.id);
  }

  distanceM(one: Site, other: Site): number {
    return this.ground.distanceM(this.positionOf(one), this.positionOf(other));
  }

  /** Infinity where there is no signal. */
  pathLossDb(sender: Site, receiver: Site): number {
    return this.link(sender, receiver)?.pathLossDb ?? this.model.lossDb(this.path(sender, receiver));
  }

  receivedDbm(sender: Site, receiver: Site, powerDbm: number): number {
    return (
      powerDbm + this.radio.antennaGainDb - this.radio.shadowMarginDb - this.pathLossDb(sender, receiver)
    );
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

  private path(sender: Site, receiver: Site): RadioPath {
    const { stationHeightM, terminalHeightM, lineOfSight } = this.radio.propagation;
    return {
      distanceM: this.distanceM(sender, receiver),
      stationHeightM: Math.max(
        LOWEST_ANTENNA_M,
        sender.heightM ?? stationHeightM ?? this.model.stationHeightM,
      ),
      terminalHeightM: Math.max(
        LOWEST_ANTENNA_M,
        receiver.heightM ?? terminalHeightM ?? this.model.terminalHeightM,
      ),
      lineOfSight: this.link(sender, receiver)?.lineOfSight ?? lineOfSight,
    };
  }

  private linksOf(siteId: string): Map<string, Link> {
    let links = this.surveyed.get(siteId);
    if (!links) this.surveyed.set(siteId, (links = new Map<string, Link>()));
    return links;
  }

  private positionOf(site: Site): Position {
    let position = this.positions.get(site);
    if (!position) this.positions.set(site, (position = this.ground.position([site.x, site.y])));
    return position;
  }
}
