import { groupBy, maxOf, sumOf } from '../../collections.js';
import type { Finding } from '../../plan/plan.js';
import type { PonPlan } from '../../plan/pon-plan.js';
import type { PonLimits } from '../../prices.js';
import type { Deadline } from '../../search/deadline.js';
import { counted, listed } from '../../wording.js';
import { LIMIT_WORDS, limitFinding, roundedUpTo, siteFinding } from '../findings.js';
import { distancesFromOlts, FiberBounder } from './bounds/fiber-bound.js';
import { pathLossDb, type FiberProblem, type FiberTask } from './fiber-problem.js';
import { fiberCandidate, NO_TRAFFIC } from './fiber-report.js';
import { FiberSolver, type FiberTools } from './fiber-solver.js';

/** Of the range between a limit that is too tight and a value that works: within about 3%. */
const HALVINGS = 5;

type Limit =
  | 'nearFarM'
  | 'lossBudgetDb'
  | 'maxReachM'
  | 'oltPorts'
  | 'maxStages'
  | 'maxStationsPerPort'
  | 'portCapacityMbps';

/** For each limit: a value that cannot bind, the step worth reporting, and what a given tree needs. */
const LIMITS: Record<
  Limit,
  { lifted: number; step: number; needed: (plan: PonPlan, pon: PonLimits) => number }
> = {
  nearFarM: {
    lifted: 1e9,
    step: 1,
    needed: (plan, pon) =>
      pon.nearFarScope === 'PORT' ? maxOf(plan.ports, (port) => port.nearFarM) : plan.nearFarM,
  },
  lossBudgetDb: { lifted: 500, step: 0.01, needed: (plan) => maxOf(plan.stations, (one) => one.lossDb) },
  maxReachM: { lifted: 1e9, step: 1, needed: (plan) => maxOf(plan.stations, (one) => one.pathLengthM) },
  oltPorts: {
    lifted: 1e6,
    step: 1,
    needed: (plan) => maxOf(groupBy(plan.ports, (port) => port.oltId).values(), (ports) => ports.length),
  },
  maxStages: { lifted: 64, step: 1, needed: (plan) => maxOf(plan.splitters, (one) => one.stage) },
  maxStationsPerPort: {
    lifted: 1e6,
    step: 1,
    needed: (plan) => maxOf(plan.ports, (port) => port.stationCount),
  },
  portCapacityMbps: {
    lifted: 1e9,
    step: 0.01,
    needed: (plan) => maxOf(plan.ports, (port) => port.trafficMbps),
  },
};

/** Why some of these nodes can be in no tree at all, even on a direct link. Each finding is a proof. */
export function unreachableNodes(
  problem: FiberProblem,
  nodes: readonly number[],
): { nodes: Set<number>; findings: Finding[] } {
  const { pon, sites, hubCount } = problem;
  const distancesM = distancesFromOlts(problem);
  const lossDb = (node: number): number => pathLossDb(pon, distancesM[node], 0);
  const idsOf = (some: readonly number[]): string[] => some.map((node) => sites[node].id);
  const apart = nodes.filter((node) => distancesM[node] === Infinity);
  const stations = nodes.filter((node) => node >= hubCount && distancesM[node] < Infinity);
  const far = stations.filter((node) => distancesM[node] > pon.maxReachM * (1 + 1e-7));
  const dim = stations.filter((node) => lossDb(node) > pon.lossBudgetDb * (1 + 1e-7));
  const findings: Finding[] = [];
  if (apart.length > 0) {
    const cause =
      problem.oltCount === 0
        ? 'Every OLT is forbidden, so fiber cannot reach'
        : 'No duct route leads from an OLT to';
    findings.push(siteFinding('NOT_CONNECTED', `${cause} ${listed(idsOf(apart), sites)}.`, idsOf(apart)));
  }
  if (far.length > 0) {
    const neededM = roundedUpTo(
      maxOf(far, (node) => distancesM[node]),
      1,
    );
    const message = `The shortest route to ${listed(idsOf(far), sites)} is longer than a fiber path may be.`;
    findings.push(limitFinding('MAX_REACH', message, 'pon.maxReachM', [pon.maxReachM, neededM], idsOf(far)));
  }
  if (dim.length > 0) {
    const neededDb = roundedUpTo(maxOf(dim, lossDb), 0.01);
    const message = `Even a direct link to ${listed(idsOf(dim), sites)} loses more than the loss budget.`;
    findings.push(
      limitFinding('LOSS_BUDGET', message, 'pon.lossBudgetDb', [pon.lossBudgetDb, neededDb], idsOf(dim)),
    );
  }
  return { nodes: new Set([...apart, ...far, ...dim]), findings };
}

function treeFor(
  tools: FiberTools,
  problem: FiberProblem,
  task: FiberTask,
  deadline: Deadline,
): PonPlan | undefined {
  const solver = new FiberSolver({ ...tools, problem, bounder: new FiberBounder(problem) }, task);
  solver.begin(deadline);
  if (!solver.best) solver.improve(2, deadline, 2);
  return solver.best
    ? fiberCandidate(problem, solver.best.links, task.traffic ?? NO_TRAFFIC).parts.pon
    : undefined;
}

/** The least value of one limit at which a tree was found, by bisection, or null if lifting it does not help. */
function neededValue(tools: FiberTools, task: FiberTask, limit: Limit, deadline: Deadline): number | null {
  const { problem } = tools;
  const { lifted, step, needed } = LIMITS[limit];
  const attempt = (value: number): number | null => {
    const plan = treeFor(tools, { ...problem, pon: { ...problem.pon, [limit]: value } }, task, deadline);
    return plan ? roundedUpTo(needed(plan, problem.pon), step) : null;
  };
  let tooLow = problem.pon[limit];
  if (tooLow === null || (limit === 'portCapacityMbps' && !task.traffic)) return null;
  let enough = attempt(lifted);
  for (let round = 0; enough !== null && enough - tooLow > 1.5 * step && round < HALVINGS; round++) {
    const middle = roundedUpTo((tooLow + enough) / 2, step);
    const found: number | null = attempt(middle);
    if (found === null) tooLow = middle;
    else enough = found;
  }
  return enough !== null && enough > (problem.pon[limit] ?? 0) ? enough : null;
}

function overloadedStations({ pon, sites }: FiberProblem, { stations, traffic }: FiberTask): string[] {
  const ownMbps = (station: number): number =>
    sumOf(traffic?.demandsOf.get(station) ?? [], (one) => traffic?.demandMbps[one] ?? 0);
  return stations
    .filter((station) => ownMbps(station) > pon.portCapacityMbps * (1 + 1e-9))
    .map((node) => sites[node].id);
}

/** Lifts one limit at a time. Each suggested value is that of a tree that was found. */
export function diagnoseFiber(tools: FiberTools, task: FiberTask, deadline: Deadline): Finding[] {
  const { problem } = tools;
  const unreachable = unreachableNodes(problem, [...task.stations, ...problem.forcedSplitters]).findings;
  if (unreachable.length > 0) return unreachable;
  const findings: Finding[] = [];
  for (const limit of Object.keys(LIMITS) as Limit[]) {
    const value = deadline.hasPassed() ? null : neededValue(tools, task, limit, deadline);
    if (value === null) continue;
    const current = problem.pon[limit] ?? 0;
    const message = `No tree for ${counted(task.stations.length, 'station')} was found within ${LIMIT_WORDS[`pon.${limit}`][0]}.`;
    const siteIds = limit === 'portCapacityMbps' ? overloadedStations(problem, task) : [];
    findings.push(limitFinding('FIBER_LIMIT', message, `pon.${limit}`, [current, value], siteIds));
  }
  const { ducts } = problem;
  if (ducts?.maxFibers.some(Number.isFinite)) {
    const roomy = { ...problem, ducts: { ...ducts, maxFibers: ducts.maxFibers.map(() => Infinity) } };
    const limitOf = new Map(ducts.stretches.map(({ duct }) => [duct?.id, duct?.maxFibers ?? Infinity]));
    const trenches = treeFor(tools, roomy, task, deadline)?.trenches ?? [];
    const full = trenches.flatMap(({ leg, fiberCount }) =>
      leg && fiberCount > (limitOf.get(leg.ductId) ?? 0) ? [leg.ductId] : [],
    );
    const message = `A tree exists if more fibers are allowed in ${listed([...new Set(full)])}.`;
    if (full.length > 0) findings.push(siteFinding('MAX_FIBERS', message, []));
  }
  const fallback =
    'No tree was found, and lifting any one limit did not give one. Add splitter sites or OLTs, or lift several limits.';
  return findings.length > 0 || deadline.hasPassed()
    ? findings
    : [siteFinding('SEVERAL_LIMITS', fallback, [])];
}
