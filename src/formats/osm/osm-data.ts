import type { Point } from '../../planning/geometry/crs.js';
import { assertWithin } from '../limits.js';

export type Tags = Record<string, string | undefined>;

const KEPT_KEYS = ['highway', 'building', 'amenity', 'shop', 'office', 'man_made', 'telecom'];
/** A Map holds at most 2²⁴ entries, so nodes are spread over several. */
const SHARDS = 4;

/** The parts of an extract that planning uses. Elements may come in any order, and ways may name missing nodes. */
export class OsmData {
  readonly taggedNodes: { id: number; point: Point; tags: Tags }[] = [];
  readonly ways: { id: number; nodeIds: number[]; tags: Tags }[] = [];
  /** Buildings drawn as relations, by the ways of their outlines. */
  readonly outlines: { id: number; wayIds: number[]; tags: Tags }[] = [];
  private readonly places = Array.from({ length: SHARDS }, () => new Map<number, number>());
  private readonly coordinates: number[] = [];
  private wayNodeCount = 0;

  constructor(private readonly fileName: string) {}

  addNode(id: number, longitude: number, latitude: number, tags: Tags): void {
    assertWithin('vertices', this.coordinates.length / 2 + 1, this.fileName);
    if (!(Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90) || !Number.isSafeInteger(id)) return;
    this.places[Math.abs(id) % SHARDS].set(id, this.coordinates.push(longitude, latitude) - 2);
    if (KEPT_KEYS.some((key) => tags[key])) this.taggedNodes.push({ id, point: [longitude, latitude], tags });
  }

  addWay(id: number, nodeIds: number[], tags: Tags): void {
    assertWithin('features', this.ways.push({ id, nodeIds, tags }), this.fileName);
    assertWithin('vertices', (this.wayNodeCount += nodeIds.length), this.fileName);
  }

  addRelation(id: number, outerWayIds: number[], tags: Tags): void {
    if (tags.building && tags.type === 'multipolygon') this.outlines.push({ id, wayIds: outerWayIds, tags });
  }

  /** The stretches of a way between its missing nodes. */
  runsOf(nodeIds: readonly number[]): Point[][] {
    const runs: Point[][] = [[]];
    for (const id of nodeIds) {
      const place = this.places[Math.abs(id) % SHARDS]?.get(id);
      if (place === undefined) runs.push([]);
      else runs[runs.length - 1].push([this.coordinates[place], this.coordinates[place + 1]]);
    }
    return runs.filter((run) => run.length > 1);
  }
}
