import { groupBy, range, sumOf } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import { granuleOf, roundedUp } from '../../search/granule.js';
import { listed } from '../../wording.js';
import { limitFinding, roundedDown, siteFinding } from '../findings.js';
import type { Method } from '../model.js';
import { builtRelays, relayCell } from '../relay-cell.js';
import type { Candidate, SolveRun } from '../solve-run.js';
import { solveByBenders, solveProgram, type MeshTools } from './mesh-exact.js';
import { balanced } from './mesh-headroom.js';
import { bothWaysMbps, meshProblem, type MeshLayout, type MeshProblem } from './mesh-problem.js';
import { assignAccess, routeBackbone } from './mesh-routing.js';
import { MeshSearch } from './mesh-search.js';

/** Beyond this many nodes, the whole MILP does not finish its first LP in a usual time limit. */
const MOST_MILP_NODES = 200;

function meshCandidate(problem: MeshProblem, layout: MeshLayout): Candidate {
  const { cell, nodes } = problem;
  const access = [
    ...groupBy(layout.access, ({ subscriber, node }) => subscriber * nodes.length + node).values(),
  ].map((parts) => {
    const [{ subscriber, node }] = parts;
    const traffic = {
      downlinkMbps: sumOf(parts, (part) => part.downlinkMbps),
      uplinkMbps: sumOf(parts, (part) => part.uplinkMbps),
    };
    const airtime =
      bothWaysMbps(traffic) *
      (problem.access[subscriber].find((link) => link.node === node)?.airtimePerMbps ?? 0);
    return { siteId: cell.subscribers[subscriber].id, nodeId: nodes[node].id, ...traffic, airtime };
  });
  const byNode = groupBy(access, ({ nodeId }) => nodeId);
  const open = range(nodes.length).filter((node) => layout.channel[node] > 0);
  const { relays, bill } = builtRelays(
    open.slice(1).map((node) => nodes[node]),
    cell.scenario.parameters.mesh.relayCost,
  );
  const mesh = {
    nodes: open.map((node) => ({
      siteId: nodes[node].id,
      channel: layout.channel[node],
      airtime: sumOf(byNode.get(nodes[node].id) ?? [], ({ airtime }) => airtime),
    })),
    access,
    backbone: layout.backbone.map(({ from, to, ...traffic }) => ({
      fromId: nodes[from].id,
      toId: nodes[to].id,
      ...traffic,
    })),
  };
  const pairs = layout.access.map(
    ({ subscriber, node }) => [nodes[node], cell.subscribers[subscriber]] as const,
  );
  return {
    parts: { relays, mesh },
    bill,
    warnings: cell.links.validityWarnings(pairs.filter(([node, site]) => node !== site)),
  };
}

/** Subscribers that hear no node which the backbone could reach, even with every relay open. */
function unreachable(problem: MeshProblem): Finding[] {
  const { unserved } = assignAccess(
    problem,
    problem.nodes.map(() => 1),
    1e-12,
  );
  const ids = unserved.map((subscriber) => problem.cell.subscribers[subscriber].id);
  const message = `No node that the backbone can reach has an access link to ${listed(ids, problem.cell.scenario.sites)}. Add relay sites, accept a weaker signal, or allow longer backbone links.`;
  return ids.length > 0 ? [siteFinding('NO_SIGNAL', message, ids)] : [];
}

function diagnose(problem: MeshProblem, channel: readonly number[] | null): Finding {
  const {
    sites,
    parameters: { growthRatio },
  } = problem.cell.scenario;
  const tooFewChannels = (cause: string, ids: string[]): Finding =>
    limitFinding(
      'CHANNELS',
      `${cause} Add channels, or shorten the range of interference.`,
      'mesh.channels',
      [problem.channels, null],
      ids,
    );
  if (!channel) return tooFewChannels('No channels were found for the relays that every plan must have.', []);
  const fits = (growth: number, layout = channel): boolean => {
    const access = assignAccess(problem, layout, growth);
    return access.unservedMbps + routeBackbone(problem, layout, access.part).unservedMbps === 0;
  };
  const ids = assignAccess(problem, channel).unserved.map(
    (subscriber) => problem.cell.subscribers[subscriber].id,
  );
  // Under a heavy overload the best layout is a poor one, so the traffic is judged with every relay open.
  const everyRelay = problem.nodes.map(() => 1);
  if (!fits(1e-6) && channel.includes(0) && !fits(1, everyRelay)) return diagnose(problem, everyRelay);
  if (!fits(1e-6) && ids.length > 0)
    return tooFewChannels(
      `The best layout found has no channel for a relay that reaches ${listed(ids, sites)}.`,
      ids,
    );
  const share = range(24, 1).reduce((known, step) => known + (fits(known + 2 ** -step) ? 2 ** -step : 0), 0);
  const largest = roundedDown(growthRatio * share);
  const [code, cause] =
    ids.length > 0
      ? ['AIRTIME', `lacks airtime for ${listed(ids, sites)}`]
      : ['BACKBONE', 'fills its backbone'];
  return limitFinding(code, `The best layout found ${cause}.`, 'growthRatio', [growthRatio, largest], ids);
}

function solveExactly(tools: MeshTools, search: MeshSearch, run: SolveRun): void {
  const nodeCount = tools.problem.nodes.length;
  const isSmall = nodeCount <= MOST_MILP_NODES;
  const step = (work: () => void): void => void (run.isSettled || work());
  step(() => solveProgram({ ...tools, deadline: run.deadline.share(0.3) }, 'access LP'));
  step(() =>
    search.anneal((isSmall ? 60 : 150) * nodeCount, run.bound, run.deadline.share(isSmall ? 0.3 : 0.9)),
  );
  run.enter('Proving the optimum');
  step(() => solveProgram({ ...tools, deadline: run.deadline.share(isSmall ? 0.3 : 1) }, 'access'));
  if (isSmall) step(() => solveProgram(tools, 'whole'));
}

function methodOf(solve: typeof solveExactly): Method {
  return (scenario, run) => {
    const problem = meshProblem(relayCell(scenario));
    const findings = unreachable(problem);
    if (findings.length > 0) {
      run.raiseBound(Infinity);
      return run.explain(findings);
    }
    let best = null as MeshLayout | null;
    const onLayout = (layout: MeshLayout, winsTies = false): void => {
      const before = run.cost;
      run.offer(meshCandidate(problem, layout), winsTies);
      if (run.cost < before) best = layout;
    };
    const onBound = (bound: number): void =>
      run.raiseBound(roundedUp(bound * (1 - 1e-7), granuleOf(problem.cost)));
    const search = new MeshSearch(problem, run.random, onLayout);
    run.enter('Placing relays');
    solve(
      {
        problem,
        engine: run.engine,
        deadline: run.deadline,
        onLayout,
        onBound,
        isSettled: () => run.isSettled,
        bestCost: () => run.cost,
      },
      search,
      run,
    );
    if (best && !run.deadline.hasPassed()) onLayout(balanced(problem, best, run.engine, run.deadline), true);
    if (best) return;
    search.anneal(30 * problem.nodes.length, 0, run.deadline);
    run.explain([diagnose(problem, search.closest)]);
  };
}

export const MESH_METHODS: Record<string, Method> = {
  exact: methodOf(solveExactly),
  benders: methodOf(solveByBenders),
};
