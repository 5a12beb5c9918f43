import { sortedBy } from '../../../collections.js';
import type { Deadline } from '../../../search/deadline.js';
import { fiberTask, type FiberTask, type TreeLink } from '../../pon/fiber-problem.js';
import { FiberSolver, type FiberStart, type FiberTools } from '../../pon/fiber-solver.js';
import type { Assignment } from '../../reuse/exact/exact-loads.js';
import { fitToPorts, portTraffic } from '../../reuse/search/final-servers.js';
import { groupTraffic, portGroupings } from '../port-groups.js';
import type { ReuseWiring } from './reuse-wiring.js';

const LEADERS = 3;
/** Only designs within this factor of the best get more work. */
const PROMISING = 1.02;
/** Saving a port is not worth two more trees if it is less than this share of the cost. */
const LEAST_PORT_SHARE = 0.001;

/** Valid stations and servers, with the search for their fiber. */
export interface ReuseDesign {
  assignment: Assignment;
  stationsCost: number;
  fiber: FiberSolver;
}

export const costOf = ({ stationsCost, fiber }: ReuseDesign): number => stationsCost + fiber.cost;

/** Lays fiber to sets of stations, and keeps the cheapest result. */
export class ReuseDesigns {
  best: ReuseDesign | null = null;
  private readonly leaders: ReuseDesign[] = [];

  constructor(
    readonly joint: ReuseWiring,
    readonly tools: FiberTools,
  ) {}

  get cost(): number {
    return this.best ? costOf(this.best) : Infinity;
  }

  /** With no tree yet. */
  newDesign(assignment: Assignment, task: FiberTask = this.joint.taskOf(assignment)): ReuseDesign {
    const design: ReuseDesign = {
      assignment,
      stationsCost: this.joint.stationsCost(assignment.open),
      fiber: new FiberSolver({ ...this.tools, random: this.tools.random.fork() }, task, () => {
        if (costOf(design) < this.cost) this.best = design;
      }),
    };
    return design;
  }

  /** The servers as they are, and if they then need more ports than their traffic does, servers chosen for fewer. */
  design(assignment: Assignment, deadline: Deadline, start?: FiberStart): ReuseDesign {
    const { joint, tools } = this;
    const plain = this.begin(this.newDesign(assignment), deadline, start);
    const used = plain.fiber.best?.links.filter(({ parent }) => parent < tools.problem.oltCount).length;
    const count = used === undefined ? Math.min(joint.mostPorts, assignment.open.length) : used - 1;
    const { oltPort } = tools.problem.prices;
    const isPromising =
      used === undefined || (costOf(plain) - oltPort < this.cost && oltPort > LEAST_PORT_SHARE * this.cost);
    if (!plain.fiber.task.traffic || count < Math.max(1, joint.leastPorts) || !isPromising) return plain;
    const builtPorts = joint.portsOf(tools.problem.built.values());
    const mbps = portTraffic(joint.radio, assignment, builtPorts);
    for (const ports of portGroupings(
      { sites: joint.radio.stations, open: assignment.open, builtPorts, mbps },
      count,
    )) {
      const fitted = fitToPorts(joint.radio, assignment, ports, tools.random, deadline);
      if (!fitted) continue;
      const traffic = groupTraffic(tools.problem, joint.nodeOf, fitted.open, ports);
      const task = fiberTask(tools.problem, plain.fiber.task.stations, traffic);
      const designs = [this.newDesign(fitted), this.newDesign(fitted, task)].map((one) =>
        this.begin(one, deadline, start),
      );
      const [cheapest] = sortedBy([plain, ...designs], costOf);
      if (cheapest.fiber.best) return cheapest;
    }
    return plain;
  }

  /** Takes a plan that has passed the checker. */
  adopt(assignment: Assignment, links: TreeLink[]): void {
    this.newDesign(assignment).fiber.accept(links);
  }

  /** Spends more on the fiber of the few best designs. */
  polish(patience: number, deadline: Deadline): void {
    for (const design of [...this.leaders])
      if (costOf(design) < PROMISING * this.cost) design.fiber.improve(patience, deadline);
  }

  private begin(design: ReuseDesign, deadline: Deadline, start?: FiberStart): ReuseDesign {
    design.fiber.begin(deadline, start);
    if (!this.best) design.fiber.improve(1, deadline, 1);
    this.leaders.splice(0, Infinity, ...sortedBy([...this.leaders, design], costOf).slice(0, LEADERS));
    return design;
  }
}
