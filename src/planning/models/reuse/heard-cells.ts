import { clamp } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Site } from '../../scenario/features.js';

/** The losses of this many pairs of a station and a demand take about two seconds. */
const MOST_PAIRS = 1_400_000;

/** Rows of a sparse table. Row r is the entries from `first[r]` up to `first[r + 1] - 1`. */
export interface SparseRows {
  first: Int32Array;
  index: Int32Array;
  /** Linear, at full power. */
  snr: Float64Array;
}

export interface HeardCells {
  /** By demand: its strongest cells, strongest first. */
  heard: SparseRows;
  /** By cell: the demands that list it, in their order. */
  hearers: SparseRows;
  /** By demand: no cell outside its list is stronger than this. */
  unlistedSnr: Float64Array;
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

/** Lists up to `listed` cells for each demand above zero, so time and memory grow only with the demands. */
export function heardCells(
  scenario: Instance,
  stations: readonly Site[],
  firstCell: Int32Array,
  listed: number,
): HeardCells {
  const { demands, linkModel, parameters } = scenario;
  const cellCount = firstCell[stations.length];
  const snrPerGain = linkModel.snrPerGain(parameters.radio.stationPowerDbm);
  // With sectors, a third as many stations would fill a list.
  const nearCount = Math.ceil(
    clamp(MOST_PAIRS / demands.length, (listed * stations.length) / cellCount || 0, listed),
  );
  const room = demands.length * Math.min(listed, cellCount);
  const [first, index, snr] = [
    new Int32Array(demands.length + 1),
    new Int32Array(room),
    new Float64Array(room),
  ];
  const [unlistedSnr, snrOf] = [new Float64Array(demands.length), new Float64Array(cellCount)];
  demands.forEach((site, demand) => {
    first[demand + 1] = first[demand];
    if (!site.demandMbps) return;
    const cells: number[] = [];
    const mostGain = linkModel.gains.around(stations, site, nearCount, (station, sector, gain) => {
      snrOf[firstCell[station] + sector] = snrPerGain * gain;
      if (gain > 0) cells.push(firstCell[station] + sector);
    });
    cells.sort((one, other) => snrOf[other] - snrOf[one] || one - other);
    unlistedSnr[demand] = Math.max(snrPerGain * mostGain, cells.length > listed ? snrOf[cells[listed]] : 0);
    for (const cell of cells.slice(0, listed)) {
      index[first[demand + 1]] = cell;
      snr[first[demand + 1]++] = snrOf[cell];
    }
  });
  const heard = {
    first,
    index: index.subarray(0, first[demands.length]),
    snr: snr.subarray(0, first[demands.length]),
  };
  return { heard, hearers: transposed(heard, cellCount), unlistedSnr };
}
