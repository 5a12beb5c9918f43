import type { Deadline } from '../../../search/deadline.js';
import type { Random } from '../../../search/random.js';
import type { FiberLayout, FiberProblem, FiberTask, TreeLink } from '../fiber-problem.js';
import { straightMetric } from './link-metric.js';
import { SplitterTree } from './splitter-tree.js';
import { TreeSearch } from './tree-search.js';

const POPULATION = 12;
/** Trees that differ in less than this share of their links compete for one place. */
const LEAST_DIFFERENCE = 0.2;

function difference(one: FiberLayout, other: FiberLayout): number {
  const parents = new Map(other.links.map(({ node, parent }) => [node, parent]));
  return one.links.filter(({ node, parent }) => parents.get(node) !== parent).length / one.links.length;
}

/**
 * PON without ducts. One anneal gets most branches right but rarely all, so trees are bred: a branch of one is
 * grafted into another, and a short, cool anneal heals the join.
 */
export class TreePopulation {
  /** Cheapest first. */
  private members: FiberLayout[] = [];
  private founders = 0;

  constructor(
    private readonly problem: FiberProblem,
    private readonly task: FiberTask,
    private readonly random: Random,
  ) {}

  get best(): FiberLayout | null {
    return this.members.at(0) ?? null;
  }

  /** Starts from the given tree, or from none. */
  begin(deadline: Deadline, links: readonly TreeLink[] = []): void {
    this.anneal(this.searchFrom(links), 800, links.length > 0 ? 0.08 : 0.4, deadline);
  }

  round(deadline: Deadline): void {
    const { random, members } = this;
    if (this.founders++ < POPULATION || members.length < 2 || random.next() < 0.05) {
      return this.anneal(this.searchFrom([]), 1200, 0.4, deadline);
    }
    for (let child = 0; child < 4; child++) {
      const search = this.searchFrom(random.pickEarly(this.members).links);
      this.graft(search, random.pick(this.members).links);
      search.insist(2);
      this.anneal(search, 250, 0.1, deadline);
    }
  }

  private searchFrom(links: readonly TreeLink[]): TreeSearch {
    return new TreeSearch(
      new SplitterTree(this.problem, this.task, straightMetric(this.problem)).load(links),
      this.random,
    );
  }

  /** Copies a random splitter of the donor with everything above and below it. */
  private graft({ tree, moves }: TreeSearch, donor: readonly TreeLink[]): void {
    const splitters = donor.filter(({ type }) => type);
    if (splitters.length === 0) return;
    const { node: top } = this.random.pickEarly(splitters);
    const branch = new Set([top]);
    for (const { node, parent } of donor) if (branch.has(parent)) branch.add(node);
    const trunk = new Set([top]);
    for (const { node, parent } of donor.toReversed()) if (trunk.has(node)) trunk.add(parent);
    for (const { node, parent } of donor)
      if (branch.has(node) || trunk.has(node)) tree.setParent(node, parent);
    moves.removeIdle();
    tree.update();
    tree.keep();
  }

  private anneal(search: TreeSearch, movesPerStation: number, heat: number, deadline: Deadline): void {
    const moves = movesPerStation * Math.max(4, this.task.stations.length);
    search.anneal(moves, [heat, 0.025], deadline);
    if (!this.best) search.persist(moves / 2, deadline);
    const found = search.best;
    if (!found) return;
    const rivals = this.members.filter((member) => difference(found, member) < LEAST_DIFFERENCE);
    if (rivals.some(({ cost }) => cost <= found.cost)) return;
    this.members = [found, ...this.members.filter((member) => !rivals.includes(member))]
      .sort((one, other) => one.cost - other.cost)
      .slice(0, POPULATION);
  }
}
