import type { Deadline } from '../../search/deadline.js';
import type { Random } from '../../search/random.js';
import { figure } from '../../wording.js';
import type { GrowthLimit } from '../model.js';
import { leftOutMbps, loadsAtHeadroom, type Assignment } from './exact/exact-loads.js';
import { totalMbps, type ReuseProblem } from './reuse-problem.js';
import { cellLimit, type Growth } from './reuse-report.js';
import type { Ports } from '../stations/site-choice.js';
import { fullest, roomiest } from './search/final-service.js';

export interface FinalService {
  /** What the plan states. */
  served: Assignment;
  /** What its headroom rests on. */
  grown: Assignment;
}

/** Equipment is chosen to serve just enough. This makes the most of it, for today's traffic and for growth. */
export function finalService(
  problem: ReuseProblem,
  start: Assignment,
  ports: Ports | null,
  random: Random,
  deadline: Deadline,
): FinalService {
  const grown = roomiest(problem, start, ports, random, deadline.share(0.5));
  const fuller = leftOutMbps(problem, grown) <= leftOutMbps(problem, start) ? grown : start;
  return { grown, served: fullest(problem, fuller, ports, random, deadline) };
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
  const limits = [cellLimit(problem, grown, factor), ...portLimits];
  return { limits: limits.map((limit) => ({ ...limit, event: limit.event + proviso })), grown, load };
}
