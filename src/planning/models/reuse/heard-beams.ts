// The demands' lists where antennas or terminals turn. A list holds whole stations, and each cell's ceiling: the most
// that any setup gives the demand. Bounds rest on the ceilings, and the search works out the true signals from the beams.
import { clamp, range, sortedBy } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Cell } from '../../radio/antenna.js';
import type { Site } from '../../scenario/features.js';
import { transposed, type SparseRows } from '../../search/sparse-rows.js';
import type { SetupChoice } from '../stations/setups.js';
import { BeamSurvey, bestCaseOf, ceilingAt, type Beams } from './beams.js';
import { MOST_PAIRS, type HeardCells } from './heard-cells.js';

/** Puts each row's strongest entry first. */
function sortRows({ first, index, snr }: SparseRows): void {
  for (let row = 0; row + 1 < first.length; row++) {
    const [cells, snrs] = [index.slice(first[row], first[row + 1]), snr.slice(first[row], first[row + 1])];
    sortedBy(range(cells.length), (at) => -snrs[at]).forEach((at, rank) => {
      index[first[row] + rank] = cells[at];
      snr[first[row] + rank] = snrs[at];
    });
  }
}

/** `beams` and `choices` are by station, and `cells` has those of each station in turn. */
export function listsOfBeams(
  beams: readonly Beams[],
  choices: readonly SetupChoice[],
  cells: readonly Cell[],
  demandCount: number,
): Pick<HeardCells, 'heard' | 'hearers'> {
  const stationOf = choices.flatMap(({ mostSectors }, station) => range(mostSectors).map(() => station));
  const first = new Int32Array(cells.length + 1);
  stationOf.forEach((station, cell) => (first[cell + 1] = first[cell] + beams[station].receivers.length));
  const hearers = {
    first,
    index: new Int32Array(first[cells.length]),
    snr: new Float64Array(first[cells.length]),
  };
  stationOf.forEach((station, cell) => {
    const bestCase = bestCaseOf(cells[cell], choices[station], cells[cell].sector);
    hearers.index.set(beams[station].receivers, first[cell]);
    for (let at = 0; at < beams[station].receivers.length; at++)
      hearers.snr[first[cell] + at] = ceilingAt(beams[station], bestCase, at);
  });
  const heard = transposed(hearers, demandCount);
  sortRows(heard);
  return { heard, hearers };
}

/** Lists up to `listed` stations for each demand above zero. */
export function heardBeams(
  scenario: Instance,
  stations: readonly Site[],
  choices: readonly SetupChoice[],
  cells: readonly Cell[],
  listed: number,
): HeardCells & { beams: Beams[] } {
  const { demands, linkModel, parameters } = scenario;
  const survey = new BeamSurvey(
    scenario,
    stations,
    choices,
    linkModel.snrPerGain(parameters.radio.stationPowerDbm),
  );
  const nearCount = Math.ceil(clamp(MOST_PAIRS / demands.length / survey.mastCount, listed, 2 * listed));
  const strongest = new Float64Array(stations.length);
  const unlistedSnr = Float64Array.from(demands, (site, demand) => {
    if (!site.demandMbps) return 0;
    const { near, mostSnr } = survey.listen(site, nearCount);
    for (const station of near) strongest[station] = Math.max(...survey.ceilings(station));
    const ranked = sortedBy(
      near.filter((station) => strongest[station] > 0),
      (station) => -strongest[station],
    );
    for (const station of ranked.slice(0, listed)) survey.keep(station, demand);
    return Math.max(mostSnr, ranked.length > listed ? strongest[ranked[listed]] : 0);
  });
  const beams = survey.beams();
  return { ...listsOfBeams(beams, choices, cells, demands.length), unlistedSnr, beams };
}
