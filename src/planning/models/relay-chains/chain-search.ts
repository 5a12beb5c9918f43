// See "Relays" in docs/models/mathematics.md.
import { getOrAdd, range, sortedBy, sumOf } from '../../collections.js';
import type { MilpEngine } from '../../milp/engine.js';
import { LinearProgram, termsOf } from '../../milp/linear-program.js';
import type { Deadline } from '../../search/deadline.js';
import { granuleOf, roundedUp } from '../../search/granule.js';
import type { Random } from '../../search/random.js';
import type { ChainWalker } from './chain-walker.js';
import type { FeasibleSets } from './feasible-sets.js';

const MOST_MILP_SETS = 60_000;
const SAMPLED_SETS = 12;

/** Chooses relays so that each subscriber has one of its feasible sets open. */
export class ChainSearch {
  best: number[] = [];
  cost = Infinity;
  bound = 0;
  /** Those with fewest choices first. */
  private readonly subscribers: number[];

  constructor(
    private readonly walker: ChainWalker,
    private readonly sets: FeasibleSets,
    private readonly relayCost: readonly number[],
    private readonly random: Random,
    private readonly onBest: (open: number[]) => void,
  ) {
    const needy = range(sets.length).filter((subscriber) => sets[subscriber][0].length > 0);
    this.subscribers = sortedBy(needy, (subscriber) => sets[subscriber].length);
  }

  /** Closes a few relays and repairs the rest, again and again. */
  improve(rounds: number, deadline: Deadline): void {
    let current = this.cost < Infinity ? this.best : this.completed([]);
    for (let round = 0; round < rounds && this.cost > this.bound && !deadline.hasPassed(); round++) {
      const next = this.completed(this.random.shuffle([...current]).slice(1 + this.random.below(3)));
      if (this.costOf(next) <= this.costOf(current)) current = next;
    }
  }

  /** Solves for the hardest subscribers only, and adds those that the answer leaves out. Each answer is a bound. */
  prove(engine: MilpEngine, deadline: Deadline): void {
    const granule = granuleOf(this.relayCost);
    const included = this.subscribers.slice(0, 2);
    while (
      this.bound < this.cost * (1 - 1e-9) &&
      sumOf(included, (subscriber) => this.sets[subscriber].length) <= MOST_MILP_SETS
    ) {
      const program = new LinearProgram();
      const isOpen = this.relayCost.map((cost, relay) =>
        program.binary(cost, this.walker.cell.forced.includes(relay)),
      );
      for (const subscriber of included) {
        const usersOf = new Map<number, number[]>();
        const choices = this.sets[subscriber].map((set) => {
          const isChosen = program.continuous(0, 1);
          for (const relay of set) getOrAdd(usersOf, relay, () => []).push(isChosen);
          return isChosen;
        });
        program.equal(termsOf(choices), 1);
        for (const [relay, users] of usersOf) program.atMost([...termsOf(users), [isOpen[relay], -1]], 0);
      }
      const { status, values, bound } = engine.solve(program, deadline);
      this.bound = Math.max(this.bound, roundedUp(bound, granule));
      if (!values) return;
      const open = range(isOpen.length).filter((relay) => values[isOpen[relay]] > 0.5);
      const unserved = this.unserved(open, this.subscribers);
      this.completed(open);
      if (status !== 'OPTIMAL' || unserved.length === 0) return;
      included.push(...unserved.slice(0, 2));
    }
  }

  private costOf(open: readonly number[]): number {
    return sumOf(open, (relay) => this.relayCost[relay]);
  }

  private unserved(open: readonly number[], among: readonly number[]): number[] {
    const { walker } = this;
    let left = [...among];
    const floor = Math.min(...among.map((subscriber) => walker.needed[subscriber]));
    walker.walk(
      open,
      walker.mostRelays,
      () => (left.length > 0 ? floor : Infinity),
      (chain, quality) => {
        left = left.filter(
          (subscriber) => !(walker.toSubscriber(chain, quality, subscriber) >= walker.needed[subscriber]),
        );
      },
    );
    return left;
  }

  /** Opens sets until all are served, each time the one of a few cheap ones that helps most, and closes what is spare. */
  private completed(start: readonly number[]): number[] {
    const { random } = this;
    const { forced } = this.walker.cell;
    let open = [...new Set([...forced, ...start])];
    for (
      let left = this.unserved(open, this.subscribers);
      left.length > 0;
      left = this.unserved(open, left)
    ) {
      const isOpen = new Set(open);
      const extraCost = (set: readonly number[]): number =>
        sumOf(set, (relay) => (isOpen.has(relay) ? 0 : this.relayCost[relay] + 1e-9));
      const own = this.sets[left[0]];
      const drawn =
        own.length <= 400 ? random.shuffle([...own]) : range(400).map(() => random.pickEarly(own));
      const options = sortedBy(drawn, extraCost)
        .slice(0, SAMPLED_SETS)
        .map((set) => ({ cost: extraCost(set), open: [...new Set([...open, ...set])] }));
      open = sortedBy(
        options,
        (option) => option.cost / (left.length - this.unserved(option.open, left).length),
      )[0].open;
    }
    for (const relay of sortedBy(random.shuffle([...open]), (one) => -this.relayCost[one])) {
      const rest = open.filter((other) => other !== relay);
      if (!forced.includes(relay) && this.unserved(rest, this.subscribers).length === 0) open = rest;
    }
    if (this.costOf(open) < this.cost) {
      [this.best, this.cost] = [open, this.costOf(open)];
      this.onBest(open);
    }
    return open;
  }
}
