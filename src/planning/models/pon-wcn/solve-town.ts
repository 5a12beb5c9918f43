import { minOf, range } from '../../collections.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import { mostStationsPerPort } from '../pon/bounds/port-count.js';
import { diagnoseFiber } from '../pon/fiber-diagnosis.js';
import { fiberTools } from '../pon/solve-pon.js';
import type { SolveRun } from '../solve-run.js';
import { Allocator } from '../wcn/allocation/allocator.js';
import { StationPlacer } from '../wcn/placement/place-stations.js';
import { diagnoseRadio } from '../wcn/radio-diagnosis.js';
import { plannable, radioProblem } from '../wcn/radio-problem.js';
import { radioCandidate } from '../wcn/radio-report.js';
import { placeByThesis } from '../wcn/thesis.js';
import { coverageFiberBound, coverageGroups } from './bounds/coverage-bound.js';
import { demandBound } from './bounds/demand-bound.js';
import { enumerateDesigns } from './bounds/enumerate-designs.js';
import { JointSearch, type Design } from './joint-search.js';
import type { Wiring } from './wiring.js';

const RADIO_ROUNDS = 3;
const MOST_ENUMERATED_STATIONS = 40;

/** PON_WCN for an area with one band. */
export class TownSolver {
  private readonly joint: JointSearch;
  private readonly placer: StationPlacer;
  private leastFiberCost = 0;
  private radioFirst: Design | null = null;

  constructor(
    private readonly scenario: Instance,
    section: Section,
    private readonly wiring: Wiring,
    private readonly run: SolveRun,
  ) {
    const sites = plannable(section, (site) => wiring.isOutOfReach(site));
    const problem = radioProblem(scenario, sites, scenario.parameters.pon.portCapacityMbps);
    this.placer = new StationPlacer(new Allocator(problem, run.engine), run.random.fork(), {
      onBound: (bound) => run.raiseBound(bound + this.leastFiberCost),
    });
    this.joint = new JointSearch(
      sites,
      this.placer,
      wiring,
      fiberTools(wiring.problem, run),
      ({ layout, fiber }) => {
        const radio = radioCandidate(scenario, [layout]);
        if (fiber.best) run.offer(wiring.candidateOf(radio, [layout], fiber.best.links));
      },
    );
  }

  /** The thesis's order: the cheapest stations, and then the cheapest fiber to them. `share` is of the time left. */
  solveSequentially(share: number): void {
    const { placer, joint, run } = this;
    const deadline = run.deadline.share(share);
    run.enter('Placing stations');
    placer.start(deadline);
    if (!placer.best) return;
    placer.relax();
    placer.improve(1, deadline.share(0.3));
    joint.designFor(placer.best, run.deadline);
    placer.improve(RADIO_ROUNDS, deadline.share(0.4));
    run.enter('Laying fiber');
    this.radioFirst = joint.designFor(placer.best, run.deadline);
    this.radioFirst.fiber.improve(12, deadline, 20);
    this.radioFirst.fiber.prove(deadline);
    this.boundByCoverage();
  }

  /** Radio first, by the thesis's MILP or by our own search, and then fiber by its MILP or a spanning tree. */
  solveByBaseline(isByThesis: boolean): void {
    const { placer, joint, run } = this;
    run.enter('Placing stations');
    placer.start(run.deadline);
    placer.relax();
    if (!isByThesis) placer.improve(RADIO_ROUNDS, run.deadline.share(0.5));
    let placement = isByThesis ? null : placer.best;
    if (isByThesis && placer.best)
      placeByThesis(placer.allocator, run.engine, run.deadline.share(0.5), (found) => (placement = found));
    if (!placement) return;
    run.enter('Laying fiber');
    const { fiber } = (this.radioFirst = joint.newDesign(placement));
    if (isByThesis) fiber.solveByThesis(run.deadline);
    else fiber.solveBySpanningTree(run.deadline);
    this.boundByCoverage();
  }

  /** Starts with the sequential method, so that it can only do better. */
  solveJointly(): void {
    const { placer, joint, run } = this;
    const { deadline } = run;
    this.solveSequentially(0.4);
    const start = placer.best?.open;
    if (!start) return;
    const step = (phase: string, work: () => void): void => {
      if (run.isSettled || deadline.hasPassed()) return;
      run.enter(phase);
      work();
    };
    const isSmall = joint.nodeOf.length <= MOST_ENUMERATED_STATIONS;
    step('Choosing stations and fiber together', () =>
      joint.improve(start, isSmall ? 2 : 3, run.random, deadline.share(0.4), () => run.isSettled),
    );
    step('Bounding the cost', () => this.boundByDemand(2000));
    step('Choosing stations and fiber together', () =>
      joint.improve(start, isSmall ? 2 : 5, run.random, deadline.share(0.7), () => run.isSettled),
    );
    step('Improving the fiber', () => joint.polish(8, deadline.share(0.5)));
    step('Proving the optimum', () => {
      if (isSmall)
        run.raiseBound(
          enumerateDesigns(joint, this.leastFiberCost, 12_000, deadline.share(joint.best ? 1 : 0.6)),
        );
      else placer.improve(RADIO_ROUNDS + 2, deadline);
    });
  }

  private boundByDemand(steps: number): void {
    const { joint, run } = this;
    if (!joint.best || run.isSettled) return;
    const effort = { steps, target: joint.cost, deadline: run.deadline.share(0.5) };
    run.raiseBound(demandBound(this.wiring.problem, this.placer, joint.nodeOf, effort));
  }

  explainIfNoPlan(): void {
    const { placer, joint, run, radioFirst } = this;
    if (joint.best) return;
    run.enter('Looking for the cause');
    if (radioFirst) run.explain(diagnoseFiber(joint.tools, radioFirst.fiber.task, run.deadline));
    else if (!placer.best)
      run.explain([
        ...diagnoseRadio(this.scenario, joint.sites, placer.allocator),
        ...this.wiring.exclusions,
      ]);
  }

  private boundByCoverage(): void {
    const { placer, joint, run } = this;
    const { problem } = this.wiring;
    const { nodeOf } = joint;
    const { isForced, stationCost } = placer.problem;
    const forced = nodeOf.filter((_, station) => isForced[station]);
    // A plan with more stations than this costs more than the one in hand, so the bound may leave it out.
    const cheapest = minOf(range(nodeOf.length), (station) =>
      isForced[station] ? Infinity : stationCost[station],
    );
    const mostCount = Math.min(
      nodeOf.length,
      forced.length + (Math.floor(joint.cost / cheapest) || nodeOf.length),
    );
    if (placer.leastCount > problem.oltCount * problem.pon.oltPorts * mostStationsPerPort(problem))
      return run.raiseBound(Infinity);
    const effort = { knownFiberCost: joint.best?.fiber.cost ?? 0, tries: 5 };
    const sites = { stations: nodeOf, forced, leastCount: placer.leastCount };
    const groups = [coverageGroups(placer.problem, nodeOf, mostCount)];
    this.leastFiberCost = Math.min(
      joint.cost - placer.bound,
      coverageFiberBound(problem, sites, groups, effort, run.deadline.share(0.2)),
    );
    run.raiseBound(placer.bound + this.leastFiberCost);
  }
}
