// Once stations and ports are fixed: how far traffic can grow on them, and serving all that they have room for.
import { maxOf, sortedBy, sumOf } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import type { Random } from '../../../search/random.js';
import { isValid, leftOutMbps, loadHeadroom, type Assignment } from '../exact/exact-loads.js';
import { ServerEnumeration } from '../exact/server-enumeration.js';
import { grown, type ReuseProblem } from '../reuse-problem.js';
import { fitServers, LOAD_MARGIN } from './fit-servers.js';
import { Network } from './network.js';
import { ROUNDING, type Ports } from '../../stations/site-choice.js';

const FIT_SWEEPS = 80;
/** A few large demands are where local search misses a fit, and where trying every choice is quick. */
const MOST_ENUMERATED_DEMANDS = 15;
const ENUMERATION_STEPS = 500_000;
/** Growth is tried in steps of this share of the traffic, which double until one fails. Then it is bisection. */
const FIRST_GROWTH_STEP = 0.02;
const GROWTH_PRECISION = 0.004;
const MOST_GROWTH_TRIES = 14;
/** Each try aims to leave out only this share of what the best so far does. */
const LEFT_OUT_SHARES = [0, 0.5, 0.5, 0.8, 0.9];
/** Rounds in which the loads take in one more demand. Each leaves about half of the change. */
const SETTLING_ROUNDS = 8;
/** Above any other price, so that a demand is served wherever it fits and nowhere else. */
const HARD_WEIGHT = 1e6;

export function networkOn(problem: ReuseProblem, ports: Ports | null, random: Random): Network {
  const network = new Network(problem, random);
  if (ports) network.loads.portOf.set(problem.stationOf.map((station) => ports[station]));
  return network;
}

function enumerated(
  problem: ReuseProblem,
  open: number[],
  ports: Ports | null,
  deadline: Deadline,
): Assignment | null {
  let found: Assignment | null = null;
  const fitsPorts = (assignment: Assignment): boolean =>
    !ports ||
    portTraffic(problem, assignment, ports).every((mbps) => mbps <= problem.portMbps * (1 + ROUNDING));
  new ServerEnumeration(problem, open, { steps: ENUMERATION_STEPS, deadline }, (assignment) => {
    if (fitsPorts(assignment) && isValid(problem, assignment)) found = assignment;
    return found !== null;
  }).run();
  return found;
}

/** Servers on the stations of `start` that keep every port within its capacity. */
export function fitToPorts(
  problem: ReuseProblem,
  start: Assignment,
  ports: Ports | null,
  random: Random,
  deadline: Deadline,
): Assignment | null {
  const network = networkOn(problem, ports, random);
  network.start(start);
  const found = fitServers(network, FIT_SWEEPS, deadline);
  return (
    found ??
    (problem.demands.length <= MOST_ENUMERATED_DEMANDS
      ? enumerated(problem, start.open, ports, deadline)
      : null)
  );
}

/** By port. A demand counts once on each. */
export function portTraffic(
  { stationOf, demandMbps }: ReuseProblem,
  { servers }: Assignment,
  ports: Ports,
): number[] {
  const mbps = ports.map(() => 0);
  servers.forEach((own, demand) => {
    for (const port of new Set(own.map((cell) => ports[stationOf[cell]]))) mbps[port] += demandMbps[demand];
  });
  return mbps;
}

/** The factor on all traffic that these servers carry. */
export function headroomOf(problem: ReuseProblem, assignment: Assignment, ports: Ports | null): number {
  const byPorts = ports
    ? problem.portMbps / maxOf(portTraffic(problem, assignment, ports), Number)
    : Infinity;
  return Math.min(loadHeadroom(problem, assignment), byPorts);
}

/** The servers found to carry the most growth. They may leave out as much as servedRatio allows. */
export function roomiest(
  problem: ReuseProblem,
  start: Assignment,
  ports: Ports | null,
  random: Random,
  deadline: Deadline,
): Assignment {
  let [best, factor, step, failedFactor] = [
    start,
    headroomOf(problem, start, ports),
    FIRST_GROWTH_STEP,
    Infinity,
  ];
  for (let tries = 0; tries < MOST_GROWTH_TRIES && failedFactor > factor * (1 + GROWTH_PRECISION); tries++) {
    if (deadline.hasPassed()) break;
    const tried = Math.min(factor * (1 + step), (factor + failedFactor) / 2);
    const found = fitToPorts(grown(problem, tried), best, ports, random, deadline);
    if (found) [best, factor, step] = [found, headroomOf(problem, found, ports), 2 * step];
    else failedFactor = tried;
  }
  return best;
}

/** Adds the demands left out, those with the best signal first, wherever they fit. */
function withRoomUsed(network: Network, start: Assignment, deadline: Deadline): Assignment {
  const { problem, loads, prices, choice } = network;
  loads.adopt(start);
  const settle = (): void => {
    for (let round = 0; round < SETTLING_ROUNDS; round++) loads.iterate();
  };
  for (let pass = 0; pass < 3; pass++) {
    settle();
    loads.listenFar();
  }
  const ceiling = loads.load.map((load) => Math.max(load, problem.maxLoad * (1 - LOAD_MARGIN)));
  prices.weight.fill(HARD_WEIGHT * prices.usualWeight);
  prices.portWeight.fill(HARD_WEIGHT);
  prices.softness = ROUNDING;
  const waiting = problem.demands.filter((demand) => start.servers[demand].length === 0);
  const saved = loads.save();
  for (const demand of sortedBy(
    waiting,
    (one) => -problem.heard.snr[problem.heard.first[one]] / loads.heard[one] || 0,
  )) {
    if (deadline.hasPassed()) break;
    choice.choose(demand);
    if (loads.serverCount[demand] === 0) continue;
    settle();
    const fits =
      loads.load.every((load, cell) => load <= ceiling[cell] + ROUNDING) &&
      loads.portMbps.every((mbps) => mbps <= problem.portMbps * (1 + ROUNDING));
    if (fits) loads.save(saved);
    else loads.restore(saved);
  }
  const filled = loads.assignment();
  return isValid(problem, filled) && leftOutMbps(problem, filled) <= leftOutMbps(problem, start)
    ? filled
    : start;
}

/** The servers found to leave out the least. A plan serves what it has room for, not just what it must. */
export function fullest(
  problem: ReuseProblem,
  start: Assignment,
  ports: Ports | null,
  random: Random,
  deadline: Deadline,
): Assignment {
  let best = start;
  const lost = (): number => leftOutMbps(problem, best);
  const deafMbps = sumOf(problem.demands, (one) =>
    problem.heard.first[one] === problem.heard.first[one + 1] ? problem.demandMbps[one] : 0,
  );
  for (const share of LEFT_OUT_SHARES) {
    if (lost() <= deafMbps || deadline.hasPassed()) return best;
    const spareMbps = deafMbps * (1 + ROUNDING) + share * (lost() - deafMbps);
    best = fitToPorts({ ...problem, spareMbps }, best, ports, random, deadline) ?? best;
  }
  return lost() > 0 ? withRoomUsed(networkOn(problem, ports, random), best, deadline) : best;
}
