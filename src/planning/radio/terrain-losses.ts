import { range } from '../collections.js';
import type { Site } from '../scenario/features.js';
import type { Mast } from '../scenario/parameters/aiming.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Profile, Relief, Spot } from '../terrain/relief.js';
import {
  bulgeM,
  diffractionDb,
  EFFECTIVE_RADIUS_KM,
  flatDiffractionDb,
  fresnelRadiusM,
  type Medium,
} from './diffraction.js';
import type { RadioPath } from './path-loss-model.js';

/** 400 MB, of which the system supplies only the pages that are written to. */
const MOST_KEPT_PAIRS = 100_000_000;
/** Below this, a difference from level ground is rounding, so level ground changes no result by even a bit. */
const LEAST_LOSS_DB = 1e-6;
/** Shorter paths have no ground between their ends to speak of. */
const SHORTEST_PATH_M = 1;
/** The share of the first Fresnel zone that a link needs clear to lose nothing. */
export const FRESNEL_SHARE = 0.6;

const SENDING_ROLES = ['STATION', 'RELAY', 'BASE'];
export const canSend = ({ roles }: Pick<Site, 'roles'>): boolean =>
  roles.some((role) => SENDING_ROLES.includes(role));

/**
 * Room for the terrain loss from each of a scenario's senders, at its own height and on each of the `masts`, to each
 * of its sites. Solves of one version, in any threads, may share it: whichever needs a loss first writes it, and all would write the same.
 */
export function terrainMemoFor(
  { sites }: Pick<Scenario, 'sites'>,
  masts: readonly Mast[] = [],
): SharedArrayBuffer {
  const pairs = sites.filter(canSend).length * (1 + masts.length) * sites.length;
  return new SharedArrayBuffer(pairs > MOST_KEPT_PAIRS ? 0 : Float32Array.BYTES_PER_ELEMENT * pairs);
}

/** A site on the ground, with its places in the memo; -1 where it has none. */
export interface GroundedEnd extends Spot {
  row: number;
  column: number;
}

/** The least clearance of the ray over the ground, in radii of the first Fresnel zone. Negative if it is blocked. */
export function leastClearance(
  { count, distanceKm, groundM }: Profile,
  fromM: number,
  toM: number,
  frequencyGHz: number,
): number {
  const lengthKm = distanceKm[count - 1];
  const [startM, endM] = [groundM[0] + fromM, groundM[count - 1] + toM];
  const clearances = range(count - 2, 1).map((at) => {
    const x = distanceKm[at];
    const aboveM = startM + ((endM - startM) * x) / lengthKm - groundM[at] - bulgeM(x, lengthKm);
    return aboveM / fresnelRadiusM(x, lengthKm, frequencyGHz);
  });
  return Math.min(...clearances);
}

/** What the ground's shape adds to a path's loss. */
export class TerrainLosses {
  private readonly medium: Medium;
  /** The loss in dB plus 1, so that 0 can mean "not worked out". */
  private readonly memo: Float32Array;
  private readonly masts: readonly Mast[];
  /** By id, so that a site on a mast of another height is found too. */
  private readonly senderOf: Map<string, number>;
  private readonly columnOf: Map<Site, number>;

  /** `memo` must come from `terrainMemoFor` with the same sites and masts. */
  constructor(
    scenario: Scenario,
    readonly relief: Relief,
    memo = terrainMemoFor(scenario, scenario.parameters.wcn.masts),
  ) {
    const frequencyGHz = scenario.parameters.radio.propagation.frequencyMHz / 1000;
    this.medium = { frequencyGHz, earthRadiusKm: EFFECTIVE_RADIUS_KM, isVertical: true, seaShare: 0 };
    this.memo = new Float32Array(memo);
    const sites = this.memo.length > 0 ? scenario.sites : [];
    this.masts = scenario.parameters.wcn.masts;
    this.senderOf = new Map(sites.filter(canSend).map(({ id }, sender) => [id, sender]));
    this.columnOf = new Map(sites.map((site, column) => [site, column]));
  }

  endAt(site: Site): GroundedEnd {
    const { masts, senderOf, columnOf } = this;
    const sender = senderOf.get(site.id);
    const mast = 1 + masts.findIndex(({ heightM }) => heightM === site.heightM);
    return {
      ...this.relief.spotAt([site.x, site.y]),
      row: sender === undefined ? -1 : (mast * senderOf.size + sender) * columnOf.size,
      // A station that is built on a mast has another height as a receiver too, in a later solve with the same memo.
      column: masts.length > 0 && sender !== undefined ? -1 : (columnOf.get(site) ?? -1),
    };
  }

  /** Diffraction over the ground, less that over level ground. It is rounded as the memo rounds, kept or not. */
  lossDb(from: GroundedEnd, to: GroundedEnd, path: RadioPath): number {
    const slot = from.row < 0 || to.column < 0 ? -1 : from.row + to.column;
    if (slot >= 0 && this.memo[slot] > 0) return this.memo[slot] - 1;
    const profile = path.distanceM < SHORTEST_PATH_M ? null : this.relief.profile(from, to, path.distanceM);
    const overDb = profile ? diffractionDb(profile, path.mastHeightM, path.terminalHeightM, this.medium) : 0;
    const lossDb =
      profile && overDb > 0
        ? overDb - flatDiffractionDb(profile, path.mastHeightM, path.terminalHeightM, this.medium)
        : 0;
    const kept = Math.fround(1 + (lossDb > LEAST_LOSS_DB ? lossDb : 0));
    if (slot >= 0) this.memo[slot] = kept;
    return kept - 1;
  }

  /** Whether the Fresnel zone between two antennas is clear enough, or at least as clear as over level ground. */
  isClear(from: Spot, to: Spot, distanceM: number, fromM: number, toM: number): boolean {
    const profile = distanceM < SHORTEST_PATH_M ? null : this.relief.profile(from, to, distanceM);
    if (!profile) return true;
    const clearanceOver = (ground: Profile): number =>
      leastClearance(ground, fromM, toM, this.medium.frequencyGHz);
    const level = { ...profile, groundM: new Float64Array(profile.count) };
    return clearanceOver(profile) >= Math.min(FRESNEL_SHARE, clearanceOver(level)) - 1e-9;
  }
}
