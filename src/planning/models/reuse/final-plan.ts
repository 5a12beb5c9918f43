import { sortedBy } from '../../collections.js';
import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { figure } from '../../wording.js';
import type { GrowthLimit } from '../model.js';
import { leftOutMbps, loadsAtHeadroom } from './exact/exact-loads.js';
import { setupOf, withSectors, type Assignment } from './built-cells.js';
import { withBoughtTerminals } from './trimming.js';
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
  return assignment.open.reduce((sorted, station) => {
    const { isFree, isOrdered, azimuthsDeg } = problem.choices[station];
    if (!isFree || isOrdered || azimuthsDeg.length === 0) return sorted;
    const { sectors } = setupOf(problem, sorted, station);
    const order = sortedBy(sectors.keys(), (sector) => sectors[sector].azimuthDeg ?? 0);
    return order.every((sector, place) => sector === place)
      ? sorted
      : withSectors(problem, sorted, station, order);
  }, assignment);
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
