// The papers' own methods, kept to compare with.
import { minOf, range, sortedBy, sumOf } from '../../collections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import type { CapacityProblem } from './capacity-problem.js';

const POPULATION = 40;
const IDLE_GENERATIONS = 60;
const CROSSOVER_CHANCE = 0.8;
const MUTATION_CHANCE = 0.3;

/** Each subscriber's best relay, the largest demand first, without repeats or forced relays. */
function favouriteRelays(problem: CapacityProblem): number[] {
  const { demandMbps, forced } = problem.cell;
  const favourites = sortedBy(range(demandMbps.length), (subscriber) => -demandMbps[subscriber]).flatMap(
    (subscriber) =>
      sortedBy(problem.allRelays, (relay) => -problem.efficiency[relay][subscriber])
        .slice(0, 1)
        .filter((relay) => problem.efficiency[relay][subscriber] > problem.direct[subscriber]),
  );
  return [...new Set(favourites)].filter((relay) => !forced.includes(relay));
}

export function greedyRelays(problem: CapacityProblem, free: number): number[] {
  return [...problem.cell.forced, ...favouriteRelays(problem).slice(0, free)];
}

/** The improved genetic algorithm: it draws only on subscribers' best relays, and gives bandwidth by formula. */
export function geneticRelays(
  problem: CapacityProblem,
  free: number,
  random: Random,
  deadline: Deadline,
): number[] {
  const { forced } = problem.cell;
  const genes = favouriteRelays(problem);
  const rated = (set: number[]): { set: number[]; fitness: number } => {
    const objective = problem.objectiveOf([...forced, ...set]);
    // A set that does not fit the band ranks below all that do.
    return {
      set,
      fitness: objective > -Infinity ? objective : -Math.min(1e9, problem.usedMHz([...forced, ...set])),
    };
  };
  const drawn = (pool: readonly number[]): number[] => random.shuffle([...new Set(pool)]).slice(0, free);
  let population = sortedBy(
    range(POPULATION).map(() => rated(drawn(genes))),
    ({ fitness }) => -fitness,
  );
  for (
    let idle = 0;
    idle < IDLE_GENERATIONS && genes.length > free && free > 0 && !deadline.hasPassed();
    idle++
  ) {
    const [elite, parents] = [population[0], population];
    const worst = minOf(parents, ({ fitness }) => fitness);
    const spin = (): number[] => {
      let left = random.next() * sumOf(parents, ({ fitness }) => fitness - worst);
      return (parents.find(({ fitness }) => (left -= fitness - worst) < 0) ?? elite).set;
    };
    const children = range(POPULATION - 1).map(() => {
      const set = drawn(random.next() < CROSSOVER_CHANCE ? [...spin(), ...spin()] : spin());
      const gene = random.pick(genes);
      if (random.next() < MUTATION_CHANCE && !set.includes(gene)) set[0] = gene;
      return rated(set);
    });
    population = sortedBy([elite, ...children], ({ fitness }) => -fitness);
    if (population[0] !== elite) idle = -1;
  }
  return [...forced, ...population[0].set];
}
