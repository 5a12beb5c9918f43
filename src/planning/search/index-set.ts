/** A set of whole numbers below a limit that is cheap to fill and to empty. */
export class IndexSet {
  readonly items: Int32Array;
  length = 0;
  private readonly has: Uint8Array;

  constructor(limit: number) {
    this.items = new Int32Array(limit);
    this.has = new Uint8Array(limit);
  }

  add(index: number): void {
    if (this.has[index]) return;
    this.has[index] = 1;
    this.items[this.length++] = index;
  }

  clear(): void {
    while (this.length > 0) this.has[this.items[--this.length]] = 0;
  }
}
