// Where stations and demands lie, for searches that go by nearness.
import Flatbush from 'flatbush';
import { maxOf, minOf, sortedBy, sumOf } from '../../collections.js';
import { dot, flatAxes, groundOf } from '../../geometry/ground.js';
import type { Site } from '../../scenario/features.js';

/** Where candidates are dense, this reaches about as far as the next built station. */
const NEIGHBOURS = 24;

/** On a flat map. */
export type Place = [eastM: number, northM: number];

export function placesOf(sites: readonly Site[], crs: string): Place[] {
  const ground = groundOf(crs);
  const positions = sites.map(({ x, y }) => ground.position([x, y]));
  if (positions.length === 0) return [];
  const [east, north] = flatAxes(positions[0]);
  return positions.map((position) => [dot(position, east), dot(position, north)]);
}

/** Returns a look-up of the `count` places nearest to a point, as positions in the list, nearest first. */
export function nearestFinder(places: readonly Place[]): (to: Place, count: number) => number[] {
  if (places.length === 0) return () => [];
  const index = new Flatbush(places.length);
  for (const place of places) index.add(...place);
  index.finish();
  return (to, count) => index.neighbors(...to, count);
}

/** For each station, the others that are likeliest to take its place, nearest first. */
export function nearestStations(places: readonly Place[]): number[][] {
  const nearest = nearestFinder(places);
  return places.map((place, station) => nearest(place, NEIGHBOURS + 1).filter((other) => other !== station));
}

/** Divides items into at most `count` compact groups of about equal weight, by cuts across the longer side. */
export function bisected<Item extends { place: Place; weight: number }>(
  items: Item[],
  count: number,
): Item[][] {
  const weighty = items.filter(({ weight }) => weight > 0);
  if (count <= 1 || weighty.length < 2) return [items];
  const extent = (axis: number): number =>
    maxOf(weighty, ({ place }) => place[axis]) - minOf(weighty, ({ place }) => place[axis]);
  const axis = extent(0) >= extent(1) ? 0 : 1;
  const ordered = sortedBy(items, ({ place }) => place[axis]);
  const lowCount = count >> 1;
  const total = sumOf(ordered, ({ weight }) => weight);
  let below = 0;
  const misses = ordered.map(({ weight }) => {
    below += weight;
    return below > 0 && below < total ? Math.abs(below - (total * lowCount) / count) : Infinity;
  });
  // Items of no weight lie between equal cuts, and go half to each side.
  const least = minOf(misses, Number);
  const cut = 1 + ((misses.indexOf(least) + misses.lastIndexOf(least) + 1) >> 1);
  return [...bisected(ordered.slice(0, cut), lowCount), ...bisected(ordered.slice(cut), count - lowCount)];
}
