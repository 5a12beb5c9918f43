// See "Relays" in docs/models/mathematics.md.
import { range, sortedBy, sumOf } from '../../collections.js';
import type { MilpEngine } from '../../milp/engine.js';
import { LinearProgram, type Term } from '../../milp/linear-program.js';
import type { Deadline } from '../../search/deadline.js';
import { addChannels, addFlows } from './mesh-program.js';
import { freeChannel, type MeshLayout, type MeshProblem } from './mesh-problem.js';

export interface MeshTools {
  problem: MeshProblem;
  engine: MilpEngine;
  deadline: Deadline;
  onLayout(layout: MeshLayout): void;
  onBound(bound: number): void;
  /** Whether the best plan so far is proven. */
  isSettled(): boolean;
  bestCost(): number;
}

/** A Benders cut: a set is feasible only if `unservedMbps` plus its nodes' slopes is at most 0. */
interface Cut {
  unservedMbps: number;
  slopes: number[];
}

function openVariables(program: LinearProgram, { cost, isForced }: MeshProblem): number[] {
  return cost.map((own, node) => program.binary(own, isForced[node]));
}

/** Offers the set if an LP can route all its traffic. If not, returns the LP's proof as a cut. */
function routeExactly(tools: MeshTools, channel: number[], wantsCut: boolean): Cut | null {
  const { problem, engine, deadline } = tools;
  const program = new LinearProgram();
  const isOpen = channel.map(() => program.continuous());
  isOpen.forEach((variable, node) => program.equal([[variable, 1]], Math.sign(channel[node])));
  const read = addFlows(program, problem, isOpen, {
    unservedCostPerMbps: 1,
    isUsable: (node) => wantsCut || channel[node] > 0,
  });
  const { values, duals, bound } = engine.solve(program, deadline);
  if (!values || !duals) return null;
  if (bound < 1e-9) tools.onLayout({ channel, ...read(values) });
  const slopes = channel.map((_, node) => duals[node]);
  return bound < 1e-9
    ? null
    : {
        unservedMbps: bound - sumOf(slopes.keys(), (node) => slopes[node] * Math.sign(channel[node])),
        slopes,
      };
}

/** Access alone, as an LP or with whole relays, bounds the model. So does the whole MILP, which also solves it. */
export function solveProgram(tools: MeshTools, scope: 'access LP' | 'access' | 'whole'): void {
  const { problem, engine, deadline } = tools;
  const program = new LinearProgram();
  const isOpen = openVariables(program, problem);
  addFlows(program, problem, isOpen, { hasBackbone: scope === 'whole' });
  const readChannels = scope === 'whole' ? addChannels(program, problem, isOpen) : null;
  if (scope === 'access LP') for (const variable of program.variables) variable.isInteger = false;
  const { values, bound } = engine.solve(program, deadline.share(0.9));
  tools.onBound(bound);
  if (!values || scope === 'access LP') return;
  const channel =
    readChannels?.(values) ??
    coloured(
      problem,
      range(isOpen.length).filter((node) => values[isOpen[node]] > 0.5),
    );
  if (channel) routeExactly(tools, channel, false);
}

/** Null if giving out channels greedily, the most crowded node first, fails. */
function coloured(problem: MeshProblem, open: readonly number[]): number[] | null {
  const channel = problem.nodes.map(() => 0);
  const crowding = (node: number): number =>
    problem.interferers[node].filter((other) => open.includes(other)).length;
  return sortedBy(open, (node) => -crowding(node)).every(
    (node) => (channel[node] = freeChannel(problem, channel, node)),
  )
    ? channel
    : null;
}

/** The paper's descent step: changes one node, or swaps two, until a set under the best cost meets every cut. */
function descend(tools: MeshTools, cuts: readonly Cut[], start: readonly number[]): number[] | null {
  const { problem } = tools;
  const breach = (open: readonly number[]): number =>
    sumOf(cuts, ({ unservedMbps, slopes }) =>
      Math.max(0, unservedMbps + sumOf(open, (node) => slopes[node]) - 1e-7),
    );
  const isCheaper = (open: readonly number[]): boolean =>
    sumOf(open, (node) => problem.cost[node]) < tools.bestCost() * (1 - 1e-6);
  let [open, least] = [start, Infinity];
  while (!tools.deadline.hasPassed()) {
    const smaller = [
      open,
      ...open.filter((node) => !problem.isForced[node]).map((node) => open.filter((other) => other !== node)),
    ];
    const closed = range(problem.nodes.length).filter((node) => !open.includes(node));
    const near = smaller.flatMap((set) => [set, ...closed.map((node) => [...set, node])]).filter(isCheaper);
    const next = sortedBy(near, breach).find((set) => coloured(problem, set));
    if (!next || breach(next) >= least) return null;
    [open, least] = [next, breach(next)];
    if (least === 0) return coloured(problem, open);
  }
  return null;
}

/** Benders' decomposition. The master, over nodes and channels, is solved only when the descent finds no new set. */
export function solveByBenders(tools: MeshTools): void {
  const { problem, engine, deadline } = tools;
  const master = new LinearProgram();
  const isOpen = openVariables(master, problem);
  const readChannels = addChannels(master, problem, isOpen);
  const cuts: Cut[] = [];
  let open = range(isOpen.length).filter((node) => problem.isForced[node]);
  for (let wasStuck = false; !tools.isSettled() && !deadline.hasPassed();) {
    let channel: number[] | null = wasStuck ? null : descend(tools, cuts, open);
    if (!channel) {
      const { values, bound } = engine.solve(master, deadline);
      tools.onBound(bound);
      if (!values) return;
      channel = readChannels(values);
    }
    open = channel.flatMap((own, node) => (own > 0 ? [node] : []));
    const costBefore = tools.bestCost();
    const cut = routeExactly(tools, channel, true);
    const isStuck = !cut && tools.bestCost() >= costBefore;
    if (isStuck && wasStuck) return;
    wasStuck = isStuck;
    if (!cut) continue;
    cuts.push(cut);
    master.atMost(
      cut.slopes.map((slope, node): Term => [isOpen[node], Math.abs(slope) > 1e-9 ? slope : 0]),
      1e-7 - cut.unservedMbps,
    );
  }
}
