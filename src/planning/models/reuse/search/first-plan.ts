import { range, sortedBy } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { Coverage } from '../../stations/coverage.js';
import { COVERED } from '../../stations/site-choice.js';
import type { Assignment } from '../exact/exact-loads.js';
import { totalMbps, type ReuseProblem } from '../reuse-problem.js';
import { fitServers } from './fit-servers.js';
import type { Network } from './network.js';
import { ROUNDING } from '../../stations/site-choice.js';

/** A round adds at most this share to the stations. */
const GROWTH = 0.12;
const FIT_SWEEPS = 20;
/** Of a station's neighbours, this many are not opened in the same round, as they would mend the same trouble. */
const NEIGHBOURS_BARRED = 6;

/** Adds the strongest closed station of one uncovered point after another, the nearest to being covered first. */
function withCoverage(problem: ReuseProblem, start: readonly number[]): number[] {
  const [open, coverage] = [new Set(start), new Coverage(problem, start)];
  for (const point of sortedBy(range(problem.pointCount), (one) => -coverage.level[one])) {
    while (coverage.level[point] < COVERED && coverage.shortfall() > 0) {
      let [best, strongest] = [-1, 0];
      problem.pilot.forEach((row, station) => {
        if (row[point] > strongest && !open.has(station)) [best, strongest] = [station, row[point]];
      });
      if (best < 0) break;
      open.add(best);
      coverage.change(-1, best);
    }
  }
  return [...open];
}

/** The closed stations that demands which are left out or on an overfull cell hear best, most wanted first. */
function wantedStations({ problem, loads }: Network): number[] {
  const { first, index } = problem.heard;
  const wantedMbps = new Map<number, number>();
  for (const demand of problem.demands) {
    const cell = loads.server[demand * problem.maxServers];
    const isFine =
      loads.serverCount[demand] > 0 &&
      loads.load[cell] <= problem.maxLoad &&
      loads.portMbps[loads.portOf[cell]] <= problem.portMbps;
    const closed = isFine
      ? undefined
      : index.subarray(first[demand], first[demand + 1]).find((one) => !loads.isOpen[one]);
    if (closed === undefined) continue;
    const station = problem.stationOf[closed];
    wantedMbps.set(station, (wantedMbps.get(station) ?? 0) + problem.demandMbps[demand]);
  }
  return sortedBy(wantedMbps, ([, mbps]) => -mbps).map(([station]) => station);
}

/** Starts from about as many stations as the traffic needs, and adds more where it is not carried. Quick, and wasteful. */
export function firstPlan(network: Network, deadline: Deadline): Assignment | null {
  const { problem, loads, random } = network;
  const builtShare = totalMbps(problem) / (problem.maxLoad * problem.usualCellMbps * problem.cells.length);
  const some = range(problem.stations.length).filter(
    (one) => problem.isForced[one] || random.next() < builtShare / 2,
  );
  let assignment: Assignment = { open: withCoverage(problem, some), servers: [] };
  while (!deadline.hasPassed()) {
    network.start(assignment);
    const isNear = loads.leftOutMbps <= problem.spareMbps + ROUNDING;
    const wanted = wantedStations(network);
    assignment = loads.assignment();
    const found = isNear || wanted.length === 0 ? fitServers(network, FIT_SWEEPS, deadline) : null;
    if (found || wanted.length === 0) return found;
    const [barred, most] = [new Set<number>(), (1 + GROWTH) * assignment.open.length + 1];
    for (const station of wanted) {
      if (barred.has(station) || assignment.open.length + 1 > most) continue;
      assignment.open.push(station);
      for (const other of problem.neighbours[station].slice(0, NEIGHBOURS_BARRED)) barred.add(other);
    }
  }
  return null;
}
