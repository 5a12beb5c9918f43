// Branch and bound over sets of stations, dearest to reach first, with the exact Steiner tree of those chosen.
// See "Enumeration on streets" in docs/models/mathematics.md.
import { range, sortedBy, sumOf } from '../../../../collections.js';
import { SteinerTable } from '../../../../ducts/steiner-table.js';
import type { Deadline } from '../../../../search/deadline.js';
import { worthiest, type StationRows } from './station-rows.js';
import type { Streets } from './streets.js';

/** The table doubles with each terminal. Stations past these add only their own way to the tree. */
const MOST_TERMINALS = 10;
/** Of those, at most this many go to the OLTs and to what every plan must reach. */
const MOST_FORCED_TERMINALS = 6;

export interface StationSet {
  open: number[];
  /** No plan with these stations costs less, whatever else it builds. */
  bound: number;
}

export interface Question {
  count: number;
  /** Plans that cost more are of no interest. */
  limit: number;
  rows: readonly StationRows[];
  deadline: Deadline;
  /** False only if these stations are proven not to be enough. */
  mayServe(open: readonly number[]): boolean;
  /** Returns false to give up. */
  onSet(set: StationSet): boolean;
}

export class StreetEnumeration {
  /** Counts the work done. */
  branchCount = 0;
  private readonly table: SteinerTable;
  private readonly forced: number[];
  private readonly free: number[];
  private readonly forcedTree: number = 0;
  private question!: Question;
  private budget = 0;

  constructor(
    private readonly streets: Streets,
    isForced: readonly boolean[],
  ) {
    const table = (this.table = new SteinerTable(streets.graph));
    this.forced = range(isForced.length).filter((station) => isForced[station]);
    this.free = range(isForced.length).filter((station) => !isForced[station]);
    const nodes = [...streets.forcedNodes, ...this.forced.map((station) => streets.stationNodes[station])];
    table.push(streets.root);
    while (nodes.length > 0 && table.size < MOST_FORCED_TERMINALS) {
      const [dearest] = sortedBy(nodes, (node) => -table.weightWith(node));
      if (table.weightWith(dearest) <= this.forcedTree) break;
      this.forcedTree = table.weightWith(dearest);
      table.push(dearest);
    }
  }

  /** Reports every set of `count` stations that a plan within the limit can have. False if it gave up. */
  ask(question: Question): boolean {
    const { forced, free, streets } = this;
    this.question = question;
    this.budget = question.limit - streets.equipment[question.count];
    forced.forEach((_, index) => this.descend(forced.slice(0, index + 1)));
    const paid = sumOf(forced, (station) => streets.prices[station]);
    return question.count === forced.length
      ? this.report(forced, paid + this.forcedTree)
      : this.explore(forced, free, paid, this.forcedTree);
  }

  private report(open: number[], cost: number): boolean {
    const { question } = this;
    if (cost > this.budget || !question.mayServe(open)) return true;
    return question.onSet({ open, bound: cost + this.streets.equipment[open.length] });
  }

  private descend(open: readonly number[]): void {
    for (const rows of this.question.rows) rows.descend(open);
  }

  private leastPrice(stations: readonly number[], count: number): number {
    const prices = Float64Array.from(stations, (station) => this.streets.prices[station]).sort();
    return count > prices.length ? Infinity : sumOf(prices.subarray(0, count), Number);
  }

  /** `paid` is the price of the open stations, and `tree` the weight of a tree through some of them. */
  private explore(open: number[], candidates: number[], paid: number, tree: number): boolean {
    const { table, budget } = this;
    const { prices, stationNodes } = this.streets;
    const more = this.question.count - open.length;
    const treeWith = (station: number): number => Math.max(tree, table.weightWith(stationNodes[station]));
    const spare = budget - paid - this.leastPrice(candidates, more - 1);
    let undecided = candidates.filter((station) => treeWith(station) + prices[station] <= spare);
    if (more === 1)
      return undecided.every((last) => this.report([...open, last], paid + prices[last] + treeWith(last)));
    undecided.sort((one, other) => treeWith(one) - treeWith(other));
    while ((undecided = this.narrowed(open, undecided)).length > 0) {
      if (this.question.deadline.hasPassed()) return false;
      const dearest = undecided.pop() as number;
      const withIt = [...open, dearest];
      const paidWithIt = paid + prices[dearest];
      const grown = treeWith(dearest);
      const left = budget - paidWithIt - grown - this.leastPrice(undecided, more - 2);
      this.descend(withIt);
      const rest = this.narrowed(
        withIt,
        undecided.filter((station) => prices[station] <= left),
      );
      const mostTree = budget - paidWithIt - this.leastPrice(rest, more - 1);
      if (grown > mostTree) continue;
      const isTerminal = grown > tree && table.size < MOST_TERMINALS;
      if (isTerminal) table.push(stationNodes[dearest], mostTree);
      const isFinished = this.explore(withIt, rest, paidWithIt, grown);
      if (isTerminal) table.pop();
      if (!isFinished) return false;
    }
    return true;
  }

  /** The stations that the rows leave, in the same order. None if they leave too few. */
  private narrowed(open: readonly number[], stations: number[]): number[] {
    const more = this.question.count - open.length;
    this.branchCount++;
    for (const rows of this.question.rows) {
      for (let step = 0; step < rows.steps && stations.length >= more; step++) {
        const need = rows.evaluate(open, stations, more, this.budget);
        const { worth } = rows;
        const best = worthiest(worth, stations, more);
        const excess = sumOf(best, (station) => worth[station]) - need;
        if (excess < 0) return [];
        // Any other station would take the place of the last of the best.
        const least = worth[best[more - 1]] - excess;
        rows.tighten(open, best, excess);
        stations = stations.filter((station) => !(worth[station] < least));
      }
    }
    return stations.length >= more ? stations : [];
  }
}
