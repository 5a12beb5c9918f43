/** Union-find over the integers below a count. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, item) => item);
  }

  find(item: number): number {
    const { parent } = this;
    let at = item;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  }

  join(one: number, other: number): void {
    this.parent[this.find(one)] = this.find(other);
  }
}
