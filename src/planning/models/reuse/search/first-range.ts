// With tall masts and high ground, range can matter more than capacity, and a point's nearest station is then a poor
// choice. These add the station that brings the most into range, again and again.
import { maxOf, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { MinHeap } from '../../../search/min-heap.js';
import { NO_STATION } from '../../stations/moves.js';
import type { RadioDesign } from '../../stations/radio-model.js';
import { extraCostOf, type Setup } from '../../stations/setups.js';
import { COVERED } from '../../stations/site-choice.js';
import { coverageOf, hasUplink, pilotOf } from '../built-cells.js';
import type { ReuseProblem } from '../reuse-problem.js';
import { freshSetup } from './fresh-setups.js';
import type { Network } from './network.js';

/** Of the traffic that may be left out, this share may stay out of range. Interference takes the rest. */
const OUT_OF_RANGE_SHARE = 0.6;
/** A point that is not covered counts at this share of its pilot, as other stations may add the rest. */
const PARTIAL_WORTH = 0.5;

/** Where speeds are sold, goes on until enough of the traffic is in range. */
export function withDemandsInRange(network: Network, open: number[], deadline: Deadline): RadioDesign {
  const { problem, loads } = network;
  const { heard, stationOf, firstCell, demandMbps } = problem;
  if (problem.leastSinr === 0 && !problem.leastServingSnr.some(Boolean)) return { open };
  const reaches = (demand: number, station: number, snr: number): boolean =>
    snr >= problem.leastSinr && hasUplink(problem, demand, station, snr);
  const isOutOfRange = (demand: number): boolean => {
    const entry = loads.offer(demand, 0);
    const { offerCell, offerSnr } = loads.reception;
    return entry < 0 || !reaches(demand, stationOf[offerCell[entry]], offerSnr[entry]);
  };
  network.start({ open, serving: [] }, 1);
  while (!deadline.hasPassed()) {
    const dark = problem.demands.filter(isOutOfRange);
    const wonMbps = new Float64Array(problem.stations.length);
    for (const demand of dark) {
      for (let entry = heard.first[demand]; entry < heard.first[demand + 1]; entry++) {
        const station = stationOf[heard.index[entry]];
        if (!reaches(demand, station, heard.snr[entry]) || loads.setupAt(station)) continue;
        wonMbps[station] += demandMbps[demand] / (firstCell[station + 1] - firstCell[station]);
      }
    }
    const best = wonMbps.indexOf(maxOf(wonMbps, Number));
    if (
      !(wonMbps[best] > 0) ||
      sumOf(dark, (demand) => demandMbps[demand]) <= OUT_OF_RANGE_SHARE * problem.spareMbps
    )
      break;
    network.exchange({ closed: NO_STATION, opened: best, setup: freshSetup(loads, best) }, Infinity);
  }
  return loads.assignment();
}

/** Where the search chooses setups, goes on until enough test points are covered or no station adds to them. */
export function withPointsInRange(problem: ReuseProblem, start: RadioDesign): RadioDesign {
  const { pilotBeams, choices, stationCost } = problem;
  const coverage = coverageOf(problem, start);
  if (!pilotBeams || coverage.shortfall() === 0) return start;
  const [open, setups] = [new Set(start.open), new Map(start.setups)];
  const options = choices.flatMap(({ isFree, masts, usual }, station) =>
    (isFree ? masts.map((_, mast): Setup => ({ ...usual, mast })) : [usual]).map((setup) => ({
      station,
      setup,
    })),
  );
  const worthOf = (level: number): number => (level >= COVERED ? 1 : PARTIAL_WORTH * level);
  // Each station needs fiber too, which is taken to cost what a usual station does.
  const usualCost = sumOf(stationCost, Number) / stationCost.length || 1;
  const gainOf = ({ station, setup }: (typeof options)[number]): number => {
    const [{ level }, row] = [coverage, pilotOf(problem, station, setup)];
    const gain = sumOf(
      pilotBeams[station].receivers,
      (point) => worthOf(level[point] + row[point]) - worthOf(level[point]),
    );
    return gain / (usualCost + stationCost[station] + extraCostOf(choices[station], setup));
  };
  // A gain mostly falls as stations are added, so only the one that was best is worked out again.
  const queue = new MinHeap();
  options.forEach((option, index) => queue.push(index, -gainOf(option)));
  while (queue.size > 0 && coverage.shortfall() > 0) {
    const index = queue.pop();
    const { station, setup } = options[index];
    const gain = open.has(station) ? 0 : gainOf(options[index]);
    if (gain === 0) continue;
    if (queue.size > 0 && gain < -queue.leastKey) queue.push(index, -gain);
    else {
      open.add(station);
      setups.set(station, setup);
      coverage.exchange(null, pilotOf(problem, station, setup));
    }
  }
  return { open: [...open], setups };
}
