/** Rows of a sparse table of signals. Row r is the entries from `first[r]` up to `first[r + 1] - 1`. */
export interface SparseRows {
  first: Int32Array;
  index: Int32Array;
  /** Linear, at full power. */
  snr: Float64Array;
}

export function transposed(rows: SparseRows, columnCount: number): SparseRows {
  const first = new Int32Array(columnCount + 1);
  for (const column of rows.index) first[column + 1]++;
  for (let column = 0; column < columnCount; column++) first[column + 1] += first[column];
  const next = first.slice();
  const [index, snr] = [new Int32Array(rows.index.length), new Float64Array(rows.index.length)];
  for (let row = 0; row + 1 < rows.first.length; row++) {
    for (let entry = rows.first[row]; entry < rows.first[row + 1]; entry++) {
      const slot = next[rows.index[entry]]++;
      index[slot] = row;
      snr[slot] = rows.snr[entry];
    }
  }
  return { first, index, snr };
}

/** The entry of a column in a row whose columns rise, or -1. */
export function entryOf({ first, index }: SparseRows, row: number, column: number): number {
  let [low, high] = [first[row], first[row + 1]];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (index[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low < first[row + 1] && index[low] === column ? low : -1;
}
