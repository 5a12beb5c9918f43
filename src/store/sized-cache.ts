import { LRUCache } from 'lru-cache';

export interface Sized<Value> {
  value: Value;
  bytes: number;
}

/** Keeps recent values that never change. Those who ask for one key at the same time share one load. */
export class SizedCache {
  private readonly entries: LRUCache<string, Sized<unknown>, () => Promise<Sized<unknown>>>;

  constructor(mostBytes: number, mostEntries: number) {
    this.entries = new LRUCache({
      max: mostEntries,
      maxSize: mostBytes,
      sizeCalculation: ({ bytes }) => bytes + 1,
      ignoreFetchAbort: true,
      fetchMethod: (_key, _stale, { context }) => context(),
    });
  }

  async get<Value>(key: string, load: () => Promise<Sized<Value>>): Promise<Value> {
    return (await this.entries.forceFetch(key, { context: load })).value as Value;
  }
}
