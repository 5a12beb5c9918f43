import Flatbush from 'flatbush';
import { dot, type Position } from '../geometry/ground.js';
import type { PathEnd } from './paths.js';

/** A list of senders, indexed so that a receiver can find the few that matter to it. */
export class NearestSenders {
  /** One sender for each antenna height, power and gain. */
  readonly ofEachKind: PathEnd[];
  private readonly indexOfId: Map<string, number>;
  private readonly index: Flatbush | null = null;

  constructor(readonly ends: readonly PathEnd[]) {
    const kindOf = ({ site }: PathEnd): string =>
      [site.heightM, site.powerDbm, site.antenna?.gainDb, site.antenna?.pattern].join();
    this.ofEachKind = [...new Map(ends.map((end) => [kindOf(end), end])).values()];
    this.indexOfId = new Map(ends.map(({ site }, index) => [site.id, index]));
    if (ends.length === 0) return;
    this.index = new Flatbush(ends.length);
    for (const { position } of ends) this.index.add(...this.flat(position));
    this.index.finish();
  }

  /** The `count` nearest and all with a surveyed link, as positions in the list. No other is within `beyondM`. */
  around(receiver: PathEnd, count: number): { senders: number[]; beyondM: number } {
    if (!this.index || count >= this.ends.length)
      return { senders: [...this.ends.keys()], beyondM: Infinity };
    const [x, y] = this.flat(receiver.position);
    const nearest = this.index.neighbors(x, y, count + 1);
    // Flattening shortens distances, if anything.
    const [nextX, nextY] = this.flat(this.ends[nearest.pop() as number].position);
    const linked = [...(receiver.links?.keys() ?? [])].flatMap((id) => this.indexOfId.get(id) ?? []);
    return { senders: [...new Set([...nearest, ...linked])], beyondM: Math.hypot(nextX - x, nextY - y) };
  }

  private flat(position: Position): [number, number] {
    const [east, north] = this.ends[0].axes;
    return [dot(position, east), dot(position, north)];
  }
}
