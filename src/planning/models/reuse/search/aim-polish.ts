// Once stations, masts and sector counts are fixed, turning an antenna costs nothing, so the aims are chosen for growth.
import { sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { isSameAim, type Setup } from '../../stations/setups.js';
import { COVERED } from '../../stations/site-choice.js';
import { coverageOf, pilotOf, setupOf, type Assignment } from '../built-cells.js';
import type { Network } from './network.js';
import { changedSetup } from './setup-moves.js';

/** For each station that may be aimed. */
const MOVES = 150;
/** After this many moves for each, all demands choose again. */
const PERIOD_MOVES = 8;
/** In a usual cell's traffic: what a sector must gain to leave its aim. A built one needs a visit, so must gain more. */
const LEAST_GAIN = { planned: 0.002, built: 0.02 };
/** Of the moves, those that take a sector back to the aim that it had. */
const RETURN_SHARE = 0.1;

/** The stations of `start`, aimed so that they come nearer to carrying the network's traffic. No covered test point is given up for it. */
export function withBetterAims(network: Network, start: Assignment, deadline: Deadline): Assignment {
  const { problem, loads, prices, random } = network;
  const free = start.open.filter((station) => problem.choices[station].isFree);
  const pointsNeeded = sumOf(coverageOf(problem, start).level, (level) => Number(level >= COVERED));
  const coverage = coverageOf({ ...problem, pointsNeeded }, start);
  const homeOf = (station: number): Setup =>
    problem.choices[station].isBuilt ? problem.choices[station].usual : setupOf(problem, start, station);
  const penalty = (station: number, { sectors }: Setup): number =>
    problem.usualCellMbps *
    LEAST_GAIN[problem.choices[station].isBuilt ? 'built' : 'planned'] *
    sumOf(sectors.entries(), ([sector, aim]) => Number(!isSameAim(aim, homeOf(station).sectors[sector])));
  network.start(start);
  const saved = loads.save();
  let violation = 0;
  for (let step = 0; step < MOVES * free.length && !deadline.hasPassed(); step++) {
    if (step % (PERIOD_MOVES * free.length) === 0) {
      violation = network.refresh(true);
      loads.save(saved);
    }
    const station = random.pick(free);
    const former = loads.setupAt(station) as Setup;
    const setup =
      random.next() < RETURN_SHARE ? homeOf(station) : changedSetup(problem.choices[station], former, random);
    if (
      !setup ||
      setup === former ||
      setup.mast !== former.mast ||
      setup.sectors.length !== former.sectors.length
    )
      continue;
    const [lost, gained] = [former, setup].map((one) => pilotOf(problem, station, one));
    if (coverage.shortfallAfter(lost, gained) > 0) continue;
    const limit = violation + penalty(station, former) - penalty(station, setup);
    if (network.exchange({ closed: station, opened: station, setup }, limit) >= limit) {
      loads.restore(saved);
      continue;
    }
    violation = prices.violation();
    coverage.exchange(lost, gained);
    loads.save(saved);
  }
  return loads.assignment();
}
