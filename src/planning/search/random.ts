/** A seeded generator (SplitMix32): the same seed gives the same numbers on every machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed ^ 0x5bd1e995, 0x85ebca6b);
  }

  /** In [0, 1). */
  next(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  between(least: number, most: number): number {
    return least + this.next() * (most - least);
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** Mostly one of the first items, for lists that start with the nearest. */
  pickEarly<T>(items: ArrayLike<T>): T {
    return items[Math.floor(this.next() * this.next() * items.length)];
  }

  /** How much worse a move may be and still pass the Metropolis test. */
  allowance(temperature: number): number {
    return -temperature * Math.log(1 - this.next());
  }

  shuffle<T>(items: T[]): T[] {
    for (let index = items.length - 1; index > 0; index--) {
      const other = this.below(index + 1);
      [items[index], items[other]] = [items[other], items[index]];
    }
    return items;
  }

  /** A generator of its own, so that one part's use of numbers does not shift another's. */
  fork(): Random {
    return new Random(this.below(2 ** 31));
  }
}
