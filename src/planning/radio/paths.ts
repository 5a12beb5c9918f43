import { getOrAdd } from '../collections.js';
import { bearingDeg, compassAxes, groundOf, type Ground, type Position } from '../geometry/ground.js';
import type { Link, Site } from '../scenario/features.js';
import type { PropagationParameters, RadioParameters } from '../scenario/parameters/radio.js';
import type { Scenario } from '../scenario/scenario.js';
import type { PathLossModel, RadioPath } from './path-loss-model.js';
import { pathLossModel } from './propagation.js';
import { terminalGainDb } from './terminal.js';
import type { GroundedEnd, TerrainLosses } from './terrain-losses.js';

// The fitted formulas take the logarithm of a height.
const LOWEST_ANTENNA_M = 0.5;
/** Calibration's slope turns about this distance, and stops at the nearest. */
const [PIVOT_M, NEAREST_M] = [1000, 10];

export const decadesFromPivot = (distanceM: number): number =>
  Math.log10(Math.max(NEAREST_M, distanceM) / PIVOT_M);

export function mastHeightM(
  { heightM }: Site,
  propagation: PropagationParameters,
  model: PathLossModel,
): number {
  return Math.max(LOWEST_ANTENNA_M, heightM ?? propagation.stationHeightM ?? model.stationHeightM);
}

/** Ground above the receiver's counts as mast, within the model's range. A mast outside that is not moved further out. */
function effectiveHeightM(model: PathLossModel, mastHeightM: number, groundRiseM: number): number {
  const [lowestM, highestM] = model.validity.stationHeightM ?? [mastHeightM, mastHeightM];
  return Math.max(
    Math.min(lowestM, mastHeightM),
    Math.min(Math.max(highestM, mastHeightM), mastHeightM + groundRiseM),
  );
}

/** A site as one end of radio paths. */
export interface PathEnd {
  site: Site;
  position: Position;
  /** East and north. */
  axes: [Position, Position];
  /** The surveyed links, by the other end's id. */
  links: Map<string, Link> | undefined;
  /** Only with terrain. */
  ground: GroundedEnd | undefined;
  /** Of the paths that end here. */
  model: PathLossModel;
  /** What its terminal adds to a signal that it faces. */
  terminalGainDb: number;
}

/** Losses between two calls of `onWork`: a few milliseconds, or tens with terrain. */
const LOSSES_PER_CALL = 8192;

/** The geometry and the loss between sites: surveyed, or from the statistical model, calibration and terrain. */
export class Paths {
  private readonly surface: Ground;
  private readonly radio: RadioParameters;
  private readonly propagation: PropagationParameters;
  private readonly model: PathLossModel;
  private readonly modelsByEnvironment = new Map<string, PathLossModel>();
  private readonly ends = new WeakMap<Site, PathEnd>();
  private readonly surveyed = new Map<string, Map<string, Link>>();
  private lossCount = 0;

  constructor(
    scenario: Scenario,
    readonly terrain: TerrainLosses | null,
    private readonly onWork?: () => void,
  ) {
    this.surface = groundOf(scenario.crs);
    this.radio = scenario.parameters.radio;
    this.propagation = this.radio.propagation;
    this.model = pathLossModel(this.propagation);
    const linksOf = (id: string): Map<string, Link> =>
      getOrAdd(this.surveyed, id, () => new Map<string, Link>());
    for (const link of scenario.links) {
      linksOf(link.from).set(link.to, link);
      linksOf(link.to).set(link.from, link);
    }
  }

  endAt(site: Site): PathEnd {
    let end = this.ends.get(site);
    if (end) return end;
    const position = this.surface.position([site.x, site.y]);
    const [links, ground] = [this.surveyed.get(site.id), this.terrain?.endAt(site)];
    const { environment } = site;
    const model = environment
      ? getOrAdd(this.modelsByEnvironment, environment, () =>
          pathLossModel({ ...this.propagation, environment }),
        )
      : this.model;
    const axes = compassAxes(position);
    end = { site, position, axes, links, ground, model, terminalGainDb: terminalGainDb(site, this.radio) };
    this.ends.set(site, end);
    return end;
  }

  distanceM(one: PathEnd, other: PathEnd): number {
    return this.surface.distanceM(one.position, other.position);
  }

  mastHeightM(site: Site): number {
    return mastHeightM(site, this.propagation, this.model);
  }

  /** The bearing takes a third of the time, and only an antenna with a pattern needs it. */
  between(sender: PathEnd, receiver: PathEnd, hasBearing = true): RadioPath {
    const { propagation } = this;
    const { model } = receiver;
    const link = sender.links?.get(receiver.site.id);
    const mastHeightM = this.mastHeightM(sender.site);
    // An end with no known height counts as level with the other.
    const groundRiseM =
      sender.ground && receiver.ground ? sender.ground.groundM - receiver.ground.groundM || 0 : 0;
    return {
      from: sender.position,
      to: receiver.position,
      distanceM: this.distanceM(sender, receiver),
      bearingDeg: hasBearing ? bearingDeg(sender.position, sender.axes, receiver.position) : 0,
      mastHeightM,
      groundRiseM,
      stationHeightM: groundRiseM === 0 ? mastHeightM : effectiveHeightM(model, mastHeightM, groundRiseM),
      terminalHeightM: Math.max(
        LOWEST_ANTENNA_M,
        receiver.site.heightM ?? propagation.terminalHeightM ?? model.terminalHeightM,
      ),
      lineOfSight: link?.lineOfSight ?? propagation.lineOfSight,
      link,
      model,
    };
  }

  /** The statistical model, calibrated. */
  levelLossDb(path: RadioPath): number {
    const { offsetDb, slopeDbPerDecade } = this.propagation;
    const lossDb = path.model.lossDb(path);
    if (offsetDb === 0 && slopeDbPerDecade === 0) return lossDb;
    return Math.max(0, lossDb + offsetDb + slopeDbPerDecade * decadesFromPivot(path.distanceM));
  }

  /** Before `terrainWeight`. A surveyed loss or line of sight leaves none. */
  diffractionDb(sender: PathEnd, receiver: PathEnd, path: RadioPath): number {
    if (!this.terrain || !sender.ground || !receiver.ground) return 0;
    const isSurveyed = path.link?.pathLossDb !== undefined || path.link?.lineOfSight === true;
    return isSurveyed ? 0 : this.terrain.lossDb(sender.ground, receiver.ground, path);
  }

  /** Infinity where there is no signal. */
  lossDb(sender: PathEnd, receiver: PathEnd, path: RadioPath): number {
    if (++this.lossCount % LOSSES_PER_CALL === 0) this.onWork?.();
    if (path.link?.pathLossDb !== undefined) return path.link.pathLossDb;
    const levelDb = this.levelLossDb(path);
    const { terrainWeight } = this.propagation;
    return levelDb === Infinity || terrainWeight === 0
      ? levelDb
      : levelDb + terrainWeight * this.diffractionDb(sender, receiver, path);
  }

  /** No unsurveyed path of this length or more, between antennas of these heights, loses less, whatever the ground. */
  leastLossDb(sender: PathEnd, receiver: PathEnd, distanceM: number): number {
    const path = { ...this.between({ ...sender, links: undefined }, receiver), distanceM };
    const risesM = this.terrain ? [-Infinity, 0, Infinity] : [0];
    const lossAt = (groundRiseM: number): number =>
      this.levelLossDb({
        ...path,
        groundRiseM,
        stationHeightM: effectiveHeightM(path.model, path.mastHeightM, groundRiseM),
      });
    return Math.min(...risesM.map(lossAt));
  }
}
