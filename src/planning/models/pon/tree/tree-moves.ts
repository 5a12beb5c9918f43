import { range, sortedBy } from '../../../collections.js';
import type { Random } from '../../../search/random.js';
import { splitterNodes } from '../fiber-problem.js';
import { NO_PARENT, type SplitterTree } from './splitter-tree.js';

const NEAR_SITES = 16;

/** Random edits of a tree. Each leaves it a tree with no needless splitter, though it may break limits. */
export class TreeMoves {
  private readonly splitterSites: number[];
  private readonly nearSites: (number[] | undefined)[] = [];
  private readonly isForced: Set<number>;
  /** Whether any type but the cheapest fit can pay: to save an attenuator, or for a lower loss. */
  private readonly hasTypeChoice: boolean;

  constructor(
    private readonly tree: SplitterTree,
    private readonly random: Random,
  ) {
    const { problem } = tree;
    this.splitterSites = splitterNodes(problem);
    this.isForced = new Set(problem.forcedSplitters);
    const byCost = sortedBy(problem.prices.splitters, ({ cost }) => cost);
    this.hasTypeChoice =
      problem.prices.attenuator > 0 ||
      byCost.some((type, index) => index > 0 && type.lossDb < byCost[index - 1].lossDb);
  }

  /** Returns false if it found nothing to do. */
  any(): boolean {
    const { tree, random } = this;
    const kind = random.next();
    if (kind < 0.32) return this.reattach(this.anyNode());
    if (kind < 0.44) return this.swapParents(this.anyNode());
    if (kind < 0.62) return this.openSplitter(this.anyNode());
    if (tree.splitters.length === 0) return false;
    const splitter = random.pick(tree.splitters);
    if (kind < 0.66 && this.hasTypeChoice) {
      tree.setType(splitter, random.pick([null, ...tree.problem.types[splitter]]));
      return true;
    }
    if (kind < 0.86) return this.relocate(splitter);
    return kind < 0.92 ? this.promote(splitter) : this.closeSplitter(splitter);
  }

  /** The OLTs and the splitters in use. */
  hubs(): number[] {
    return [...range(this.tree.problem.oltCount), ...this.tree.splitters];
  }

  /** Hangs `node` from `parent`, or takes it out, and removes the splitters that this leaves idle. */
  move(node: number, parent: number): void {
    let idle = this.tree.parent[node];
    this.tree.setParent(node, parent);
    while (this.tree.isSplitter(idle) && this.tree.children[idle].length === 0 && !this.isForced.has(idle)) {
      const above = this.tree.parent[idle];
      this.tree.setParent(idle, NO_PARENT);
      idle = above;
    }
  }

  removeIdle(): void {
    const { tree } = this;
    for (const splitter of [...tree.splitters]) {
      if (tree.children[splitter].length === 0 && !this.isForced.has(splitter))
        this.move(splitter, NO_PARENT);
    }
  }

  private anyNode(): number {
    const { stations, splitters } = this.tree;
    const index = this.random.below(stations.length + splitters.length);
    return index < stations.length ? stations[index] : splitters[index - stations.length];
  }

  /** The nearest of a few random hubs in use that `node` could hang from, or NO_PARENT. */
  private someHub(node: number): number {
    const { tree, random } = this;
    const { oltCount } = tree.problem;
    const count = oltCount + tree.splitters.length;
    let [best, bestM] = [NO_PARENT, Infinity];
    for (let draws = 1 + random.below(Math.ceil(count / 2)); draws > 0; draws--) {
      const index = random.below(count);
      const hub = index < oltCount ? index : tree.splitters[index - oltCount];
      const lengthM = tree.metric.lengthM(hub, node);
      if (lengthM >= bestM || hub === tree.parent[node] || tree.isUnder(hub, node)) continue;
      best = hub;
      bestM = lengthM;
    }
    return best;
  }

  /** A splitter site, mostly near `node`. */
  private someSite(node: number): number {
    const { tree, random } = this;
    if (random.next() < 0.15) return random.pick(this.splitterSites);
    const { fiberPerM } = tree.problem.prices;
    const remoteness = (site: number): number =>
      tree.metric.lengthM(site, node) * (fiberPerM + 1e-3) + (tree.metric.spurCost?.(site) ?? 0);
    return random.pickEarly(
      (this.nearSites[node] ??= sortedBy(this.splitterSites, remoteness).slice(0, NEAR_SITES)),
    );
  }

  private reattach(node: number): boolean {
    const hub = this.someHub(node);
    if (hub !== NO_PARENT) this.move(node, hub);
    return hub !== NO_PARENT;
  }

  private swapParents(node: number): boolean {
    const { tree } = this;
    const hub = this.someHub(node);
    if (hub === NO_PARENT || tree.children[hub].length === 0) return false;
    const other = this.random.pick(tree.children[hub]);
    const home = tree.parent[node];
    if (tree.isUnder(home, other)) return false;
    tree.setParent(node, hub);
    tree.setParent(other, home);
    return true;
  }

  private openSplitter(node: number): boolean {
    const { tree, random } = this;
    if (this.splitterSites.length === 0) return false;
    const site = this.someSite(node);
    if (tree.parent[site] !== NO_PARENT) return false;
    const home = tree.parent[node];
    const hub = random.next() < 0.6 ? home : this.someHub(site);
    if (hub === NO_PARENT || tree.isUnder(hub, node)) return false;
    tree.setParent(site, hub);
    const siblings = tree.children[home].filter((other) => other !== node && other !== site);
    this.move(node, site);
    const style = random.next();
    if (style < 0.3 && siblings.length > 0) {
      const sibling = random.pick(siblings);
      if (!tree.isUnder(site, sibling)) this.move(sibling, site);
    } else if (style < 0.9) this.attract(site, style < 0.65 ? siblings : [...tree.stations]);
    return true;
  }

  /** Moves over the nodes to which `hub` is nearer than their parent. */
  private attract(hub: number, nodes: readonly number[]): void {
    const { tree } = this;
    for (const node of nodes) {
      const isNearer = tree.metric.lengthM(hub, node) < tree.metric.lengthM(tree.parent[node], node);
      if (isNearer && !tree.isUnder(hub, node)) this.move(node, hub);
    }
  }

  private relocate(splitter: number): boolean {
    const { tree, random } = this;
    const children = [...tree.children[splitter]];
    if (this.isForced.has(splitter)) return false;
    const site = this.someSite(random.next() < 0.7 ? splitter : random.pick(children));
    if (tree.parent[site] !== NO_PARENT) return false;
    tree.setParent(site, tree.parent[splitter]);
    for (const child of children) this.move(child, site);
    const happens = (chance: number): boolean => random.next() < chance;
    const isReattached = happens(0.15);
    if (isReattached) this.reattach(site);
    else if (happens(0.15)) this.attract(site, [...tree.stations]);
    return true;
  }

  /** A splitter and its parent change places in the chain. */
  private promote(splitter: number): boolean {
    const { tree } = this;
    const above = tree.parent[splitter];
    if (!tree.isSplitter(above)) return false;
    tree.setParent(splitter, tree.parent[above]);
    tree.setParent(above, splitter);
    if (tree.children[above].length === 0 && !this.isForced.has(above)) tree.setParent(above, NO_PARENT);
    else this.attract(splitter, [...tree.children[above]]);
    return true;
  }

  private closeSplitter(splitter: number): boolean {
    const { tree } = this;
    if (this.isForced.has(splitter)) return false;
    const above = tree.parent[splitter];
    const others = this.random.next() < 0.5 ? [] : tree.splitters.filter((hub) => hub !== splitter);
    for (const child of [...tree.children[splitter]]) {
      let home = above;
      for (const hub of others) {
        const isNearer = tree.metric.lengthM(hub, child) < tree.metric.lengthM(home, child);
        if (isNearer && !tree.isUnder(hub, splitter)) home = hub;
      }
      this.move(child, home);
    }
    return true;
  }
}
