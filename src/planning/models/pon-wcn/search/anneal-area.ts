import { Random } from '../../../search/random.js';
import { Allocator } from '../../band/allocation/allocator.js';
import type { BandArea } from '../../band/band-model.js';
import { bandSearch } from '../../band/placement/band-term.js';
import type { FiberStart } from '../../pon/fiber-solver.js';
import { problemOfArea, type ReuseArea } from '../../reuse/parts/areas.js';
import { reuseSearch } from '../../reuse/search/load-term.js';
import { Network } from '../../reuse/search/network.js';
import { anneal, type Finalist, type Schedule, type StationSearch } from '../../stations/annealer.js';
import type { RadioDesign } from '../../stations/radio-model.js';
import type { Task } from '../../threads.js';
import { transportTerm, type TransportData } from '../../pon/fiber-estimates.js';

export interface AnnealOrder {
  area: BandArea | ReuseArea;
  transport: TransportData;
  schedule: Schedule;
  seed: number;
}

/** Anneals an area's stations against an estimate of their fiber. */
export const ANNEAL_AREA: Task<AnnealOrder, Finalist<RadioDesign, FiberStart>[]> = {
  name: 'anneal an area',
  run({ area, transport, schedule, seed }, deadline) {
    if (deadline.hasPassed()) return [];
    const random = new Random(seed);
    const search: StationSearch<RadioDesign> =
      area.kind === 'BAND'
        ? bandSearch(new Allocator(area.problem, null), area.open, area.leastCount, random)
        : reuseSearch(
            new Network(problemOfArea(area), random),
            area.start,
            area.isStartValid,
            area.tuning,
            deadline,
          );
    const finalists = anneal(
      search,
      transportTerm(transport, search.open, random, deadline),
      schedule,
      random,
      deadline,
    );
    return finalists.map((finalist) => ({ ...finalist, routes: finalist.routes() }));
  },
};
