import { sortedBy } from '../../collections.js';
import type { Setup } from '../stations/setups.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { figure } from '../../wording.js';
import type { GrowthLimit } from '../model.js';
import { leftOutMbps, loadsAtHeadroom } from './exact/exact-loads.js';
import { setupOf, type Assignment } from './built-cells.js';
import { withBoughtTerminals } from './terminal-costs.js';
import { totalMbps, type ReuseProblem } from './reuse-problem.js';
import { cellLimit, type Growth } from './reuse-report.js';
import type { Ports } from '../stations/site-choice.js';
import { bestAimed, fullest, roomiest } from './search/final-service.js';

export interface FinalService {
  /** What the plan states. */
  served: Assignment;
  /** What its headroom rests on. */
  grown: Assignment;
}

/** Numbers each new station's sectors from the north, as an installer would. */
function clockwise(problem: ReuseProblem, assignment: Assignment): Assignment {
  const renamed = new Map<number, number>();
  const setups = assignment.open.map((station): [number, Setup] => {
    const setup = setupOf(problem, assignment, station);
    const { isFree, isOrdered, azimuthsDeg } = problem.choices[station];
    if (!isFree || isOrdered || azimuthsDeg.length === 0) return [station, setup];
    const order = sortedBy(setup.sectors.keys(), (sector) => setup.sectors[sector].azimuthDeg ?? 0);
    order.forEach((sector, place) =>
      renamed.set(problem.firstCell[station] + sector, problem.firstCell[station] + place),
    );
    return [station, { ...setup, sectors: order.map((sector) => setup.sectors[sector]) }];
  });
  if ([...renamed].every(([cell, name]) => cell === name)) return assignment;
  const serving = assignment.serving.map((own) => own.map((cell) => renamed.get(cell) ?? cell));
  return { ...assignment, setups: new Map(setups), serving };
}

/** Equipment is chosen to serve just enough. This makes the most of it, for today's traffic and for growth. */
export function finalService(
  whole: ReuseProblem,
  start: Assignment,
  ports: Ports | null,
  random: Random,
  deadline: Deadline,
): FinalService {
  const problem = withBoughtTerminals(whole, start);
  const roomy = roomiest(problem, start, ports, random, deadline.share(0.5));
  const grown = bestAimed(problem, roomy, ports, random, deadline.share(0.6));
  const isFuller = grown !== roomy || leftOutMbps(problem, grown) <= leftOutMbps(problem, start);
  const served = fullest(problem, isFuller ? grown : start, ports, random, deadline);
  return { grown: clockwise(problem, grown), served: clockwise(problem, served) };
}

/** `portLimits` are those of the grown serving cells. */
export function growthLimitsOf(
  problem: ReuseProblem,
  { grown, served }: FinalService,
  portLimits: GrowthLimit[] = [],
): Growth {
  const lostMbps = leftOutMbps(problem, grown);
  const percent = Math.floor(1000 * (1 - lostMbps / totalMbps(problem))) / 10;
  const proviso =
    lostMbps > leftOutMbps(problem, served) ? `, with ${figure(percent)}% of the traffic served` : '';
  const { factor, load } = loadsAtHeadroom(problem, grown);
  const limits = [cellLimit(problem, grown, factor, load), ...portLimits];
  return { limits: limits.map((limit) => ({ ...limit, event: limit.event + proviso })), grown, load };
}
