import { clamp } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Site } from '../../scenario/features.js';
import { transposed, type SparseRows } from '../../search/sparse-rows.js';

/** The losses of this many pairs of a station and a demand take about two seconds. */
export const MOST_PAIRS = 1_400_000;

export interface HeardCells {
  /** By demand: its strongest cells, strongest first. */
  heard: SparseRows;
  /** By cell: the demands that list it, in their order. */
  hearers: SparseRows;
  /** By demand: no cell outside its list is stronger than this. */
  unlistedSnr: Float64Array;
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
  const first = new Int32Array(demands.length + 1);
  const index = new Int32Array(room);
  const snr = new Float64Array(room);
  const unlistedSnr = new Float64Array(demands.length);
  const snrOf = new Float64Array(cellCount);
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
