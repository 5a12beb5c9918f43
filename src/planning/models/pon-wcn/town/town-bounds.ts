import type { SolveRun } from '../../solve-run.js';
import { mostStationsPerPort } from '../../pon/bounds/port-count.js';
import { demandBound } from '../bounds/demand-bound.js';
import { fiberFloor } from '../bounds/fiber-floor.js';
import { StreetProof } from '../bounds/street-proof.js';
import { enumerateDesigns } from './enumerate-designs.js';
import type { JointSearch } from './joint-search.js';
import { settleSet, worthwhileCost } from './settle-set.js';

/** Up to this many candidates, branching over all of them with exact fiber often ends in a proof. */
const MOST_SMALL_CANDIDATES = 40;
/** Up to this many, it is quicker than starting the bound on streets. */
const MOST_TINY_CANDIDATES = 10;
/** Nodes of that branching: a few seconds. */
const BRANCHING_NODES = 12_000;
/** Shares of the time left. With no plan, the branching leaves some for finding the cause. */
const SHARES = { floor: 0.2, demand: 0.5, branchingWithNoPlan: 0.6 };

/** The bounds on a town with one band. See docs/models/mathematics.md. */
export class TownBounds {
  /** Holds for every plan that is no dearer than the best. */
  leastFiberCost = 0;
  private streets: StreetProof | null = null;

  constructor(
    private readonly joint: JointSearch,
    private readonly run: SolveRun,
  ) {}

  get isSmall(): boolean {
    return this.joint.nodeOf.length <= MOST_SMALL_CANDIDATES;
  }

  /** Stations and fiber apart, and added. */
  raiseQuickly(): void {
    const { joint, run } = this;
    const {
      placer,
      nodeOf,
      wiring: { problem },
    } = joint;
    const { leastCount } = placer;
    if (leastCount > problem.oltCount * problem.pon.oltPorts * mostStationsPerPort(problem))
      return run.raiseBound(Infinity);
    const known = { cost: joint.cost, fiberCost: joint.best?.fiber.cost ?? 0 };
    const stations = { sites: placer.problem, hasPilots: true, nodeOf, leastCount };
    const floor = fiberFloor(problem, stations, known, run.deadline.share(SHARES.floor));
    this.leastFiberCost = floor;
    run.raiseBound(placer.bound + this.leastFiberCost);
  }

  /** Only without ducts. */
  raiseByDemand(): void {
    const { joint, run } = this;
    if (!joint.best) return;
    const effort = { target: joint.cost, deadline: run.deadline.share(SHARES.demand) };
    run.raiseBound(demandBound(joint.wiring.problem, joint.placer, joint.nodeOf, effort));
  }

  /** Only with ducts and a plan. */
  startOnStreets(): StreetProof | null {
    const { joint, run } = this;
    const { placer, nodeOf, best } = joint;
    if (!best || nodeOf.length <= MOST_TINY_CANDIDATES) return null;
    const area = { radio: placer.problem, leastCount: placer.leastCount, open: best.open };
    return (this.streets = StreetProof.start(run, joint.wiring.problem, nodeOf, () => [area], run.deadline));
  }

  /** Designs each set that the bound leaves, which may find a cheaper plan. True if no other set can be cheaper. */
  async finishOnStreets(): Promise<boolean> {
    const { joint, run, streets } = this;
    if (!streets) return false;
    const { bound, sets } = await streets.outcome();
    const bounds = sets.map((set) => {
      if (set.bound >= worthwhileCost(joint) || run.deadline.hasPassed()) return set.bound;
      // The bound lists a set's supersets too, so one that cannot serve is simply out.
      return Math.max(set.bound, settleSet(joint, set.open, run.deadline) ?? Infinity);
    });
    run.raiseBound(Math.min(bound, ...bounds));
    return bound >= worthwhileCost(joint);
  }

  raiseByBranching(): void {
    const { joint, run } = this;
    const deadline = run.deadline.share(joint.best ? 1 : SHARES.branchingWithNoPlan);
    run.raiseBound(enumerateDesigns(joint, this.leastFiberCost, BRANCHING_NODES, deadline));
  }
}
