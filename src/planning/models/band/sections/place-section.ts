import { loadEngine } from '../../../milp/load-engine.js';
import type { EngineName } from '../../../plan/plan.js';
import { Random } from '../../../search/random.js';
import type { Task } from '../../threads.js';
import { Allocator } from '../allocation/allocator.js';
import { StationPlacer, type Placement } from '../placement/place-stations.js';
import type { RadioProblem } from '../radio-problem.js';

/** For each station of the first set: a short anneal that takes out the worst waste. */
const FIRST_MOVES = 100;

interface SectionOrder {
  problem: RadioProblem;
  /** Stations to start from. They need not be enough. */
  start: number[] | null;
  /** Of annealing and branching. With none, a start that fits is kept. */
  rounds: number;
  engine: EngineName;
  seed: number;
}

export interface PlacedSection {
  best: Placement | null;
  /** On the cost of the section's stations. Infinity if no set is feasible. */
  bound: number;
  leastCount: number;
}

/** Places one section's stations with no regard to what they cost to reach. */
export const PLACE_SECTION: Task<SectionOrder, PlacedSection> = {
  name: 'place a section',
  async run({ problem, start, rounds, engine, seed }, deadline) {
    const placer = new StationPlacer(new Allocator(problem, await loadEngine(engine)), new Random(seed));
    if (start) placer.consider(start, deadline);
    const isKept = placer.best !== null && rounds === 0;
    if (!isKept) placer.start(deadline);
    if (rounds > 0) placer.relax(deadline);
    if (!isKept) placer.anneal(FIRST_MOVES * (placer.best?.open.length ?? 0), deadline);
    placer.improve(rounds, deadline);
    return { best: placer.best, bound: placer.bound, leastCount: placer.leastCount };
  },
};
