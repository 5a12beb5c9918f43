import { getOrAdd } from '../collections.js';
import { bearingDeg, compassAxes, groundOf, type Ground, type Position } from '../geometry/ground.js';
import type { Link, Site } from '../scenario/features.js';
import type { PropagationParameters } from '../scenario/parameters/radio.js';
import type { Scenario } from '../scenario/scenario.js';
import type { PathLossModel, RadioPath } from './path-loss-model.js';

// The fitted formulas take the logarithm of a height.
const LOWEST_ANTENNA_M = 0.5;

/** A site as one end of radio paths. */
export interface PathEnd {
  site: Site;
  position: Position;
  /** East and north. */
  axes: [Position, Position];
  /** The surveyed links, by the other end's id. */
  links: Map<string, Link> | undefined;
}

/** The geometry between sites, and what was surveyed of it. */
export class Paths {
  private readonly ground: Ground;
  private readonly propagation: PropagationParameters;
  private readonly ends = new Map<Site, PathEnd>();
  private readonly surveyed = new Map<string, Map<string, Link>>();

  constructor(
    scenario: Scenario,
    private readonly usualHeights: Pick<PathLossModel, 'stationHeightM' | 'terminalHeightM'>,
  ) {
    this.ground = groundOf(scenario.crs);
    this.propagation = scenario.parameters.radio.propagation;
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
    const position = this.ground.position([site.x, site.y]);
    end = { site, position, axes: compassAxes(position), links: this.surveyed.get(site.id) };
    this.ends.set(site, end);
    return end;
  }

  distanceM(one: PathEnd, other: PathEnd): number {
    return this.ground.distanceM(one.position, other.position);
  }

  /** A path of another length between antennas of these heights. */
  unsurveyed(sender: PathEnd, receiver: PathEnd, distanceM: number): RadioPath {
    return { ...this.between({ ...sender, links: undefined }, receiver), distanceM };
  }

  between(sender: PathEnd, receiver: PathEnd): RadioPath {
    const { propagation, usualHeights } = this;
    const link = sender.links?.get(receiver.site.id);
    return {
      from: sender.position,
      to: receiver.position,
      distanceM: this.distanceM(sender, receiver),
      bearingDeg: bearingDeg(sender.position, sender.axes, receiver.position),
      stationHeightM: Math.max(
        LOWEST_ANTENNA_M,
        sender.site.heightM ?? propagation.stationHeightM ?? usualHeights.stationHeightM,
      ),
      terminalHeightM: Math.max(
        LOWEST_ANTENNA_M,
        receiver.site.heightM ?? propagation.terminalHeightM ?? usualHeights.terminalHeightM,
      ),
      lineOfSight: link?.lineOfSight ?? propagation.lineOfSight,
      surveyedLossDb: link?.pathLossDb,
    };
  }
}
