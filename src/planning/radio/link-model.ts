import type { PlanWarning } from '../plan/plan.js';
import type { Link, Site } from '../scenario/features.js';
import type { RadioParameters } from '../scenario/parameters/radio.js';
import type { Scenario } from '../scenario/scenario.js';
import { Relief, type Profile } from '../terrain/relief.js';
import { CachedGains, type GainTable } from './gain-table.js';
import type { RadioPath, Validity } from './path-loss-model.js';
import { Paths } from './paths.js';
import { RateCurve } from './rate-curve.js';
import { terminalAt } from './terminal.js';
import { TerrainLosses } from './terrain-losses.js';

export const fromDb = (decibels: number): number => 10 ** (decibels / 10);
export const toDb = (ratio: number): number => 10 * Math.log10(ratio);

const MODEL_WORDS: Record<RadioParameters['propagation']['model'], string> = {
  TR38901: 'The 3GPP path-loss model',
  COST231_HATA: 'The COST 231 Hata model',
  SUI: 'The SUI model',
  LOG_DISTANCE: 'The log-distance model',
  LINKS_ONLY: 'A surveyed loss',
};

const VALIDITY_WORDS: Record<keyof Validity, [words: string, unit: string]> = {
  frequencyMHz: ['frequencies', 'MHz'],
  distanceM: ['distances', 'm'],
  stationHeightM: ['mast heights', 'm'],
  terminalHeightM: ['receiver heights', 'm'],
};

/** The link budget over a gain table. Solvers and checkers share this and ground distance, and nothing else. */
export class LinkModel {
  readonly noiseDbm: number;
  readonly gains: GainTable;
  readonly relief: Relief | null;
  readonly paths: Paths;
  readonly downlink: RateCurve;
  readonly uplink: RateCurve;
  private readonly radio: RadioParameters;

  /** For `terrainMemo`, see `terrainMemoFor`. */
  constructor(scenario: Scenario, terrainMemo?: SharedArrayBuffer, onWork?: () => void) {
    this.radio = scenario.parameters.radio;
    this.downlink = RateCurve.downlink(this.radio);
    this.uplink = RateCurve.uplink(this.radio);
    this.relief = scenario.terrain && new Relief(scenario.terrain, scenario.crs);
    this.paths = new Paths(
      scenario,
      this.relief && new TerrainLosses(scenario, this.relief, terrainMemo),
      onWork,
    );
    this.gains = new CachedGains(this.paths, scenario);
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

  /** Null with no terrain, outside it and on a void. */
  groundM(site: Site): number | null {
    const heightM = this.paths.endAt(site).ground?.groundM ?? NaN;
    return Number.isNaN(heightM) ? null : heightM;
  }

  /** Null if no height along the path is known. The next path overwrites it. */
  groundProfile(from: Site, to: Site): Profile | null {
    const [one, other] = [from, to].map((site) => this.paths.endAt(site).ground);
    return (one && other && this.relief?.profile(one, other, this.distanceM(from, to))) ?? null;
  }

  /** Before `terrainWeight`. */
  diffractionDb(sender: Site, receiver: Site): number {
    return this.paths.diffractionDb(
      this.paths.endAt(sender),
      this.paths.endAt(receiver),
      this.path(sender, receiver),
    );
  }

  /** Whether two masts see each other: as surveyed, or else with the Fresnel zone clear of the ground. */
  haveLineOfSight(one: Site, other: Site): boolean {
    const { paths } = this;
    // In a fixed order, so that rounding cannot give the two directions different answers.
    const [from, to] = (one.id < other.id ? [one, other] : [other, one]).map((site) => paths.endAt(site));
    const surveyed = this.link(one, other)?.lineOfSight;
    if (surveyed !== undefined || !paths.terrain || !from.ground || !to.ground) return surveyed ?? true;
    const [fromM, toM] = [from, to].map(({ site }) => paths.mastHeightM(site));
    return paths.terrain.isClear(from.ground, to.ground, paths.distanceM(from, to), fromM, toM);
  }

  /** From the sender's best sector, at a terminal that faces it. `usualDbm` is the power of a sender that has none of its own. */
  receivedDbm(sender: Site, receiver: Site, usualDbm: number): number {
    return this.receivedAtDbm(sender, receiver, sender.powerDbm ?? usualDbm);
  }

  /** The same at exactly this power. */
  receivedAtDbm(sender: Site, receiver: Site, powerDbm: number): number {
    const { gains } = this;
    const lossDb = gains.pathLossDb(sender, receiver) + gains.antennaLossDb(sender, receiver);
    const gainDb = gains.cellsOf(sender)[0].gainDb + this.paths.endAt(receiver).terminalGainDb;
    return powerDbm + gainDb - this.radio.shadowMarginDb - lossDb;
  }

  /** Linear. A station with a power of its own has a pilot that differs from the usual one by as much. */
  pilotSnr(station: Site, point: Site, pilotPowerDbm = this.radio.stationPowerDbm): number {
    const ownDb = (station.powerDbm ?? this.radio.stationPowerDbm) - this.radio.stationPowerDbm;
    return fromDb(this.receivedAtDbm(station, point, pilotPowerDbm + ownDb) - this.noiseDbm);
  }

  /** What turns a gain of the table into a linear SNR over the whole band. */
  snrPerGain(powerDbm: number): number {
    return fromDb(powerDbm + this.radio.antennaGainDb - this.radio.shadowMarginDb - this.noiseDbm);
  }

  /** Linear, over the whole band. */
  snr(sender: Site, receiver: Site, usualDbm: number): number {
    return fromDb(this.receivedDbm(sender, receiver, usualDbm) - this.noiseDbm);
  }

  /** Of the downlink in bit/s/Hz, for a linear SINR. It takes no account of `minSinrDb`. */
  efficiency(sinr: number): number {
    return this.downlink.efficiency(sinr);
  }

  /** What a customer gets with the whole band to itself. It is nothing below `minSinrDb`. */
  downlinkSpeedMbps(sinr: number): number {
    const { minSinrDb, bandwidthMHz } = this.radio;
    return minSinrDb !== null && sinr < fromDb(minSinrDb) ? 0 : bandwidthMHz * this.efficiency(sinr);
  }

  /** The uplink has the downlink's gains and losses, so its SNR is the downlink's times this. */
  uplinkPerDownlinkSnr(
    sender: Pick<Site, 'powerDbm'>,
    receiver: Site,
    usualDbm = this.radio.stationPowerDbm,
  ): number {
    const { radio } = this;
    const powerDb = terminalAt(receiver, radio).powerDbm - (sender.powerDbm ?? usualDbm);
    return fromDb(powerDb + radio.noiseDbmPerHz - radio.uplinkNoiseDbmPerHz);
  }

  /** With the whole band, for the uplink's linear SNR. */
  uplinkSpeedMbps(snr: number): number {
    return this.radio.bandwidthMHz * this.uplink.efficiency(snr);
  }

  /** One warning for each quantity that leaves the model's range on the pairs that a plan relies on. */
  validityWarnings(pairs: readonly (readonly [Site, Site])[]): PlanWarning[] {
    const { frequencyMHz, model } = this.radio.propagation;
    const paths = pairs
      .filter(([sender, receiver]) => this.link(sender, receiver)?.pathLossDb === undefined)
      .map(([sender, receiver]) => ({ frequencyMHz, ...this.path(sender, receiver) }));
    return (Object.keys(VALIDITY_WORDS) as (keyof Validity)[]).flatMap((quantity) => {
      const outside = paths.filter((path) => {
        const [least, most] = path.model.validity[quantity] ?? [-Infinity, Infinity];
        return path[quantity] < least || path[quantity] > most;
      });
      if (outside.length === 0) return [];
      const [words, unit] = VALIDITY_WORDS[quantity];
      const [least, most] = outside[0].model.validity[quantity] ?? [];
      const range = least === most ? `of ${least}` : `from ${least} to ${most}`;
      const message =
        `${MODEL_WORDS[model]} holds for ${words} ${range} ${unit}, but ${outside.length} of ${paths.length} radio paths ` +
        `in use are outside that, such as one at ${Number(outside[0][quantity].toFixed(1))} ${unit}.`;
      return [{ code: 'OUTSIDE_MODEL_RANGE', message }];
    });
  }
}
