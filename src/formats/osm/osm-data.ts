import type { Point } from '../../planning/geometry/crs.js';
import type { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { unreadable } from '../source.js';
import { addressesOf, landUseOf, type Tags } from './tags.js';

export type { Tags };

/** A node's id, or its place where the way carries that itself. */
export type Vertex = number | Point;

export interface Member {
  wayId: number;
  isInner: boolean;
  /** Empty unless the relation carries them itself. */
  vertices: Vertex[];
}

export function historyRefused(fileName: string): InputError {
  return unreadable(
    fileName,
    'holds the history of OpenStreetMap (HistoricalInformation), with what was deleted. Give an extract of one date, as `osmium time-filter` makes.',
  );
}

export const isWaterArea = ({ natural, waterway, landuse }: Tags): boolean =>
  natural === 'water' || waterway === 'riverbank' || landuse === 'reservoir';

const KEPT_KEYS = ['highway', 'building', 'amenity', 'shop', 'office', 'man_made', 'telecom'];
/** A Map holds at most 2²⁴ entries, so nodes are spread over several. */
const SHARDS = 4;

/** The parts of an extract that planning uses. Elements may come in any order, and ways may name missing nodes. */
export class OsmData {
  readonly taggedNodes: { id: number; point: Point; tags: Tags }[] = [];
  readonly addressNodes: { point: Point; addresses: string[] }[] = [];
  readonly ways: { id: number; vertices: Vertex[]; tags: Tags }[] = [];
  /** Buildings drawn as relations, by the ways of their outlines. */
  readonly outlines: { id: number; members: Member[]; tags: Tags }[] = [];
  readonly waters: OsmData['outlines'] = [];
  readonly lands: OsmData['outlines'] = [];
  private readonly places = Array.from({ length: SHARDS }, () => new Map<number, number>());
  private readonly coordinates: number[] = [];
  private wayNodeCount = 0;

  constructor(private readonly fileName: string) {}

  addNode(id: number, longitude: number, latitude: number, tags: Tags): void {
    assertWithin('vertices', this.coordinates.length / 2 + 1, this.fileName);
    if (!(Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90) || !Number.isSafeInteger(id)) return;
    this.places[Math.abs(id) % SHARDS].set(id, this.coordinates.push(longitude, latitude) - 2);
    if (KEPT_KEYS.some((key) => tags[key])) this.taggedNodes.push({ id, point: [longitude, latitude], tags });
    if (tags['addr:housenumber'])
      this.addressNodes.push({ point: [longitude, latitude], addresses: addressesOf(tags) });
  }

  addWay(id: number, vertices: Vertex[], tags: Tags): void {
    assertWithin('features', this.ways.push({ id, vertices, tags }), this.fileName);
    assertWithin('vertices', (this.wayNodeCount += vertices.length), this.fileName);
  }

  addRelation(id: number, members: Member[], tags: Tags): void {
    if (tags.type !== 'multipolygon') return;
    if (tags.building) this.outlines.push({ id, members, tags });
    else if (isWaterArea(tags)) this.waters.push({ id, members, tags });
    else if (landUseOf(tags)) this.lands.push({ id, members, tags });
  }

  /** Overpass ends an answer that ran out of time or memory with a remark, and no other sign. */
  heedRemark(remark: string): void {
    if (/error/i.test(remark))
      throw unreadable(
        this.fileName,
        `is an Overpass answer that was cut short: ${remark.trim().slice(0, 200)}`,
      );
  }

  private pointOf(vertex: Vertex): Point | undefined {
    if (typeof vertex !== 'number')
      return Math.abs(vertex[0]) <= 180 && Math.abs(vertex[1]) <= 90 ? vertex : undefined;
    const place = this.places[Math.abs(vertex) % SHARDS]?.get(vertex);
    return place === undefined ? undefined : [this.coordinates[place], this.coordinates[place + 1]];
  }

  /** Streets and buildings with a node that is missing, or has no valid position. */
  incompleteWays(): OsmData['ways'] {
    return this.ways.filter(
      ({ tags, vertices }) =>
        (tags.highway ?? tags.building) && vertices.some((vertex) => !this.pointOf(vertex)),
    );
  }

  /** The stretches of a way between its missing nodes. */
  runsOf(vertices: readonly Vertex[]): Point[][] {
    const runs: Point[][] = [[]];
    for (const vertex of vertices) {
      const point = this.pointOf(vertex);
      if (point) runs[runs.length - 1].push(point);
      else runs.push([]);
    }
    return runs.filter((run) => run.length > 1);
  }
}
