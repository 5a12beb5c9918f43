// Problems with reuse as plain data for another thread: a whole town, or a part of a large area.
//
// A part has its own candidates, the built stations around them, which stay, and the demands of both. All other cells
// keep their loads, so what a demand hears of them joins its noise: with N that noise, each SNR becomes snr / N.
// That is close and not exact, so the parts' results are fitted again as a whole.
import { range, sumOf } from '../../../collections.js';
import { Coverage } from '../../stations/coverage.js';
import type { SearchArea } from '../../stations/radio-model.js';
import { COVERED, type SiteChoice } from '../../stations/site-choice.js';
import { leftOutMbps, type Assignment } from '../exact/exact-loads.js';
import { transposed, type SparseRows } from '../../../search/sparse-rows.js';
import { cellsOf, totalMbps, type ReuseProblem } from '../reuse-problem.js';
import { CellLoads, OFFERS } from '../search/cell-loads.js';

/** Pairs of a cell and a demand whose exact gains are sent to a thread: 32 MB. Above it, the lists stand for them. */
const MOST_SENT_GAINS = 4_000_000;
/** Of all traffic: what the parts keep in hand for the fit of the whole, which leaves out about this much more. */
const SEAM_SHARE = 0.0012;

export interface ReuseArea {
  kind: 'REUSE';
  problem: Omit<ReuseProblem, 'gainsOf'>;
  /** By cell. Null if a cell reaches only the demands that list it. */
  gains: Float64Array[] | null;
  start: Assignment;
  isStartValid: boolean;
}

export function problemOfArea({ problem, gains }: ReuseArea): ReuseProblem {
  const { first, index, snr } = problem.hearers;
  const rows = gains ?? [];
  const listedGains = (cell: number): Float64Array => {
    const row = new Float64Array(problem.demandMbps.length);
    for (let entry = first[cell]; entry < first[cell + 1]; entry++)
      row[index[entry]] = snr[entry] / problem.snrPerGain;
    return row;
  };
  return { ...problem, gainsOf: (cell) => (rows[cell] ??= listedGains(cell)) };
}

export function wholeArea(
  whole: ReuseProblem,
  start: Assignment,
  isStartValid: boolean,
): SearchArea<Assignment, ReuseArea> {
  const { gainsOf, ...problem } = whole;
  const stations = range(problem.stations.length);
  if (problem.cells.length * problem.demandMbps.length > MOST_SENT_GAINS) {
    const [area] = partAreas(whole, start, [stations]);
    return { ...area, data: { ...area.data, isStartValid } };
  }
  const gains = range(problem.cells.length).map((cell) => gainsOf(cell));
  return {
    stations,
    data: { kind: 'REUSE', problem, gains, start, isStartValid },
    merged: (_into, found: Assignment) => found,
  };
}

/** The demand's strongest open cells. */
function offersOf(loads: CellLoads, demand: number): number[] {
  const cells: number[] = [];
  for (let rank = 0; rank < OFFERS && loads.offer(demand, rank) >= 0; rank++)
    cells.push(loads.problem.heard.index[loads.offer(demand, rank)]);
  return cells;
}

/** The part's stations with the built ones that its demands could turn to, and the demands of them all. */
function reachOf(
  loads: CellLoads,
  { serving }: Assignment,
  part: readonly number[],
): { stations: number[]; demands: number[] } {
  const { demands, stationOf, heard } = loads.problem;
  const isAt = (stations: ReadonlySet<number>, demand: number): boolean =>
    [...serving[demand], ...offersOf(loads, demand).slice(0, 1)].some((cell) =>
      stations.has(stationOf[cell]),
    );
  const own = new Set(part);
  const isNearest = (demand: number): boolean =>
    heard.first[demand] < heard.first[demand + 1] && own.has(stationOf[heard.index[heard.first[demand]]]);
  const inner = new Set(demands.filter((demand) => isNearest(demand) || isAt(own, demand)));
  const offered = [...inner].flatMap((demand) => [...serving[demand], ...offersOf(loads, demand)]);
  const stations = new Set([...part, ...offered.map((cell) => stationOf[cell])]);
  return {
    stations: [...stations],
    demands: demands.filter((demand) => inner.has(demand) || isAt(stations, demand)),
  };
}

/** The demands' lists, cut down to the part's cells. The signal of a serving cell outside counts with the one inside. */
function listsOf(
  loads: CellLoads,
  { serving }: Assignment,
  demands: readonly number[],
  cellNumber: Int32Array,
): SparseRows {
  const { heard } = loads.problem;
  const first = new Int32Array(demands.length + 1);
  const room = sumOf(demands, (demand) => heard.first[demand + 1] - heard.first[demand]);
  const index = new Int32Array(room);
  const snr = new Float64Array(room);
  let end = 0;
  demands.forEach((demand, own) => {
    let noise = loads.heard[demand];
    let outerSignal = 0;
    for (let entry = heard.first[demand]; entry < heard.first[demand + 1]; entry++) {
      const cell = heard.index[entry];
      if (cellNumber[cell] >= 0) {
        index[end] = cellNumber[cell];
        snr[end++] = heard.snr[entry];
      } else if (loads.isOpen[cell] && serving[demand].includes(cell)) outerSignal += heard.snr[entry];
      else continue;
      noise -= loads.sent[cell] * heard.snr[entry];
    }
    const inside = serving[demand].map((cell) => cellNumber[cell]).find((cell) => cell >= 0);
    for (let entry = first[own]; entry < end; entry++)
      snr[entry] = (snr[entry] + (index[entry] === inside ? outerSignal : 0)) / Math.max(1, noise);
    first[own + 1] = end;
  });
  return { first, index: index.slice(0, end), snr: snr.slice(0, end) };
}

/** The test points that depend on the part, each with what it still lacks as its threshold. */
function coverageOf(
  problem: ReuseProblem,
  open: readonly number[],
  part: ReadonlySet<number>,
  stations: readonly number[],
): Pick<SiteChoice, 'pilot' | 'pointCount' | 'pointsNeeded'> {
  const { pilot, pointCount, pointsNeeded } = problem;
  const outer = new Coverage(
    problem,
    open.filter((station) => !part.has(station)),
  ).level;
  const offered = new Coverage(problem, [...part]).level;
  const isCovered = Array.from(new Coverage(problem, open).level, (level) => level >= COVERED);
  const points = range(pointsNeeded > 0 ? pointCount : 0).filter(
    (point) => outer[point] < COVERED && outer[point] + offered[point] >= COVERED,
  );
  const slack = Math.floor(((sumOf(isCovered, Number) - pointsNeeded) * part.size) / pilot.length);
  return {
    pilot: stations.map((station) =>
      Float64Array.from(points, (point) =>
        part.has(station) ? Math.min(1, pilot[station][point] / (1 - outer[point])) : 0,
      ),
    ),
    pointCount: points.length,
    pointsNeeded: Math.max(
      0,
      Math.min(points.length, sumOf(points, (point) => Number(isCovered[point])) - slack),
    ),
  };
}

function partArea(
  loads: CellLoads,
  start: Assignment,
  part: readonly number[],
): SearchArea<Assignment, ReuseArea> {
  const { gainsOf: _gainsOf, ...whole } = loads.problem;
  const own = new Set(part);
  const { stations, demands } = reachOf(loads, start, part);
  const stationNumber = new Map(stations.map((station, number) => [station, number]));
  const cells = stations.flatMap((station) => cellsOf(loads.problem, station));
  const cellNumber = new Int32Array(whole.cells.length).fill(-1);
  cells.forEach((cell, number) => (cellNumber[cell] = number));
  const heard = listsOf(loads, start, demands, cellNumber);
  const demandMbps = Float64Array.from(demands, (demand) => whole.demandMbps[demand]);
  // The part may leave out what it does now, and its share of what the whole area has to spare or is short of.
  const lostMbps = sumOf(demands, (demand) =>
    start.serving[demand].length > 0 ? 0 : whole.demandMbps[demand],
  );
  const slackShare =
    (whole.spareMbps - leftOutMbps(loads.problem, start)) / totalMbps(loads.problem) - SEAM_SHARE;
  const problem: ReuseArea['problem'] = {
    ...whole,
    ...coverageOf(loads.problem, start.open, own, stations),
    stations: stations.map((station) => whole.stations[station]),
    places: stations.map((station) => whole.places[station]),
    neighbours: stations.map((station) =>
      whole.neighbours[station].flatMap((other) => stationNumber.get(other) ?? []),
    ),
    stationCost: stations.map((station) => whole.stationCost[station]),
    isForced: stations.map((station) => whole.isForced[station] || !own.has(station)),
    cells: cells.map((cell) => whole.cells[cell]),
    firstCell: Int32Array.from([
      ...stations.map((station) => cellNumber[whole.firstCell[station]]),
      cells.length,
    ]),
    stationOf: Int32Array.from(cells, (cell) => stationNumber.get(whole.stationOf[cell]) as number),
    demands: range(demands.length),
    demandMbps,
    size: Float64Array.from(demands, (demand) => whole.size[demand]),
    spareMbps: whole.spareMbps > 0 ? Math.max(0, lostMbps + slackShare * sumOf(demandMbps, Number)) : 0,
    heard,
    hearers: transposed(heard, cells.length),
    unlistedSnr: new Float64Array(demands.length),
  };
  const inside = demands.map((demand) =>
    start.serving[demand].map((cell) => cellNumber[cell]).filter((cell) => cell >= 0),
  );
  const open = start.open.flatMap((station) => stationNumber.get(station) ?? []);
  return {
    stations,
    data: { kind: 'REUSE', problem, gains: null, start: { open, serving: inside }, isStartValid: true },
    merged(into, found: Assignment) {
      const serving = [...into.serving];
      demands.forEach((demand, number) => {
        const isShared = inside[number].length < start.serving[demand].length && inside[number].length > 0;
        if (isShared && found.serving[number].includes(inside[number][0])) return;
        serving[demand] = found.serving[number].map((cell) => cells[cell]);
      });
      const built = found.open.map((number) => stations[number]).filter((station) => own.has(station));
      return { open: [...into.open.filter((station) => !own.has(station)), ...built], serving };
    },
  };
}

export function partAreas(
  problem: ReuseProblem,
  start: Assignment,
  parts: readonly number[][],
): SearchArea<Assignment, ReuseArea>[] {
  const loads = new CellLoads(problem);
  loads.adoptSettled(start);
  const settled = loads.assignment();
  return parts.map((part) => partArea(loads, settled, part));
}
