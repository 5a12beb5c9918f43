export function range(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

export function sumOf<T>(items: Iterable<T>, value: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += value(item);
  return sum;
}

/** Infinity for no items. Unlike `Math.min(...)`, it takes any number of them. */
export function minOf<T>(items: Iterable<T>, value: (item: T) => number): number {
  let least = Infinity;
  for (const item of items) least = Math.min(least, value(item));
  return least;
}

/** -Infinity for no items. */
export function maxOf<T>(items: Iterable<T>, value: (item: T) => number): number {
  return -minOf(items, (item) => -value(item));
}

/** A copy in rising order of `key`. Equal items keep their order. */
export function sortedBy<T>(items: Iterable<T>, key: (item: T) => number): T[] {
  return Array.from(items, (item) => ({ item, key: key(item) }))
    .sort((one, other) => (one.key === other.key ? 0 : one.key - other.key))
    .map(({ item }) => item);
}

export function getOrAdd<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) getOrAdd(groups, key(item), () => []).push(item);
  return groups;
}

/** Removes one occurrence, without keeping the order. */
export function removeFrom<T>(items: T[], item: T): void {
  items[items.indexOf(item)] = items[items.length - 1];
  items.pop();
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The same for the same numbers in any order. */
export function keyOf(numbers: Iterable<number>): string {
  return sortedBy(numbers, Number).join();
}
